#include "core/search/graph_search.h"

namespace apsp2 {

GraphSearch::Side& GraphSearch::start(const StoredPart& part, Vertex root, Direction direction,
                                      bool avoids_landmarks) {
  sides_[direction].arcs.select(part, avoids_landmarks);
  sides_[direction].start(root, direction);
  return sides_[direction];
}

Meeting<Distance> GraphSearch::join(const StoredPart& part, Vertex from, Vertex to,
                                    Distance max_length, bool avoids_landmarks) {
  start(part, from, kForward, avoids_landmarks);
  start(part, to, kBackward, avoids_landmarks);
  return meet(sides_, from, max_length, std::identity());
}

std::optional<Distance> GraphSearch::distance_off_landmarks(const StoredPart& part, Vertex from,
                                                            Vertex to, Distance max_length) {
  const Distance length = join(part, from, to, max_length, true).length;
  return length == kFar<Distance> ? std::nullopt : std::optional(length);
}

std::vector<Vertex> GraphSearch::path(Vertex from, Vertex to) {
  graph_.part_at(to);
  const StoredPart part = graph_.part_at(from);
  if (from == to) return {from};
  if (!part.holds(to)) return {};
  const auto meeting = join(part, from - part.first, to - part.first, part.size, false);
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

std::optional<uint64_t> GraphSearch::arcs_within(Vertex center, Distance hops, uint64_t most) {
  const StoredPart part = graph_.part_at(center);
  Side& side = start(part, center - part.first, kForward, false);
  uint64_t arcs = 0;
  while (arcs <= most && side.next_length() < std::min(hops, kFar<Distance>)) {
    side.settle_level([&](Vertex, Vertex, Distance) { return ++arcs > most; });
  }
  return arcs <= most ? std::optional(arcs) : std::nullopt;
}

}  // namespace apsp2
