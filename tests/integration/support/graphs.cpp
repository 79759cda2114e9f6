#include "support/graphs.h"

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "support/process.h"

namespace apsp2::test {
namespace {

// These files quote nothing.
Rows split_csv(const std::string& text) {
  Rows rows;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.ends_with('\r')) line.pop_back();
    Strings& row = rows.emplace_back();
    std::istringstream fields(line);
    for (std::string field; std::getline(fields, field, ',');) row.push_back(field);
  }
  return rows;
}

}  // namespace

std::filesystem::path graphs_directory() {
  const char* chosen = std::getenv("APSP2_GRAPHS");
  return chosen != nullptr && *chosen != '\0' ? chosen : APSP2_SOURCE_DIR "/../shared/graphs";
}

GraphFacts graph_facts(const std::string& graph) {
  const Rows rows = split_csv(read_file(graphs_directory() / "facts.csv"));
  const Strings& header = rows.at(0);
  for (const Strings& row : rows) {
    if (row.at(0) != graph) continue;
    const auto fact = [&](const char* name) {
      return std::stoll(row.at(std::find(header.begin(), header.end(), name) - header.begin()));
    };
    return {fact("rows"),
            fact("vertices"),
            fact("edges"),
            fact("components"),
            fact("connected_ordered_pairs"),
            fact("sum_of_distances"),
            fact("diameter")};
  }
  throw std::runtime_error("facts.csv has no graph " + graph);
}

void load_graph(Connection& connection, const std::string& graph, const std::string& table) {
  Rows edges = split_csv(output_of({"gzip", "-dc", graphs_directory() / (graph + ".csv.gz")}));
  edges.erase(edges.begin());
  const bool numeric = std::all_of(edges.begin(), edges.end(), [](const Strings& edge) {
    return (edge.at(0) + edge.at(1)).find_first_not_of("0123456789") == std::string::npos;
  });
  const std::string type = numeric ? "bigint" : "text";
  connection.run("CREATE TABLE " + table + " (source " + type + ", target " + type + ")");
  connection.copy_pairs(table, edges);
}

}  // namespace apsp2::test
