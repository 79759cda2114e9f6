#include "core/graph/arrangement.h"

namespace apsp2 {
namespace {

// Vertex p of the new graph is old[p]. `renumber(p, u)` gives its neighbor u's new number.
template <class Renumber>
Graph reordered(const Graph& graph, std::span<const Vertex> old, Workers& workers,
                Renumber renumber) {
  Lists<Vertex> lists;
  lists.starts.resize(old.size() + 1);
  workers.for_each_item(old.size(),
                        [&](Vertex p, unsigned) { lists.starts[p + 1] = graph.degree(old[p]); });
  std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
  lists.items.resize(lists.starts.back());
  workers.for_each_item(old.size(), [&](Vertex p, unsigned) {
    if (p + 8 < old.size()) prefetch(graph.neighbors(old[p + 8]).data());
    Vertex* out = lists.items.data() + lists.starts[p];
    for (const Vertex u : graph.neighbors(old[p])) *out++ = renumber(p, u);
  });
  return Graph(std::move(lists));
}

// Reordering keeps each vertex's arcs in their order, so they are found in the network by index.
template <class Visit>
void for_each_arc_at(const Arrangement& arrangement, Vertex position, Visit visit) {
  const Network& network = *arrangement.network;
  const std::span<const Vertex> coming = std::span(arrangement.vertex_at).subspan(position);
  if (coming.size() > 16) {
    prefetch(network.shape().arc_starts() + coming[16]);
    prefetch(network.records(coming[8]).data());
  }
  uint64_t arc = network.shape().arc_starts()[coming[0]];
  for (const Vertex u : arrangement.graph.neighbors(position)) visit(u, arc++);
}

Graph one_way(const Arrangement& arrangement, Direction direction, Workers& workers) {
  const Network& network = *arrangement.network;
  // A count, which spares a branch that cannot be predicted.
  const auto ways = [&](uint64_t arc) {
    return static_cast<uint64_t>(network.length<uint64_t>(arc, direction) != kFar<uint64_t>);
  };
  Lists<Vertex> lists;
  lists.starts.assign(arrangement.graph.size() + size_t{1}, 0);
  workers.for_each_item(lists.size(), [&](Vertex p, unsigned) {
    uint64_t count = 0;
    for_each_arc_at(arrangement, p, [&](Vertex, uint64_t arc) { count += ways(arc); });
    lists.starts[p + 1] = count;
  });
  std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
  lists.items.resize(lists.starts.back());
  workers.for_each_item(lists.size(), [&](Vertex p, unsigned) {
    uint64_t at = lists.starts[p];
    for_each_arc_at(arrangement, p, [&, end = lists.starts[p + 1]](Vertex u, uint64_t arc) {
      if (at == end) return;
      lists.items[at] = u;
      at += ways(arc);
    });
  });
  return Graph(std::move(lists));
}

}  // namespace

void Arrangement::place(const Graph& given, std::span<const Vertex> numbers, Workers& workers) {
  graph = reordered(given, vertex_at, workers, [&](Vertex, Vertex u) { return numbers[u]; });
}

uint64_t Arrangement::graph_bytes() const {
  const uint64_t arcs = graph.arc_count() * sizeof(Vertex);
  const uint64_t counts = row_counts ? row_counts->bytes() : 0;
  if (!network) return arcs + counts;
  const uint64_t starts = graph.size() * sizeof(uint64_t);
  const uint64_t one_way = directed_hops.arc_count() * sizeof(Vertex) + starts;
  return 2 * arcs + counts + starts + network->held_bytes() +
         (directed_hops.is_directed() ? 2 * one_way : 0);
}

void Arrangement::direct_hops(Workers& workers) {
  directed_hops =
      Graph::directed(one_way(*this, kForward, workers), one_way(*this, kBackward, workers));
}

template <class L>
CostGraph<L> Arrangement::costs_of(const Part& part, Workers& workers) const {
  const Graph shape = graph.slice(part.first, part.size);
  CostGraph<L> costs;
  costs.starts.resize(part.size + size_t{1});
  costs.items.resize(shape.arc_count());
  costs.starts.back() = shape.arc_count();
  workers.for_each_item(part.size, [&](Vertex v, unsigned) {
    uint64_t at = costs.starts[v] = shape.arc_starts()[v] - shape.arc_starts()[0];
    if (!network) {
      for (const Vertex u : shape.neighbors(v)) costs.items[at++] = {u, {1, 1}};
      return;
    }
    for_each_arc_at(*this, part.first + v, [&](Vertex u, uint64_t arc) {
      costs.items[at++] = {u,
                           {network->length<L>(arc, kForward), network->length<L>(arc, kBackward)}};
    });
  });
  return costs;
}

#define APSP2_INSTANTIATE(L) \
  template CostGraph<L> Arrangement::costs_of(const Part&, Workers&) const;
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

void Arrangement::permute(std::span<const Vertex> old_position, Workers& workers) {
  Array<Vertex> part_start(graph.size());
  Array<Vertex> new_number(graph.size());
  Array<Vertex> vertices(graph.size());
  Array<uint32_t> components(graph.size());
  for (const Part& part : parts) {
    for (Vertex p = part.first; p < part.first + part.size; ++p) {
      workers.poll_at(p);
      part_start[p] = part.first;
      new_number[old_position[p]] = p - part.first;
      vertices[p] = vertex_at[old_position[p]];
      components[p] = component_at[old_position[p]];
    }
  }
  vertex_at = std::move(vertices);
  component_at = std::move(components);
  graph = reordered(graph, old_position, workers,
                    [&](Vertex p, Vertex u) { return new_number[part_start[p] + u]; });
  if (directed_hops.is_directed()) direct_hops(workers);
}

}  // namespace apsp2
