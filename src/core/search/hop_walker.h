#pragma once

#include "core/search/breadth_first.h"
#include "core/search/spread_search.h"

namespace apsp2 {

// Finds all the vertices within some hops of one. It reads only what it visits, until it has read
// enough of a part for loading the whole to pay. Wide walks that it expects share a lane search.
class HopWalker {
 public:
  explicit HopWalker(StoredGraph& graph)
      : graph_(graph),
        alone_(1, [&graph] { graph.poll(); }),
        stored_(StoredArcs<Vertex>(graph)),
        claim_(graph.claim()),
        lanes_claim_(graph.claim()) {}

  // The centers of the next walks, in their order and all distinct.
  void expect(std::span<const Vertex> centers) { expected_.assign(centers.begin(), centers.end()); }
  // Replaces `out`. Takes a position, and gives numbers in its part, in their order. They may be
  // farther than `limit`.
  void walk(Vertex center, Direction direction, Distance limit, Array<Reached>& out);

 private:
  bool walk_stored(Vertex root, Direction direction, Distance limit, Array<Reached>& out);
  void walk_loaded(Vertex root, Direction direction, Distance limit, Array<Reached>& out);
  void search_expected(Vertex center, Direction direction, Distance limit);
  bool read_lane(Vertex root, Direction direction, Distance limit, Array<Reached>& out) const;

  StoredGraph& graph_;
  Workers alone_;
  StoredPart part_{};
  HopSearch<StoredArcs<Vertex>> stored_;
  uint64_t load_at_work_ = 0;

  MemoryClaim claim_;
  std::optional<Graph> loaded_;
  Array<Distance> hops_;  // kUnreachable but for the queue's.
  Array<Vertex> queue_;

  std::vector<Vertex> expected_;
  MemoryClaim lanes_claim_;
  std::optional<SpreadSearch> lanes_;
  std::vector<Vertex> lane_roots_;
  Direction lane_direction_ = kForward;
  Distance lane_limit_ = 0;
};

}  // namespace apsp2
