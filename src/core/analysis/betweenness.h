#pragma once

#include <optional>
#include <variant>

#include "core/format/stored_graph.h"

namespace apsp2 {

// For each vertex, the sum over the pairs of other vertices of the share of their shortest routes
// that pass it. Without direction a pair counts once. free_arcs.h says which routes count where
// arcs of no cost form cycles. The threads make no difference to any bit.
class Betweenness {
 public:
  // Loads the graph, having claimed the memory of a run on so many threads. Nothing else reads from
  // the store.
  Betweenness(StoredGraph& graph, unsigned threads);

  // By position. With `samples`, scaled up from that many sources, the same ones each time.
  std::vector<double> run(std::optional<uint64_t> samples, Workers& workers) const;

 private:
  void load(StoredGraph& graph);
  uint64_t memory_bytes(unsigned threads) const;

  MemoryClaim claim_;
  Metric metric_;
  // All the parts as one, by position.
  std::variant<Graph, CostGraph<uint64_t>, CostGraph<Length>> graph_;
  Vertex size_;
  uint64_t arcs_;
  uint64_t free_arcs_ = 0;
};

}  // namespace apsp2
