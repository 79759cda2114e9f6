#pragma once

#include <span>
#include <vector>

#include "core/graph/graph.h"

namespace apsp2 {

// Breadth-first search from one vertex at a time, at a cost that follows what it visits.
class BallWalker {
 public:
  BallWalker(Graph graph, const Workers& workers)
      : graph_(std::move(graph)), workers_(workers), visited_(graph_.size(), 0) {}

  // The vertices within `radius` of the center, nearest first. Valid until the next walk.
  std::span<const Reached> walk(Vertex center, Distance radius) {
    return walk(center, [radius](const Reached& at, size_t) { return at.distance < radius; });
  }

  // Goes on from a vertex only where `passes(vertex, vertices reached so far)`.
  template <class Passes>
  std::span<const Reached> walk(Vertex center,
                                Passes passes) requires std::predicate<Passes, Reached, size_t> {
    for (const Reached& old : ball_) visited_[old.vertex] = 0;
    ball_.assign(1, {center, 0});
    visited_[center] = 1;
    for (size_t next = 0; next < ball_.size(); ++next) {
      const Reached at = ball_[next];
      if (!passes(at, ball_.size())) continue;
      workers_.poll_at(++steps_);
      for (const Vertex u : graph_.neighbors(at.vertex)) {
        if (visited_[u] != 0) continue;
        visited_[u] = 1;
        ball_.push_back({u, at.distance + 1});
      }
    }
    return ball_;
  }

 private:
  Graph graph_;
  const Workers& workers_;
  Array<uint8_t> visited_;
  Array<Reached> ball_;
  size_t steps_ = 0;
};

}  // namespace apsp2
