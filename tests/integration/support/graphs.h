// The real graphs, which live outside the repository in the folder $APSP2_GRAPHS.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <filesystem>
#include <string>

#include "support/connection.h"

#define SKIP_WITHOUT_GRAPHS()                                          \
  if (!std::filesystem::is_directory(apsp2::test::graphs_directory())) \
  GTEST_SKIP() << "no graphs in " << apsp2::test::graphs_directory() << "; set APSP2_GRAPHS"

namespace apsp2::test {

// One line of facts.csv.
struct GraphFacts {
  std::int64_t rows;
  std::int64_t vertices;
  std::int64_t edges;  // distinct, undirected, without self-loops
  std::int64_t components;
  std::int64_t connected_ordered_pairs;
  std::int64_t sum_of_distances;
  std::int64_t diameter;
};

std::filesystem::path graphs_directory();
GraphFacts graph_facts(const std::string& graph);

// Creates `table` (source, target) from GRAPH.csv.gz: bigint if all ids are digits, else text.
void load_graph(Connection& connection, const std::string& graph, const std::string& table);

}  // namespace apsp2::test
