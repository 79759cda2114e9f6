// One search against the arcs, from all the targets at once, gives each vertex's cost. Then each
// target in turn claims the unclaimed vertices on its shortest paths.
#include "core/analysis/nearest.h"

#include <map>

#include "core/base/ties.h"
#include "core/search/cost_search.h"

namespace apsp2 {
namespace {

template <class L>
void nearest_in_part(StoredGraph& stored, const StoredPart& part, std::span<const Vertex> targets,
                     const NearestVisitor& visit) {
  const MemoryClaim claim =
      stored.claim(stored.loaded_bytes<CostArc<L>>(part) + CostSearch<L>::memory_bytes(part.size) +
                   part.size * 2 * sizeof(Vertex));
  const Workers alone(1, [&] { stored.poll(); });
  const CostGraph<L> graph = stored.load_costs<L>(part);
  CostSearch<L> search(graph, alone);
  search.visit_all(targets, kBackward, static_cast<L>(stored.metric().longest()), [](Vertex, L) {});

  std::vector<Vertex> owners(part.size, kNoVertex);
  std::vector<Vertex> pending;
  size_t steps = 0;
  for (const Vertex target : targets) {
    if (owners[target] != kNoVertex) continue;
    owners[target] = target;
    for (pending.assign(1, target); !pending.empty();) {
      alone.poll_at(++steps);
      const Vertex v = pending.back();
      pending.pop_back();
      for (const CostArc<L>& arc : graph[v]) {
        if (owners[arc.head] != kNoVertex ||
            !is_tight(search.length_to(v), arc.length[kBackward], search.length_to(arc.head))) {
          continue;
        }
        owners[arc.head] = target;
        pending.push_back(arc.head);
      }
    }
  }
  for (const Vertex target : targets) owners[target] = target;
  for (Vertex v = 0; v < part.size; ++v) {
    alone.poll_at(v);
    if (owners[v] == kNoVertex) continue;
    visit(part.first + v, part.first + owners[v], stored.metric().cost_of(search.length_to(v)));
  }
}

}  // namespace

void nearest(StoredGraph& graph, std::span<const Vertex> targets, const NearestVisitor& visit) {
  std::map<Vertex, std::vector<Vertex>> by_part;
  for (size_t index = 0; index < targets.size(); ++index) {
    if (index % 1024 == 0) graph.poll();
    const Vertex first = graph.part_at(targets[index]).first;
    by_part[first].push_back(targets[index] - first);
  }
  for (const auto& group : by_part) {
    const StoredPart part = graph.part_at(group.first);
    require_intact(part.first == group.first && std::ranges::max(group.second) < part.size,
                   "the parts overlap or leave a gap");
    graph.metric().with_length(
        [&]<class L>(L) { nearest_in_part<L>(graph, part, group.second, visit); });
  }
}

}  // namespace apsp2
