#pragma once

#include "core/methods/labels/hierarchy.h"

namespace apsp2 {

// A cell is a few of the lowest vertices that are joined by their arcs up. Those arcs lead to no
// other cell, so its labels follow from those of the vertices around it.
struct Cells {
  // Each cell, highest vertex first, and a list of one for every other vertex. Neighbors are close.
  Lists<Vertex> pieces;
  Array<uint8_t> is_in_cell;
};

template <class L>
Cells find_cells(const HubRanking<L>& hierarchy, const Workers& workers);

}  // namespace apsp2
