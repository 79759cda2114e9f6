// The stream that makes a stored graph with edge ids whole again: its parallel edges and loops, and
// which way each edge's row leads. Only routing reads it.
#pragma once

#include <functional>

#include "core/format/stream_reader.h"
#include "core/graph/arrangement.h"

namespace apsp2 {

// What a unit must allow for, if some costs are to be whole numbers of it.
struct CostSpan {
  Cost greatest = 0;
  int64_t lowest_digit = kGreatestExponent;  // As a power of ten.

  // `cost` is finite.
  void include(Cost cost);
};

void write_spare_arcs(const Arrangement& arrangement, const Workers& workers,
                      const std::function<void(const void*, size_t)>& append);

class SpareArcs {
 public:
  SpareArcs(ChunkSource& source, uint64_t bytes, Cache& cache, Vertex vertices, uint64_t arcs);

  // The span of the costs, and a bit for each vertex.
  static uint64_t head_bytes(Vertex vertices) {
    return sizeof(CostSpan) + divide_up<uint64_t>(vertices, 8);
  }

  const CostSpan& cost_span() const { return cost_span_; }
  uint64_t count() const { return count_; }
  // Whether the shape's arc with this index leads from its row's source to its target.
  bool follows_row(uint64_t arc) { return bit(head_bytes(vertices_), arc); }

  // The spare arcs at a position have consecutive indexes, from the first to before the second.
  std::pair<uint64_t, uint64_t> indexes_at(Vertex position);
  // Its ends are positions.
  SpareArc arc(uint64_t index);

 private:
  bool bit(uint64_t offset, uint64_t index) {
    return (stream_.record<uint8_t>(offset + index / 8) >> index % 8 & 1) != 0;
  }
  uint64_t first_from(Vertex position);

  StreamReader stream_;
  Vertex vertices_;
  uint64_t records_offset_;
  uint64_t count_ = 0;
  CostSpan cost_span_;
};

}  // namespace apsp2
