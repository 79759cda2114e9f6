// Thorup and Zwick's pivots, balls and clusters, from one search out of all the pivots at once.
#include "core/methods/pipeline/level.h"

#include <algorithm>

namespace apsp2 {
namespace {

// Returns the vertices that were reached, nearest first.
Array<Vertex> reach_all(const Graph& graph, std::span<const Vertex> sources,
                        Array<Distance>& distance, const Workers& workers) {
  distance.assign(graph.size(), kUnreachable);
  Array<Vertex> queue(sources.begin(), sources.end());
  for (const Vertex source : sources) distance[source] = 0;
  flood(
      MemoryArcs(graph, workers), kForward, queue, 0,
      [&](Vertex v, Distance hops) { return lower(distance[v], hops); },
      [&](Vertex, Distance) { return queue.size() < graph.size(); });
  return queue;
}

}  // namespace

Array<Distance> distances_from(const Graph& graph, std::span<const Vertex> sources,
                               const Workers& workers) {
  Array<Distance> distance;
  reach_all(graph, sources, distance, workers);
  return distance;
}

Level Level::around(const Graph& graph, std::vector<Vertex> pivots, uint32_t most_nearest,
                    const Workers& workers) {
  Level level;
  level.pivots = std::move(pivots);
  const Array<Vertex> queue = reach_all(graph, level.pivots, level.radius, workers);

  // Pivots go by their index here, so that the earlier ones win when a list is full.
  Array<uint32_t> slots(size_t{graph.size()} * most_nearest);
  Array<uint32_t> counts(graph.size(), 0);
  const auto list_of = [&](Vertex v) { return slots.data() + size_t{v} * most_nearest; };
  for (uint32_t index = 0; index < level.pivots.size(); ++index) {
    workers.poll_at(index);
    const Vertex pivot = level.pivots[index];
    list_of(pivot)[counts[pivot]++] = index;
    for (const Vertex u : graph.neighbors(pivot)) {
      if (counts[u] < most_nearest && level.radius[u] == 1) list_of(u)[counts[u]++] = index;
    }
  }
  std::vector<uint32_t> merged;
  for (size_t at = 0; at < queue.size(); ++at) {
    workers.poll_at(at);
    const Vertex v = queue[at];
    if (level.radius[v] < 2) continue;
    for (const Vertex u : graph.neighbors(v)) {
      if (level.radius[u] + 1 != level.radius[v]) continue;
      merged.clear();
      std::set_union(list_of(v), list_of(v) + counts[v], list_of(u), list_of(u) + counts[u],
                     std::back_inserter(merged));
      counts[v] = std::min<size_t>(merged.size(), most_nearest);
      std::copy_n(merged.begin(), counts[v], list_of(v));
    }
  }
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const uint32_t index : std::span(list_of(v), counts[v])) {
      level.nearest.add(level.pivots[index]);
    }
    level.nearest.close();
  }
  return level;
}

Lists<Reached> all_balls(const Graph& graph, const Level& level, const Workers& workers) {
  BallWalker walker(graph, workers);
  Lists<Reached> balls;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Reached& member : level.ball(v, walker)) balls.add(member);
    balls.close();
  }
  return balls;
}

Lists<Reached> clusters_of(const Lists<Reached>& balls) {
  return Lists<Reached>::grouped(balls.size(), [&](auto emit) {
    for (Vertex v = 0; v < balls.size(); ++v) {
      for (const Reached& member : balls[v]) emit(member.vertex, Reached{v, member.distance});
    }
  });
}

}  // namespace apsp2
