// Finds the local pairs: those with no pivot on any shortest path. Each prefix of such a path is
// local too, so a walk around the pivots finds them all even though it stops wherever the gates
// give as short a way. Consecutive sources walk together, with a bit each. They share most
// of the work wherever their pairs are stored as long runs.
#pragma once

#include "core/layouts/gates/lists_writer.h"
#include "core/layouts/gates/pivot_table.h"
#include "core/methods/pipeline/all_gates.h"

namespace apsp2 {

// One for each thread.
template <class Cell>
class LocalWalker {
 public:
  using Found = std::array<std::vector<Run>, kWalkers>;

  // `off_pivots` has the arcs between non-pivots, and `gates` those that lead in.
  LocalWalker(const Graph& off_pivots, bool is_directed, const AllGates<Cell>& gates,
              const PivotTable<Cell>& table, const Workers& workers);
  static uint64_t memory_bytes(Vertex vertices, uint64_t pivots);

  // The pairs that each source lists, if `leaving` are the gates of the sources from `first` on.
  // Valid until the next walk.
  const Found& walk(Vertex first, std::span<const Gates<Cell>> leaving, Distance limit);

 private:
  struct Visit {
    uint64_t lanes;
    Vertex vertex;
  };

  std::span<Vertex> visit_neighbors();
  void fill_panel(uint32_t first_line, uint32_t lines, uint64_t lanes);
  void fill_panel_for(std::span<const Vertex> reached);
  uint64_t listing(Vertex v) const;
  void list_runs_from(Vertex start, Distance length);

  const Graph& graph_;
  bool is_directed_;
  const AllGates<Cell>& gates_;
  const PivotTable<Cell>& table_;
  const Workers& workers_;
  const GateKernels<Cell>& kernels_ = GateKernels<Cell>::best();
  Vertex first_ = 0;  // The source of the lowest bit.
  std::span<const Gates<Cell>> leaving_;
  Array<uint64_t> seen_;
  Array<uint64_t> fresh_;
  std::vector<Visit> frontier_;
  Array<Vertex> reached_;
  std::vector<Vertex> marked_;
  // A line for each pivot, of its distances from the sources. Only some bands are filled.
  Array<Cell> panel_;
  Array<Tile<Cell>> by_source_;
  uint64_t empty_bands_ = 0;
  FoldedRow<Cell> folded_;
  Found found_;
};

}  // namespace apsp2
