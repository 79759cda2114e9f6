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
  // Loads the graph. Nothing else reads from the store.
  explicit Betweenness(StoredGraph& graph);

  uint64_t memory_bytes(unsigned threads) const;
  // By position. With `samples`, scaled up from that many sources, the same ones each time.
  std::vector<double> run(std::optional<uint64_t> samples, Workers& workers) const;

 private:
  Metric metric_;
  // All the parts as one, by position.
  std::variant<Graph, CostGraph<uint64_t>, CostGraph<Length>> graph_;
  Vertex size_ = 0;
  uint64_t arcs_ = 0;
  uint64_t free_arcs_ = 0;
};

}  // namespace apsp2
