// Finds a vertex's local pairs: those with no pivot on any shortest path. Each prefix of such a
// path is local too, so a walk around the pivots finds them all even though it stops wherever the
// gates give as short a way.
#pragma once

#include "core/layouts/gates/gate_records.h"

namespace apsp2 {

// The gates of a whole part.
template <class Cell>
struct AllGates {
  // A vertex's first gates, which settle most tests without a branch. Unused ones are infinite.
  struct First {
    static constexpr uint32_t kCount = 4;
    Pivot pivots[kCount];
    Cell offsets[kCount];
  };

  Array<uint64_t> starts;
  Array<Pivot> pivots;
  Array<Cell> offsets;
  Array<First> first;

  Gates<Cell> operator[](Vertex v) const {
    return {pivots.data() + starts[v], offsets.data() + starts[v],
            static_cast<uint32_t>(starts[v + 1] - starts[v])};
  }
  void copy_first(Vertex vertices, Workers& workers);
};

// One for each thread.
template <class Cell>
class LocalWalker {
 public:
  // `off_pivots` has the edges between non-pivots, and `gates` those that lead in.
  LocalWalker(const Graph& off_pivots, const AllGates<Cell>& gates, const PivotTable<Cell>& table,
              const Workers& workers)
      : graph_(off_pivots),
        gates_(gates),
        table_(table),
        workers_(workers),
        visited_in_(off_pivots.size(), 0) {}

  // The source's local pairs with the other vertices. `unfolded` are its gates that lead out. Valid
  // until the next walk.
  std::span<const Reached> walk(Vertex source, Gates<Cell> unfolded, Distance limit);

 private:
  std::span<Vertex> visit_neighbors(size_t first);
  std::span<Vertex> beyond_first_gates(std::span<Vertex> vertices, Distance length) const;
  bool is_beyond_gates(Vertex v, Distance length) const;

  const Graph& graph_;
  const AllGates<Cell>& gates_;
  const PivotTable<Cell>& table_;
  const Workers& workers_;
  uint32_t walks_ = 0;
  Array<uint32_t> visited_in_;  // The last walk that came to each vertex.
  std::vector<Reached> local_;
  Array<Vertex> candidates_;
  FoldedRow<Cell> folded_;
};

}  // namespace apsp2
