// A breadth-first search from the hub of each component gives its order, and bounds its diameter by
// twice the depth.
#include "core/methods/compute.h"
#include "core/search/breadth_first.h"
#include "core/search/directed_bound.h"

namespace apsp2 {
namespace {

struct Component {
  size_t start;  // In the order of visits.
  Vertex size;
  Distance depth;
};

std::vector<Component> find_components(const Graph& graph, Array<Vertex>& visits,
                                       const Workers& workers) {
  std::vector<Component> components;
  std::vector<bool> visited(graph.size());
  visits.reserve(graph.size());
  std::vector<Vertex> hubs_first = graph.vertices();
  workers.poll();
  hubs_first = graph.by_degree(hubs_first);
  MemoryArcs arcs(graph, workers);
  const auto is_new = [&](Vertex v, Distance) { return mark(visited, v); };
  for (const Vertex hub : hubs_first) {
    if (!is_new(hub, 0)) continue;
    const size_t start = visits.size();
    visits.push_back(hub);
    const Distance depth = flood(arcs, kForward, visits, start, is_new);
    components.push_back({start, static_cast<Vertex>(visits.size() - start), depth});
  }
  std::ranges::stable_sort(components, std::greater(), &Component::size);
  return components;
}

}  // namespace

Arrangement arrange(const Graph& graph, std::span<const uint8_t> is_source, Workers& workers) {
  Array<Vertex> visits;
  const std::vector<Component> components = find_components(graph, visits, workers);
  const auto wanted = [&](Vertex v) { return is_source.empty() || is_source[v] != 0; };

  Arrangement result;
  result.vertex_at.reserve(graph.size());
  Array<uint32_t> component_of(graph.size());
  for (const Component& component : components) {
    if (result.parts.empty() || result.parts.back().size + component.size > kBlock) {
      result.parts.push_back({static_cast<Vertex>(result.vertex_at.size()), 0, 0, 0, 0});
    }
    Part& part = result.parts.back();
    for (const Vertex v : std::span(visits).subspan(component.start, component.size)) {
      workers.poll_at(result.vertex_at.size());
      result.vertex_at.push_back(v);
      component_of[v] = result.component_count;
      part.sources += wanted(v) ? 1 : 0;
      result.connected_pairs += wanted(v) ? component.size : 0;
    }
    part.size += component.size;
    part.diameter_bound =
        std::max(part.diameter_bound, std::min(2 * component.depth, component.size - 1));
    ++part.components;
    ++result.component_count;
  }

  Array<Vertex>& number_in_part = visits;
  result.component_at.resize(graph.size());
  for (const Part& part : result.parts) {
    const auto members = std::span(result.vertex_at).subspan(part.first, part.size);
    if (part.sources < part.size) std::stable_partition(members.begin(), members.end(), wanted);
    for (Vertex number = 0; number < part.size; ++number) {
      workers.poll_at(part.first + number);
      number_in_part[members[number]] = number;
      result.component_at[part.first + number] = component_of[members[number]];
    }
  }
  result.place(graph, number_in_part, workers);
  return result;
}

Arrangement arrange(std::shared_ptr<const Network> network, std::span<const uint8_t> is_source,
                    Workers& workers) {
  Arrangement result = arrange(network->shape(), is_source, workers);
  result.network = std::move(network);
  if (!result.metric().is_one_of(kDirectedHops)) return result;
  result.direct_hops(workers);
  workers.for_each(result.parts.size(), [&](size_t index, unsigned) {
    Part& part = result.parts[index];
    part.diameter_bound = directed_diameter_bound(result.graph_of(part), workers);
  });
  return result;
}

}  // namespace apsp2
