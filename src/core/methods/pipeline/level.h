#pragma once

#include <vector>

#include "core/search/ball_walker.h"

namespace apsp2 {

// A set of pivots, and each vertex's way to it.
struct Level {
  std::vector<Vertex> pivots;
  Array<Distance> radius;  // kUnreachable where no pivot can be reached.
  Lists<Vertex> nearest;   // The pivots at that distance, in the order of `pivots`.

  // Keeps at most `most_nearest` of the equally near pivots for each vertex.
  static Level around(const Graph& graph, std::vector<Vertex> pivots, uint32_t most_nearest,
                      const Workers& workers);

  bool has_pivot(Vertex v) const { return radius[v] != kUnreachable; }
  Vertex pivot(Vertex v) const { return nearest[v].front(); }

  // The vertices closer to v than its pivot, and v itself even if it is one.
  std::span<const Reached> ball(Vertex v, BallWalker& walker) const {
    return walker.walk(v, std::max(radius[v], 1U) - 1);
  }
};

// Lowest level first. Each level's pivots are among those of the one below.
using Hierarchy = std::vector<Level>;

// Each vertex's distance to the nearest of the given ones.
Array<Distance> distances_from(const Graph& graph, std::span<const Vertex> sources,
                               const Workers& workers);

Lists<Reached> all_balls(const Graph& graph, const Level& level, const Workers& workers);
// For each x, the vertices whose balls hold it.
Lists<Reached> clusters_of(const Lists<Reached>& balls);

}  // namespace apsp2
