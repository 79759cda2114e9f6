// A shortest path crosses each strongly connected component once, in no more hops than it takes to
// go in to the component's hub and out again.
#include "core/search/directed_bound.h"

#include "core/search/breadth_first.h"
#include "core/search/strong_components.h"

namespace apsp2 {

Distance directed_diameter_bound(const Graph& graph, const Workers& workers) {
  enum Mark : uint8_t { kNew, kMember, kReachedFromHub, kDone };
  const Graph& reversed = graph.facing(kBackward);
  const Lists<Vertex> components = strong_components(graph, workers);
  std::vector<uint8_t> marks(graph.size(), kNew);
  // For a vertex that is done, the bound on paths that end in its component.
  std::vector<Distance> bounds(graph.size());
  std::vector<Vertex> queue;
  MemoryArcs arcs(graph, workers);
  // Goes through the vertices that have the mark `from`, and gives them the mark `to`.
  const auto depth_from = [&](Vertex root, Direction direction, Mark from, Mark to) {
    queue.assign(1, root);
    marks[root] = to;
    return flood(arcs, direction, queue, 0, [&](Vertex v, Distance) {
      return marks[v] == from && std::exchange(marks[v], to) == from;
    });
  };
  Distance greatest = 0;
  size_t steps = 0;
  for (size_t component = 0; component < components.size(); ++component) {
    const std::span<const Vertex> members = components[component];
    Distance bound = 0;
    for (const Vertex v : members) {
      workers.poll_at(++steps);
      marks[v] = kMember;
      for (const Vertex u : reversed.neighbors(v)) {
        if (marks[u] == kDone) bound = std::max(bound, bounds[u] + 1);
      }
    }
    const Vertex hub = *std::ranges::max_element(
        members, {}, [&](Vertex v) { return uint64_t{graph.degree(v)} * reversed.degree(v); });
    Distance across = depth_from(hub, kForward, kMember, kReachedFromHub);
    across += depth_from(hub, kBackward, kReachedFromHub, kDone);
    bound += std::min<Distance>(across, members.size() - 1);
    for (const Vertex v : members) bounds[v] = bound;
    greatest = std::max(greatest, bound);
  }
  return greatest;
}

}  // namespace apsp2
