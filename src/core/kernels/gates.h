// Min-plus steps through the table of distances between pivots.
#pragma once

#include <span>

#include "core/base/array.h"
#include "core/base/tile.h"

namespace apsp2 {

// A pivot's row and column in the table.
using Pivot = uint16_t;

// The kernels may read this far past the end of a list.
inline constexpr size_t kListSlackBytes = 64;

// A row of the table has whole lines of cells. With 4 bits, byte j of a line holds column j in its
// low half and column j + 64 in its high half.
struct TableShape {
  uint32_t lines;
  uint32_t bits;  // 4, or those of the part's cells.

  size_t columns() const { return size_t{lines} * kBlock; }
  size_t row_bytes() const { return columns() * bits / 8; }
};

// The gates of one vertex, nearest first.
template <class Cell>
struct Gates {
  const Pivot* pivots;
  const Cell* offsets;
  uint32_t count;

  bool operator==(const Gates&) const = default;
};

// The gates of consecutive vertices. There is one more start than vertices.
template <class Cell>
struct GateLists {
  const uint32_t* starts;
  const Pivot* pivots;
  const Cell* offsets;

  Gates<Cell> operator[](size_t index) const {
    const uint32_t first = starts[index];
    return {pivots + first, offsets + first, starts[index + 1] - first};
  }
};

// The vertices that one word has a bit for.
inline constexpr uint32_t kWalkers = 64;

// A copy of a vertex's first gates, which settle most tests without a branch. Unused ones are
// infinite.
template <class Cell>
struct FirstGates {
  static constexpr uint32_t kCount = 4;
  Pivot pivots[kCount];
  Cell offsets[kCount];
};

struct GatePlace {
  uint64_t first : 48;
  uint64_t count : 16;
};

template <class Cell>
struct PlacedGates {
  const FirstGates<Cell>* firsts;
  const GatePlace* places;
  const Pivot* pivots;
  const Cell* offsets;

  Gates<Cell> operator[](Vertex v) const {
    return {pivots + places[v].first, offsets + places[v].first,
            static_cast<uint32_t>(places[v].count)};
  }
};

template <class Cell>
struct GateKernels {
  using Rows = std::span<const uint8_t* const>;

  // Sets each cell whose bit is set to `level`.
  void (*stamp)(const uint64_t* bits, size_t lines, Cell level, Cell* cells);

  // Lowers each cell of `folded` to `offset` plus the least of its column in the rows.
  void (*fold)(Rows rows, TableShape shape, Cell offset, Cell* folded);

  // The least sum of a gate's offset and of its column's cell in one of the rows.
  Distance (*look_up)(Rows rows, TableShape shape, const Gates<Cell>& gates);

  // Sets line i to the least of `offset + panel[pivot]` over the gates of vertex i. The panel has a
  // line for each pivot.
  void (*spread)(const GateLists<Cell>& lists, uint32_t lines, const Cell* panel, Tile<Cell>& out);

  // Each vertex has a word of `bits`, for kWalkers cells of a line. It keeps those that are not
  // `seen`, and for which `offset + panel[pivot]` is above `length` at all its gates. Returns the
  // vertices that have a bit left.
  std::span<Vertex> (*keep_beyond)(PlacedGates<Cell> gates, const Cell* panel, Cell length,
                                   const uint64_t* seen, uint64_t* bits,
                                   std::span<Vertex> vertices);

  // The index of the first run that has one of `count` numbers from `wanted` on, or else the count
  // of runs. A run has its first number and so many `more`. Numbers wrap around.
  size_t (*find_run)(std::span<const uint16_t> firsts, const uint8_t* more, uint16_t wanted,
                     uint16_t count);

  static const GateKernels& best();
};

// Takes the rows of a few of the first gates, which all have the first one's offset, off the list.
class NearestRows {
 public:
  template <class Cell, class RowOf>
  NearestRows(Gates<Cell>& gates, RowOf row_of) {
    const uint32_t most = std::min(gates.count, kMostRows);
    for (; count_ < most && gates.offsets[count_] == gates.offsets[0]; ++count_) {
      rows_[count_] = row_of(gates.pivots[count_]);
    }
    gates = {gates.pivots + count_, gates.offsets + count_, gates.count - count_};
  }

  std::span<const uint8_t* const> rows() const { return {rows_, count_}; }

 private:
  static constexpr uint32_t kMostRows = 16;
  const uint8_t* rows_[kMostRows];
  uint32_t count_ = 0;
};

// One vertex's distances to the pivots, as far as its gates have been folded in.
template <class Cell>
class FoldedRow {
 public:
  void reset(TableShape shape) {
    shape_ = shape;
    cells_.assign(shape.columns(), kInfinity<Cell>);
  }

  // Takes a few of the nearest gates off the list, which must have one.
  template <class RowOf>
  void fold_nearest(Gates<Cell>& gates, RowOf row_of) {
    const Cell offset = gates.offsets[0];
    kernels_.fold(NearestRows(gates, row_of).rows(), shape_, offset, cells_.data());
  }

  const Cell* cells() const { return cells_.data(); }

  // The distance to the vertex that has these gates.
  Distance through(const Gates<Cell>& gates) const {
    Distance least = kUnreachable;
    for (uint32_t i = 0; i < gates.count; ++i) {
      least = std::min<Distance>(least, cells_[gates.pivots[i]] + gates.offsets[i]);
    }
    return least;
  }

 private:
  const GateKernels<Cell>& kernels_ = GateKernels<Cell>::best();
  TableShape shape_{};
  Array<Cell> cells_;
};

}  // namespace apsp2
