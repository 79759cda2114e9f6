#pragma once

#include "core/base/costs.h"
#include "core/graph/graph.h"

namespace apsp2 {

struct Arc {
  Vertex from;
  Vertex to;
  Cost cost;  // Finite and not negative. Not read unless the arcs have costs.
  int64_t edge_id;
  bool is_reversed = false;  // It leads from its row's target to its source.
};

// An arc that the shape leaves out: a loop, or one with another id beside the cheapest. It is
// listed at its tail, and with direction at its head too. This is also its stored form.
struct __attribute__((packed)) SpareArc {
  Vertex at;
  Vertex other;
  Cost cost;
  int64_t edge_id;
  uint8_t direction;  // kForward if it leaves `at`.
  uint8_t is_reversed;
};

// A graph whose arcs have a direction, a cost or an id. Its shape joins two vertices if an arc
// leads either way between them, and each arc of the shape has a length for both directions.
class Network {
 public:
  // The shape has no loops. Of parallel arcs it has the cheapest, and of those the lowest id. With
  // edge ids the others are kept as spare arcs. Without direction an arc leads both ways. The order
  // of the arcs does not matter. Throws CostsOutOfRange.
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
  uint64_t held_bytes() const {
    return lengths_.size() + edge_ids_.size() * sizeof(int64_t) + follows_row_.size() +
           spare_arcs_.size() * sizeof(SpareArc);
  }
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
  // These two need edge ids. For each of a vertex's arcs, 1 if it leads the way of its row.
  std::span<const uint8_t> follows_row(Vertex v) const {
    return {follows_row_.data() + shape_.arc_starts()[v], shape_.degree(v)};
  }
  // In the order of `at`.
  std::span<const SpareArc> spare_arcs() const { return spare_arcs_; }

 private:
  uint64_t arc_between(Vertex from, Vertex to) const;
  Array<Cost> keep_cheapest(std::span<const Arc> arcs, Workers& workers);
  Array<uint8_t> mark_spare(std::span<const Arc> arcs, std::span<const Cost> costs,
                            Workers& workers);
  void keep_spare(std::span<const Arc> arcs, std::span<const uint8_t> is_spare, Workers& workers);
  void pack(std::span<const Cost> costs, Workers& workers);

  Graph shape_;
  Metric metric_;
  uint32_t width_ = 1;
  uint64_t edge_count_ = 0;
  Array<uint8_t> lengths_;
  Array<int64_t> edge_ids_;
  Array<uint8_t> follows_row_;
  Array<SpareArc> spare_arcs_;
};

}  // namespace apsp2
