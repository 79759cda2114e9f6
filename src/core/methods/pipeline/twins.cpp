#include "core/methods/pipeline/twins.h"

#include "core/base/flat_map.h"

namespace apsp2 {
namespace {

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
  // Merging pays if so great a share of the arcs leave vertices that it drops.
  constexpr uint64_t kArcsPerDropped = 16;
  if (graph.is_directed()) return;
  const Array<Vertex> first = first_twins(graph, pivot_at, workers);
  uint64_t dropped = 0;
  for (Vertex v = 0; v < graph.size(); ++v) dropped += first[v] != v ? graph.degree(v) : 0;
  if (dropped * kArcsPerDropped <= graph.arc_count()) return;

  group_of_.resize(graph.size());
  Vertex groups = 0;
  for (Vertex v = 0; v < graph.size(); ++v)
    group_of_[v] = first[v] == v ? groups++ : group_of_[first[v]];
  members_ = Lists<Vertex>::grouped(groups, [&](auto emit) {
    workers.poll();
    for (Vertex v = 0; v < graph.size(); ++v) emit(group_of_[v], v);
  });
  Lists<Vertex> arcs;
  arcs.starts.assign(size_t{groups} + 1, 0);
  is_joined_.assign(groups, 0);
  workers.for_each_item(groups, [&](Vertex group, unsigned) {
    for (const Vertex u : graph.neighbors(members_[group][0])) {
      arcs.starts[group + 1] += first[u] == u ? 1 : 0;
      if (group_of_[u] == group) is_joined_[group] = 1;
    }
  });
  std::partial_sum(arcs.starts.begin(), arcs.starts.end(), arcs.starts.begin());
  arcs.items.resize(arcs.starts.back());
  workers.for_each_item(groups, [&](Vertex group, unsigned) {
    Vertex* out = arcs.items.data() + arcs.starts[group];
    for (const Vertex u : graph.neighbors(members_[group][0])) {
      if (first[u] == u) *out++ = group_of_[u];
    }
  });
  merged_ = Graph(std::move(arcs));
}

// What it keeps. Finding them takes less than a search does.
uint64_t Twins::memory_bytes(const Graph& graph) {
  return graph.is_directed() ? 0 : graph.arc_count() * sizeof(Vertex) + uint64_t{graph.size()} * 25;
}

}  // namespace apsp2
