// A shortest path crosses each strongly connected component once, in no more hops than it takes to
// go in to the component's hub and out again, and in fewer than the component has vertices.
#include "core/search/directed_bound.h"

#include "core/search/breadth_first.h"
#include "core/search/strong_components.h"

namespace apsp2 {

Distance directed_diameter_bound(const Graph& graph, const Workers& workers) {
  enum Mark : uint8_t { kNew, kMember, kReachesHub, kDone };
  const Graph& reversed = graph.facing(kBackward);
  const Lists<Vertex> components = strong_components(graph, workers);
  std::vector<uint8_t> marks(graph.size(), kNew);
  // For a vertex that is done, the bound on paths that end there. Before that, on those that enter
  // its component there.
  std::vector<Distance> bounds(graph.size());
  std::vector<Reached> queue;
  MemoryArcs arcs(graph, workers);
  // Goes through the vertices that have the mark `from`, and gives them the mark `to`.
  const auto search = [&](Vertex root, Direction direction, Mark from, Mark to) {
    queue.assign(1, {root, 0});
    marks[root] = to;
    flood(arcs, direction, queue, 0, [&](Vertex v, Distance) {
      return marks[v] == from && std::exchange(marks[v], to) == from;
    });
    return std::span(queue);
  };
  Distance greatest = 0;
  size_t steps = 0;
  for (size_t component = 0; component < components.size(); ++component) {
    const std::span<const Vertex> members = components[component];
    Distance to_enter = 0;
    for (const Vertex v : members) {
      workers.poll_at(++steps);
      marks[v] = kMember;
      for (const Vertex u : reversed.neighbors(v)) {
        if (marks[u] == kDone) bounds[v] = std::max(bounds[v], bounds[u] + 1);
      }
      to_enter = std::max(to_enter, bounds[v]);
    }
    const Vertex hub = *std::ranges::max_element(
        members, {}, [&](Vertex v) { return uint64_t{graph.degree(v)} * reversed.degree(v); });
    Distance to_hub = 0;
    for (const auto [v, hops] : search(hub, kBackward, kMember, kReachesHub)) {
      to_hub = std::max(to_hub, bounds[v] + hops);
    }
    for (const auto [v, hops] : search(hub, kForward, kReachesHub, kDone)) {
      bounds[v] = std::min<Distance>(to_hub + hops, to_enter + members.size() - 1);
      greatest = std::max(greatest, bounds[v]);
    }
  }
  return greatest;
}

}  // namespace apsp2
