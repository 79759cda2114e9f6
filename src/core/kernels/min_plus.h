#pragma once

#include <bit>
#include <span>

#include "core/base/tile.h"

namespace apsp2 {

// A way out of a vertex: walk `offset` hops, then follow a row of distances.
struct Link {
  uint32_t row;
  Distance offset;
};

// A bit for each cell of a line.
struct CellMarks {
  uint64_t words[kBlock / 64] = {};

  static CellMarks only(uint32_t column) {
    CellMarks marks;
    marks.words[column / 64] = uint64_t{1} << column % 64;
    return marks;
  }
  bool any() const { return (words[0] | words[1]) != 0; }
  template <class Visit>
  void for_each(Visit visit) const {
    for (uint32_t word = 0; word < std::size(words); ++word) {
      for (uint64_t rest = words[word]; rest != 0; rest &= rest - 1)
        visit(64 * word + std::countr_zero(rest));
    }
  }
};

// Offsets and weights must not exceed the cell's infinity.
template <class Cell>
struct MinPlusKernels {
  // Sets line i to the least of `offset + row` over links[starts[i]..starts[i + 1]), and of its old
  // value if `keep`. Row r is line r % kBlock of panel[r / kBlock].
  void (*through_links)(const Link* links, const uint64_t* starts, uint32_t lines,
                        const Tile<Cell>* const* panel, bool keep, Tile<Cell>& out);

  // Lowers line `row` of `lines` to line `from` plus `offset`, for each arc. Lists those that fell.
  size_t (*relax)(Cell* lines, Vertex from, std::span<const Link> arcs, Vertex* lowered);

  // Lowers one line to another, and tells which cells fell.
  CellMarks (*lower_line)(Cell* line, const Cell* by);

  // From the greatest difference to the least sum. Both arrays are padded to whole lines.
  DistanceRange (*landmark_bounds)(const Cell* a, const Cell* b, uint32_t count);

  static const MinPlusKernels& best();
};

}  // namespace apsp2
