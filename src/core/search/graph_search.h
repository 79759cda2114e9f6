#pragma once

#include <optional>

#include "core/search/both_ends.h"
#include "core/search/breadth_first.h"

namespace apsp2 {

// Searches of the stored graph whose time and memory follow what they visit. They count hops, in
// the arcs' direction.
class GraphSearch {
 public:
  explicit GraphSearch(StoredGraph& graph)
      : graph_(graph), sides_{Side(Hops(graph)), Side(Hops(graph))} {}

  // These two take and give positions.
  std::vector<Vertex> path(Vertex from, Vertex to);
  std::vector<Reached> within(Vertex center, Distance hops, Direction direction = kForward);
  // Whether `within` reads at most so many arcs on average, over kTrialBalls vertices of the part.
  static constexpr uint64_t kTrialBalls = 16;
  bool has_small_balls(const StoredPart& part, Distance hops, uint64_t arcs);

  // The length of the shortest path through no landmark, if it is at most `max_length`.
  std::optional<Distance> distance_off_landmarks(const StoredPart& part, Vertex from, Vertex to,
                                                 Distance max_length);
  uint64_t work() const { return sides_[kForward].arcs.work() + sides_[kBackward].arcs.work(); }

 private:
  using Hops = StoredArcs<Vertex>;
  using Side = HopSearch<Hops>;

  Side& start(const StoredPart& part, Vertex root, Direction direction, bool avoids_landmarks);

  StoredGraph& graph_;
  Side sides_[2];
};

}  // namespace apsp2
