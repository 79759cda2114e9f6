// The costs from many sources to many targets, by one search for each source.
#pragma once

#include "core/routing/ruled_graph.h"

namespace apsp2 {

// Numbers to be summed along routes: a row of `width` for each edge id.
struct Carry {
  size_t width = 0;
  FlatMap rows{};
  std::vector<double> values{};
};

// A route takes an edge that has no row.
struct NothingToCarry : std::runtime_error {
  explicit NothingToCarry(int64_t edge_id)
      : std::runtime_error("an edge has nothing to carry"), edge(edge_id) {}
  int64_t edge;
};

// Neither list has a repeat.
struct MatrixRequest {
  std::span<const Vertex> sources;
  std::span<const Vertex> targets;
  const Carry* carry = nullptr;
  uint64_t nearest = UINT64_MAX;  // Targets for each source. Of tied ones, the earlier count.
};

// Takes indexes into the two lists, for each pair that has a route.
using CellVisitor =
    std::function<void(size_t source, size_t target, Cost cost, std::span<const double> carried)>;

void cost_matrix(RuledGraph& graph, const MatrixRequest& request, const Threads& threads,
                 const CellVisitor& visit);

// The same between the nodes of a loaded graph, which has had its closures.
void search_matrix(RuledGraph& graph, const WayLists& lists, const MatrixRequest& request,
                   const Threads& threads, const CellVisitor& visit);

}  // namespace apsp2
