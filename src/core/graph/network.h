#pragma once

#include "core/base/costs.h"
#include "core/graph/graph.h"

namespace apsp2 {

struct Arc {
  Vertex from;
  Vertex to;
  Cost cost;  // Finite and not negative. Not read unless the arcs have costs.
  int64_t edge_id;
};

// A graph whose arcs have a direction, a cost or an id. Its shape joins two vertices if an arc
// leads either way between them, and each arc of the shape has a length for both directions.
class Network {
 public:
  // Drops loops. Of parallel arcs it keeps the cheapest, and of those the lowest id. Without
  // direction an arc leads both ways. The order of the arcs does not matter. Throws
  // CostsOutOfRange.
  Network(Vertex size, std::span<const Arc> arcs, ArcKind kind, Workers& workers);

  // Of directed hops without ids, in far less time and memory.
  Network(Vertex size, std::span<const Edge> arcs, Workers& workers);
  static bool needs_only_ends(const ArcKind& kind) { return kind == ArcKind{.is_directed = true}; }

  // The most that a constructor holds at once, beside its input.
  static uint64_t peak_bytes(Vertex size, uint64_t arcs, const ArcKind& kind);

  const Graph& shape() const { return shape_; }
  const Metric& metric() const { return metric_; }
  // Distinct arcs with direction, and distinct edges without.
  uint64_t edge_count() const { return edge_count_; }
  // Beside the shape.
  uint64_t held_bytes() const { return lengths_.size() + edge_ids_.size() * sizeof(int64_t); }
  // Of the directions, costs and ids, to be added to one of the shape.
  uint64_t fingerprint(Workers& workers) const;

  // Of the shape's arc with this index, or of its reverse. kFar if there is no such way.
  template <class L>
  L length(uint64_t arc, Direction direction) const {
    const uint8_t* record = &lengths_[arc * record_bytes()];
    const L stored = length_at<L>(record + (metric_.is_directed ? direction * width_ : 0), width_);
    return stored == 0 ? kFar<L> : stored - 1;
  }

  // A vertex's arcs as they are stored: each length plus one, or 0 for none, in `width()` bytes.
  uint32_t width() const { return width_; }
  uint32_t record_bytes() const { return metric_.is_directed ? 2 * width_ : width_; }
  std::span<const uint8_t> records(Vertex v) const {
    return {&lengths_[shape_.arc_starts()[v] * record_bytes()], shape_.degree(v) * record_bytes()};
  }
  std::span<const int64_t> edge_ids(Vertex v) const {
    return {edge_ids_.data() + shape_.arc_starts()[v], shape_.degree(v)};
  }

 private:
  uint64_t arc_between(Vertex from, Vertex to) const;
  Array<Cost> keep_cheapest(std::span<const Arc> arcs, Workers& workers);
  void pack(std::span<const Cost> costs, Workers& workers);

  Graph shape_;
  Metric metric_;
  uint32_t width_ = 1;
  uint64_t edge_count_ = 0;
  Array<uint8_t> lengths_;
  Array<int64_t> edge_ids_;
};

}  // namespace apsp2
