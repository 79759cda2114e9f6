// Twins are vertices with the same other neighbors, of which web graphs have many. They have the
// same distances and gates, so one of them can stand for all in a search.
#pragma once

#include "core/methods/pipeline/gate_search.h"

namespace apsp2 {

class Twins {
 public:
  // A pivot stands for itself alone. So does every vertex with direction, or where twins are few.
  Twins(const Graph& graph, std::span<const Pivot> pivot_at, Workers& workers);
  static uint64_t memory_bytes(const Graph& graph);

  // It has a vertex for each group of twins.
  const Graph& merged() const { return merged_; }
  bool are_merged() const { return !group_of_.empty(); }
  Vertex group_of(Vertex v) const { return are_merged() ? group_of_[v] : v; }

 private:
  Graph merged_;
  Array<Vertex> group_of_;
};

}  // namespace apsp2
