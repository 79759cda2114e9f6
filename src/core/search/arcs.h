// The sources of arcs that the searches run over. docs/architecture.md says what a source has.
#pragma once

#include "core/format/stored_graph.h"

namespace apsp2 {

// Over a Graph or Lists<Vertex> for hops, and over a CostGraph for costs. Both must outlive it.
template <class Listed>
class MemoryArcs {
 public:
  static constexpr bool kIsInMemory = true;

  MemoryArcs(const Listed& lists, const Workers& workers) : lists_(lists), workers_(workers) {}

  Vertex size() const { return lists_.size(); }
  void step(size_t /*reached*/) { workers_.poll_at(++steps_); }
  void expect(Vertex /*v*/) const {}
  auto at(Vertex v, Direction direction) const {
    if constexpr (std::is_same_v<Listed, Graph>) {
      return lists_.facing(direction).neighbors(v);
    } else {
      return lists_[v];
    }
  }

 private:
  const Listed& lists_;
  const Workers& workers_;
  size_t steps_ = 0;
};

// A search's work is counted in arcs, and opening a vertex as this many.
inline constexpr uint64_t kWorkToOpen = 8;

inline uint64_t whole_search_work(StoredGraph& graph, const StoredPart& part) {
  return graph.arc_count(part) + kWorkToOpen * part.size;
}

// Over one part of a stored graph, whose vertices go by their numbers in it. `Arc` is Vertex or
// CostArc<Length>. It reads only what the search visits, and claims the search's memory.
template <class Arc>
class StoredArcs {
 public:
  static constexpr bool kIsInMemory = false;

  explicit StoredArcs(StoredGraph& graph) : graph_(graph), claim_(graph.claim()) {}

  // With `avoids_landmarks`, no arc leaves a landmark.
  void select(const StoredPart& part, bool avoids_landmarks = false) {
    part_ = part;
    avoids_landmarks_ = avoids_landmarks;
  }

  uint32_t least_length() const { return kIsHop || !graph_.metric().has_costs ? 1 : 0; }
  void step(size_t reached) {
    // With the map of places, and the room that arrays keep for growing.
    constexpr uint64_t kBytesPerReached = kIsHop ? 96 : 160;
    if (++steps_ % 256 != 0) return;
    graph_.poll();
    claim_.set(reached * kBytesPerReached);
  }
  void release() { claim_.set(0); }
  // Of all its searches so far.
  uint64_t work() const { return work_; }

  void expect(Vertex v) const { graph_.expect(part_, v); }
  // How many arcs `at` reads, which is likely to follow.
  size_t degree(Vertex v, Direction /*direction*/) {
    const StoredGraph::Adjacency adjacency = graph_.adjacency(part_, v);
    graph_.expect(adjacency);
    return avoids_landmarks_ && adjacency.is_landmark ? 0 : adjacency.degree;
  }
  std::span<const Arc> at(Vertex v, Direction direction) {
    const StoredGraph::Adjacency adjacency = graph_.adjacency(part_, v);
    if (avoids_landmarks_ && adjacency.is_landmark) return {};
    work_ += kWorkToOpen + adjacency.degree;
    if constexpr (kIsHop) {
      return graph_.heads(part_, adjacency, direction);
    } else {
      return graph_.arcs(part_, adjacency);
    }
  }

 private:
  static constexpr bool kIsHop = std::is_same_v<Arc, Vertex>;

  StoredGraph& graph_;
  MemoryClaim claim_;
  StoredPart part_{};
  bool avoids_landmarks_ = false;
  uint64_t work_ = 0;
  size_t steps_ = 0;
};

}  // namespace apsp2
