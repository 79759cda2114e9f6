#pragma once

#include "core/search/cost_search.h"

namespace apsp2 {

// Finds all the vertices within a cost of one. It reads only what it visits, until it has read
// enough of a part for loading the whole to pay.
class CostWalker {
 public:
  explicit CostWalker(StoredGraph& graph)
      : graph_(graph),
        alone_(1, [&graph] { graph.poll(); }),
        stored_(graph),
        claim_(graph.claim()) {}

  // Replaces `out`. Takes and gives positions, and keeps their order.
  void walk(Vertex center, Direction direction, Cost max_cost, std::vector<Costed>& out);

 private:
  template <class L>
  struct Loaded {
    Loaded(CostGraph<L> arcs, const Workers& workers)
        : graph(std::move(arcs)), search(graph, workers) {}
    CostGraph<L> graph;
    CostSearch<L> search;
  };

  bool walk_stored(Vertex root, Direction direction, Length limit, std::vector<Costed>& out);

  StoredGraph& graph_;
  Workers alone_;
  StoredSearch stored_;
  MemoryClaim claim_;
  StoredPart part_{};
  uint64_t visits_left_ = 0;
  std::variant<std::monostate, Loaded<uint64_t>, Loaded<Length>> loaded_;
};

}  // namespace apsp2
