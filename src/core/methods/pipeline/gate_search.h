// A lane search that tells apart the direct arrivals: those with no pivot inside any shortest path.
// They have a frontier of their own. Each level moves the other frontier first, so that what the
// direct one then reaches anew is direct too. A lane that comes to a pivot changes frontiers.
#pragma once

#include "core/graph/lane_search.h"
#include "core/layouts/gates/gate_records.h"

namespace apsp2 {

inline constexpr Pivot kNoPivot = kMaxPivots;

// Each vertex's index among the pivots, or kNoPivot.
Array<Pivot> index_pivots(Vertex vertices, std::span<const Vertex> pivots);

struct Arrival {
  Vertex vertex;
  uint32_t lane;
};

class GateSearch : LaneSearch {
 public:
  // It has two frontiers to keep in the processor's cache, and so fewer lanes than it could have.
  static constexpr uint32_t kLanes = 256;

  GateSearch(Graph graph, const Workers& workers);
  // Beside the list of `direct`.
  static uint64_t memory_bytes(Vertex vertices);

  // `pivot_at` must last as long as the search.
  void start(std::span<const Vertex> sources, std::span<const Pivot> pivot_at);
  // Goes one level further. Tells whether it reached anything.
  bool step();

  // This level's direct arrivals at vertices that are no pivots. A vertex's are in order of lane.
  std::span<const Arrival> direct() const { return arrivals_; }
  // How many of them do not follow the same lane's arrival at the vertex before.
  uint64_t direct_runs() const;
  // How many direct arrivals there were at pivots, on all levels.
  uint64_t direct_at_pivots() const { return direct_at_pivots_; }

  // The vertices with any other arrival on this level, and the lanes that came to one.
  std::span<const Vertex> frontier() const { return {active_.data(), active_count_}; }
  const uint64_t* new_lanes(Vertex v) const { return &frontier_[v * kWords]; }
  bool has_all_lanes(Vertex v) const {
    return std::equal(all_lanes_, all_lanes_ + kWords, &seen_[v * kWords]);
  }

 private:
  static constexpr size_t kWords = kLanes / 64;

  void hand_over(Vertex pivot);

  std::span<const Pivot> pivot_at_;
  Array<uint64_t> direct_frontier_;
  std::vector<Vertex> direct_active_;
  std::vector<Arrival> arrivals_;
  uint64_t direct_at_pivots_ = 0;
};

}  // namespace apsp2
