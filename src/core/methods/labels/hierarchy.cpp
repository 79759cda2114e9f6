#include "core/methods/labels/hierarchy.h"

#include "core/methods/labels/hub_order.h"

namespace apsp2 {

template <class L>
HubRanking<L> rank_hubs(const CostGraph<L>& graph, L limit, Workers& workers) {
  HubRanking<L> made{contract(graph, limit, workers), {}, {}, {}, has_skewed_degrees(graph), limit};
  made.core_by_rank =
      made.is_by_degree ? order_by_degree(made.core) : order_by_paths(made.core, limit, workers);
  made.vertex_at_rank.reserve(graph.size());
  for (const Vertex v : made.core_by_rank) made.vertex_at_rank.push_back(made.core_vertices[v]);
  made.vertex_at_rank.insert(made.vertex_at_rank.end(), made.rounds.items.rbegin(),
                             made.rounds.items.rend());
  made.rank_of.resize(graph.size());
  workers.for_each_item(
      graph.size(), [&](Vertex rank, unsigned) { made.rank_of[made.vertex_at_rank[rank]] = rank; });
  return made;
}

#define APSP2_INSTANTIATE(L) template HubRanking<L> rank_hubs(const CostGraph<L>&, L, Workers&);
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
