#include "core/methods/pipeline/twins.h"

#include "core/base/flat_map.h"

namespace apsp2 {
namespace {

// Merging pays only if it saves a fifth of them.
uint64_t most_merged_arcs(const Graph& graph) {
  return graph.arc_count() * 4 / 5;
}

// All lists are in one order. Were they not, twins would only go unnoticed.
bool are_twins(const Graph& graph, Vertex u, Vertex v) {
  if (graph.degree(u) != graph.degree(v)) return false;
  const std::span<const Vertex> others = graph.neighbors(v);
  size_t at = 0;
  for (const Vertex x : graph.neighbors(u)) {
    if (x == v) continue;
    if (at < others.size() && others[at] == u) ++at;
    if (at == others.size() || others[at++] != x) return false;
  }
  return true;
}

// Gives each vertex its first twin, or else itself.
Array<Vertex> first_twins(const Graph& graph, std::span<const Pivot> pivot_at, Workers& workers) {
  const auto code = [](Vertex v) { return scramble(v + uint64_t{1}); };
  Array<uint64_t> sums(graph.size());
  workers.for_each_item(graph.size(), [&](Vertex v, unsigned) {
    uint64_t sum = 0;
    if (pivot_at[v] == kNoPivot) {
      for (const Vertex u : graph.neighbors(v)) sum += code(u);
    }
    sums[v] = sum;
  });
  // Those that are not neighbors of each other, and those that are. No vertex has both kinds.
  Array<Vertex> firsts[2];
  workers.for_each(2, [&](size_t is_joined, unsigned) {
    FlatMap first_with;
    firsts[is_joined].resize(graph.size());
    for (Vertex v = 0; v < graph.size(); ++v) {
      workers.poll_at(v);
      firsts[is_joined][v] =
          pivot_at[v] == kNoPivot ? first_with.find_or_add(sums[v] + is_joined * code(v), v) : v;
    }
  });
  workers.for_each_item(graph.size(), [&](Vertex v, unsigned) {
    const Vertex first = std::min(firsts[0][v], firsts[1][v]);
    firsts[0][v] = first != v && are_twins(graph, first, v) ? first : v;
  });
  return std::move(firsts[0]);
}

}  // namespace

Twins::Twins(const Graph& graph, std::span<const Pivot> pivot_at, Workers& workers)
    : merged_(graph) {
  if (graph.is_directed()) return;
  const Array<Vertex> first = first_twins(graph, pivot_at, workers);
  const auto is_kept = [&](Vertex v) { return first[v] == v; };
  std::vector<Vertex> kept = graph.vertices();
  std::erase_if(kept, std::not_fn(is_kept));
  Lists<Vertex> arcs;
  arcs.starts.resize(kept.size() + 1);
  workers.for_each_item(kept.size(), [&](Vertex group, unsigned) {
    arcs.starts[group + 1] = std::ranges::count_if(graph.neighbors(kept[group]), is_kept);
  });
  std::partial_sum(arcs.starts.begin(), arcs.starts.end(), arcs.starts.begin());
  if (arcs.starts.back() >= most_merged_arcs(graph)) return;

  group_of_.resize(graph.size());
  for (Vertex v = 0, groups = 0; v < graph.size(); ++v)
    group_of_[v] = is_kept(v) ? groups++ : group_of_[first[v]];
  arcs.items.resize(arcs.starts.back());
  workers.for_each_item(kept.size(), [&](Vertex group, unsigned) {
    Vertex* out = arcs.items.data() + arcs.starts[group];
    for (const Vertex u : graph.neighbors(kept[group])) {
      if (is_kept(u)) *out++ = group_of_[u];
    }
  });
  merged_ = Graph(std::move(arcs));
}

// Finding them takes less than a search does.
uint64_t Twins::memory_bytes(const Graph& graph) {
  constexpr uint64_t kBytesPerVertex = sizeof(uint64_t) + sizeof(Vertex);
  return graph.is_directed()
             ? 0
             : most_merged_arcs(graph) * sizeof(Vertex) + graph.size() * kBytesPerVertex;
}

}  // namespace apsp2
