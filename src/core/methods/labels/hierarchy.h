#pragma once

#include "core/methods/labels/contraction.h"
#include "core/methods/labels/hub_order.h"

namespace apsp2 {

// The vertices of a part by importance. Rank 0 is the highest, and the core comes first.
template <class L>
struct HubRanking : Contraction<L> {
  std::vector<Vertex> core_by_rank;  // By their numbers in the core.
  Array<Vertex> vertex_at_rank;
  Array<Vertex> rank_of;
  bool is_by_degree = false;
  L limit;  // It keeps the lengths up to this.

  bool is_contracted(Vertex v) const { return rank_of[v] >= core_by_rank.size(); }
  std::span<const CostArc<L>> arcs_above(Vertex v) const {
    if (!is_contracted(v)) return {};
    return this->arcs_up[rank_of.size() - 1 - rank_of[v]];
  }

  uint64_t bytes() const {
    return (this->arcs_up.items.capacity() + this->core.items.capacity()) * sizeof(CostArc<L>) +
           rank_of.size() * (2 * sizeof(uint64_t) + 4 * sizeof(Vertex));
  }
};

// Null if that is given up as hopeless.
template <class L>
std::unique_ptr<const HubRanking<L>> rank_hubs(const CostGraph<L>& graph, L limit,
                                               const OrderingTerms& terms, Workers& workers);

}  // namespace apsp2
