#pragma once

#include "core/search/breadth_first.h"

namespace apsp2 {

// Breadth-first search from one vertex at a time, at a cost that follows what it visits.
class BallWalker {
 public:
  BallWalker(Graph graph, const Workers& workers)
      : graph_(std::move(graph)), arcs_(graph_, workers), is_unseen_(graph_.size(), 1) {}
  BallWalker(const BallWalker&) = delete;

  // The vertices within `radius` of the center, nearest first. Valid until the next walk.
  std::span<const Reached> walk(Vertex center, Distance radius) {
    return walk(center, [radius](const Reached& at, size_t) { return at.distance < radius; });
  }

  // Goes on from a vertex only where `passes(vertex, vertices reached so far)`.
  template <class Passes>
  std::span<const Reached> walk(Vertex center,
                                Passes passes) requires std::predicate<Passes, Reached, size_t> {
    for (const Reached& old : ball_) is_unseen_[old.vertex] = 1;
    ball_.assign(1, {center, 0});
    is_unseen_[center] = 0;
    flood(
        arcs_, kForward, ball_, 0,
        [is_unseen = is_unseen_.data()](Vertex v, Distance) { return lower(is_unseen[v], 0); },
        [&](Vertex v, Distance hops) {
          return passes(Reached{v, hops}, ball_.size());
        });
    return ball_;
  }

 private:
  Graph graph_;
  MemoryArcs<Graph> arcs_;
  Array<uint8_t> is_unseen_;
  Array<Reached> ball_;
};

}  // namespace apsp2
