// What a graph forgets of the rows that made it. With this, rows can be taken out of it again.
#pragma once

#include "core/graph/network.h"

namespace apsp2 {

// Equal rows between two vertices. Without direction, `from` is the lower.
struct __attribute__((packed)) RepeatedArc {
  Vertex from;
  Vertex to;
  uint32_t rows;
  Cost cost;
  int64_t edge_id;
};

// Hops without ids leave out the last two fields.
constexpr size_t repeated_arc_bytes(const ArcKind& kind) {
  return kind.has_costs || kind.has_edge_ids ? sizeof(RepeatedArc) : offsetof(RepeatedArc, cost);
}

struct RowCounts {
  // How many ends of rows each vertex is, whether or not those rows give an arc.
  Array<uint32_t> ends;
  // All the arcs from one vertex to another, wherever there are several. A loop is none.
  Array<RepeatedArc> repeated;

  // The shape is that of these rows, which are Edge or Arc.
  template <class Row>
  void find_repeated(const Graph& shape, std::span<const Row> rows, bool is_directed,
                     const Workers& workers);
  // Renumbers the vertices by their positions, puts the arcs in order and merges equal ones.
  void arrange(std::span<const Vertex> vertex_at, bool is_directed, const Workers& workers);

  uint64_t bytes() const {
    return ends.size() * sizeof(uint32_t) + repeated.size() * sizeof(RepeatedArc);
  }
};

}  // namespace apsp2
