// The breadth-first search, over any source of hops.
#pragma once

#include "core/base/flat_map.h"
#include "core/search/arcs.h"

namespace apsp2 {

constexpr Vertex vertex_of(Vertex v) {
  return v;
}
constexpr Vertex vertex_of(const Reached& at) {
  return at.vertex;
}

// Two kinds of mark for `flood`. Each tells whether it has changed.
inline bool mark(std::vector<bool>& marks, Vertex v) {
  if (marks[v]) return false;
  marks[v] = true;
  return true;
}
template <class Cell>
bool lower(Cell& known, Distance hops) {
  if (known <= hops) return false;
  known = hops;
  return true;
}

// One level, which is the queue from `first` on. Calls `found(index, head)` for the arcs of each
// vertex that `passes`, and stops with true once that does. `found` may add to the queue.
template <class Arcs, class Queue, class Passes, class Found>
bool spread(Arcs& arcs, Direction direction, const Queue& queue, size_t first, Passes passes,
            Found found) {
  for (size_t at = first, end = queue.size(); at < end; ++at) {
    if (!passes(vertex_of(queue[at]))) continue;
    arcs.step(queue.size());
    if (Arcs::kIsInMemory && at + 8 < queue.size()) {
      prefetch(arcs.at(vertex_of(queue[at + 8]), direction).data());
    }
    for (const Vertex head : arcs.at(vertex_of(queue[at]), direction)) {
      if (found(at, head)) return true;
    }
  }
  return false;
}

// The whole search, for a caller that has marks of its own. The queue holds Vertex or Reached, and
// the roots are those from `first` on. A vertex joins it if `is_new(vertex, hops)`, which marks it,
// and leads on if `passes(vertex, hops)`. Returns the hops to the last.
template <class Arcs, class Queue, class IsNew, class Passes>
Distance flood(Arcs&& arcs, Direction direction, Queue& queue, size_t first, IsNew is_new,
               Passes passes) {
  for (Distance hops = 0;; ++hops) {
    const auto add = [&, next = hops + 1](size_t, Vertex head) {
      if (!is_new(head, next)) return false;
      if constexpr (std::is_same_v<typename Queue::value_type, Reached>) {
        queue.push_back({head, next});
      } else {
        queue.push_back(head);
      }
      return false;
    };
    const auto leads_on = [&, hops](Vertex v) { return passes(v, hops); };
    spread(arcs, direction, queue, std::exchange(first, queue.size()), leads_on, add);
    if (first == queue.size()) return hops;
  }
}
template <class Arcs, class Queue, class IsNew>
Distance flood(Arcs&& arcs, Direction direction, Queue& queue, size_t first, IsNew is_new) {
  return flood(arcs, direction, queue, first, is_new, [](Vertex, Distance) { return true; });
}

// The search a level at a time, whose time and memory follow what it visits.
template <class Arcs>
class HopSearch {
 public:
  using Sum = Distance;

  explicit HopSearch(Arcs source) : arcs(std::move(source)) {}

  void start(Vertex root, Direction direction) {
    direction_ = direction;
    places_.clear();
    places_.find_or_add(root, 0);
    reached_.assign(1, {root, 0});
    parents_.assign(1, 0);
    frontier_ = 0;
  }

  size_t frontier_size() const { return reached_.size() - frontier_; }
  std::span<const Reached> frontier() const { return reached().subspan(frontier_); }
  Distance next_length() const {
    return frontier_size() == 0 ? kFar<Sum> : reached_.back().distance;
  }
  // Calls `found(tail, head, hops)` for each arc that leaves the frontier, until that returns true.
  // The last level need not be kept.
  template <class Found>
  void settle_level(Found found, bool is_last = false) {
    const Distance hops = next_length() + 1;
    const auto add = [&](uint32_t at, Vertex head) {
      if (found(reached_[at].vertex, head, hops)) return true;
      if (is_last || places_.find_or_add(head, reached_.size()) != reached_.size()) return false;
      reached_.push_back({head, hops});
      parents_.push_back(at);
      return false;
    };
    const auto all = [](Vertex) { return true; };
    spread(arcs, direction_, reached_, std::exchange(frontier_, reached_.size()), all, add);
  }

  // Nearest first.
  std::span<const Reached> reached() const { return reached_; }
  Distance length_to(Vertex v) const {
    const uint32_t place = places_.find(v);
    return place == FlatMap::kAbsent ? kFar<Sum> : reached_[place].distance;
  }
  // Appends the way from a reached vertex back to the root.
  void trace(Vertex v, std::vector<Vertex>& path) const {
    for (uint32_t at = places_.find(v); at != 0; at = parents_[at]) {
      path.push_back(reached_[at].vertex);
    }
    path.push_back(reached_[0].vertex);
  }

  Arcs arcs;

 private:
  Direction direction_ = kForward;
  FlatMap places_;
  std::vector<Reached> reached_;
  std::vector<uint32_t> parents_;
  size_t frontier_ = 0;
};

// Counts the arcs of the two frontiers in turns, so no more are counted than the lighter one has.
template <class Arcs>
Direction side_with_fewer_arcs(HopSearch<Arcs> (&sides)[2]) {
  uint64_t work[2] = {};
  size_t counted[2] = {};
  size_t expected[2] = {};
  while (true) {
    const Direction side = work[kForward] <= work[kBackward] ? kForward : kBackward;
    const std::span<const Reached> frontier = sides[side].frontier();
    if (counted[side] == frontier.size()) return side;
    while (expected[side] < std::min(frontier.size(), counted[side] + 16)) {
      sides[side].arcs.expect(frontier[expected[side]++].vertex);
    }
    work[side] += kWorkToOpen + sides[side].arcs.degree(frontier[counted[side]++].vertex, side);
  }
}

}  // namespace apsp2
