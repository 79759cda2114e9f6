#include "core/search/graph_search.h"

namespace apsp2 {

GraphSearch::Side& GraphSearch::start(const StoredPart& part, Vertex root, Direction direction,
                                      bool avoids_landmarks) {
  sides_[direction].arcs.select(part, avoids_landmarks);
  sides_[direction].start(root, direction);
  return sides_[direction];
}

std::optional<Distance> GraphSearch::distance_off_landmarks(const StoredPart& part, Vertex from,
                                                            Vertex to, Distance max_length) {
  start(part, from, kForward, true);
  start(part, to, kBackward, true);
  // Counting the frontiers' arcs pays only where the search goes deep.
  constexpr Distance kLongestShallowSearch = 2;
  const Distance length =
      max_length <= kLongestShallowSearch
          ? meet(sides_, from, max_length, std::identity()).length
          : meet(sides_, from, max_length, std::identity(), side_with_fewer_arcs<Hops>).length;
  return length == kFar<Distance> ? std::nullopt : std::optional(length);
}

std::vector<Vertex> GraphSearch::path(Vertex from, Vertex to) {
  graph_.part_at(to);
  const StoredPart part = graph_.part_at(from);
  if (from == to) return {from};
  if (!part.holds(to)) return {};
  start(part, from - part.first, kForward, false);
  start(part, to - part.first, kBackward, false);
  const auto meeting = meet(sides_, from - part.first, part.size, std::identity());
  if (meeting.length == kFar<Distance>) return {};
  std::vector<Vertex> path;
  sides_[kForward].trace(meeting.ends[kForward], path);
  std::ranges::reverse(path);
  sides_[kBackward].trace(meeting.ends[kBackward], path);
  for (Vertex& v : path) v += part.first;
  return path;
}

std::vector<Reached> GraphSearch::within(Vertex center, Distance hops, Direction direction) {
  const StoredPart part = graph_.part_at(center);
  Side& side = start(part, center - part.first, direction, false);
  while (side.next_length() < std::min(hops, kFar<Distance>)) {
    side.settle_level([](Vertex, Vertex, Distance) { return false; });
  }
  std::vector<Reached> found(side.reached().begin(), side.reached().end());
  for (Reached& at : found) at.vertex += part.first;
  return found;
}

bool GraphSearch::has_small_balls(const StoredPart& part, Distance hops, uint64_t arcs) {
  const uint64_t most = kTrialBalls * arcs;
  uint64_t read = 0;
  for (uint64_t trial = 0; trial < kTrialBalls && read <= most; ++trial) {
    Side& side = start(part, (2 * trial + 1) * part.size / (2 * kTrialBalls), kForward, false);
    while (read <= most && side.next_length() < std::min(hops, kFar<Distance>)) {
      side.settle_level([&](Vertex, Vertex, Distance) { return ++read > most; });
    }
  }
  return read <= most;
}

}  // namespace apsp2
