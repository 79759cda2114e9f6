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
  // How many arcs `within` would read, unless they are more than `most`.
  std::optional<uint64_t> arcs_within(Vertex center, Distance hops, uint64_t most);

  // The length of the shortest path through no landmark, if it is at most `max_length`.
  std::optional<Distance> distance_off_landmarks(const StoredPart& part, Vertex from, Vertex to,
                                                 Distance max_length);

 private:
  using Hops = StoredArcs<Vertex>;
  using Side = HopSearch<Hops>;

  Side& start(const StoredPart& part, Vertex root, Direction direction, bool avoids_landmarks);
  Meeting<Distance> join(const StoredPart& part, Vertex from, Vertex to, Distance max_length,
                         bool avoids_landmarks);

  StoredGraph& graph_;
  Side sides_[2];
};

}  // namespace apsp2
