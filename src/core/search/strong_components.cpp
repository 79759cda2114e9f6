// Kosaraju's two passes: one along the arcs for an order, and one against them in its reverse.
#include "core/search/strong_components.h"

#include "core/search/breadth_first.h"

namespace apsp2 {
namespace {

std::vector<Vertex> by_finishing_time(const Graph& graph, const Workers& workers) {
  struct Frame {
    Vertex vertex;
    uint32_t next_arc;
  };
  std::vector<Vertex> finished;
  std::vector<bool> seen(graph.size());
  std::vector<Frame> stack;
  size_t steps = 0;
  for (Vertex root = 0; root < graph.size(); ++root) {
    if (seen[root]) continue;
    seen[root] = true;
    stack.push_back({root, 0});
    while (!stack.empty()) {
      workers.poll_at(++steps);
      Frame& top = stack.back();
      if (top.next_arc == graph.degree(top.vertex)) {
        finished.push_back(top.vertex);
        stack.pop_back();
      } else if (const Vertex u = graph.neighbors(top.vertex)[top.next_arc++]; !seen[u]) {
        seen[u] = true;
        stack.push_back({u, 0});
      }
    }
  }
  return finished;
}

// The components that each one has an arc to, without repeats.
Lists<Vertex> successors_of(const Graph& graph, const Lists<Vertex>& components,
                            const Workers& workers) {
  std::vector<Vertex> component_of(graph.size());
  for (Vertex component = 0; component < components.size(); ++component) {
    for (const Vertex v : components[component]) component_of[v] = component;
  }
  Lists<Vertex> successors;
  std::vector<Vertex> listed_for(components.size(), kNoVertex);
  size_t steps = 0;
  for (Vertex component = 0; component < components.size(); ++component) {
    listed_for[component] = component;
    for (const Vertex v : components[component]) {
      workers.poll_at(++steps);
      for (const Vertex u : graph.neighbors(v)) {
        if (std::exchange(listed_for[component_of[u]], component) != component)
          successors.add(component_of[u]);
      }
    }
    successors.close();
  }
  return successors;
}

}  // namespace

Lists<Vertex> strong_components(const Graph& graph, const Workers& workers) {
  std::vector<Vertex> roots = by_finishing_time(graph, workers);
  std::ranges::reverse(roots);
  Lists<Vertex> components;
  std::vector<bool> seen(graph.size());
  MemoryArcs arcs(graph, workers);
  const auto is_new = [&](Vertex v, Distance) { return mark(seen, v); };
  for (const Vertex root : roots) {
    if (!is_new(root, 0)) continue;
    components.add(root);
    flood(arcs, kBackward, components.items, components.starts.back(), is_new);
    components.close();
  }
  return components;
}

// A component's members all reach the same vertices, so one search of the components serves them.
std::vector<Vertex> count_reached(const Graph& graph, const std::vector<bool>& is_asked,
                                  const std::vector<bool>& is_counted, const Workers& workers) {
  const Lists<Vertex> components = strong_components(graph, workers);
  const Lists<Vertex> successors = successors_of(graph, components, workers);
  std::vector<Vertex> own_counts(components.size());
  for (Vertex component = 0; component < components.size(); ++component) {
    for (const Vertex v : components[component]) own_counts[component] += is_counted[v] ? 1 : 0;
  }

  std::vector<Vertex> counts(graph.size());
  std::vector<Vertex> reached_from(components.size(), kNoVertex);
  std::vector<Vertex> queue;
  MemoryArcs arcs(successors, workers);
  for (Vertex root = 0; root < components.size(); ++root) {
    if (std::ranges::none_of(components[root], [&](Vertex v) { return is_asked[v]; })) continue;
    reached_from[root] = root;
    queue.assign(1, root);
    flood(arcs, kForward, queue, 0,
          [&](Vertex next, Distance) { return std::exchange(reached_from[next], root) != root; });
    Vertex count = 0;
    for (const Vertex component : queue) count += own_counts[component];
    for (const Vertex v : components[root]) counts[v] = is_asked[v] ? count : 0;
  }
  return counts;
}

}  // namespace apsp2
