#include "core/methods/labels/hierarchy.h"

namespace apsp2 {

template <class L>
std::unique_ptr<const HubRanking<L>> rank_hubs(const CostGraph<L>& graph, L limit,
                                               const OrderingTerms& terms, Workers& workers) {
  HubRanking<L> made{contract(graph, limit, workers), {}, {}, {}, has_skewed_degrees(graph), limit};
  std::optional<std::vector<Vertex>> order = made.is_by_degree
                                                 ? order_by_degree(made.core)
                                                 : order_by_paths(made.core, limit, terms, workers);
  if (!order) return nullptr;
  made.core_by_rank = std::move(*order);
  made.vertex_at_rank.reserve(graph.size());
  for (const Vertex v : made.core_by_rank) made.vertex_at_rank.push_back(made.core_vertices[v]);
  made.vertex_at_rank.insert(made.vertex_at_rank.end(), made.rounds.items.rbegin(),
                             made.rounds.items.rend());
  made.rank_of.resize(graph.size());
  workers.for_each_item(
      graph.size(), [&](Vertex rank, unsigned) { made.rank_of[made.vertex_at_rank[rank]] = rank; });
  return std::make_unique<const HubRanking<L>>(std::move(made));
}

// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses.
#define APSP2_INSTANTIATE(L)                                                      \
  template std::unique_ptr<const HubRanking<L>> rank_hubs(const CostGraph<L>&, L, \
                                                          const OrderingTerms&, Workers&);
// NOLINTEND(bugprone-macro-parentheses)
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
