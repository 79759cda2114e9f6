// One scale of Zwick's min-plus product, in which distances are the exponents of floats.
#pragma once

#include <span>

#include "core/base/tile.h"

namespace apsp2 {

// R: a scale holds entries of up to so many units, for an error of at most 4 / R.
inline constexpr uint32_t kScaledUnits = 8;
inline constexpr uint32_t kLogOfScaledBase = 8;
// With at most x / 2 terms, a sum cannot carry into the next power of the base x.
inline constexpr size_t kMostScaledTerms = (1U << kLogOfScaledBase) / 2;

template <class Cell>
struct ScalingKernels {
  using Lines = std::span<const Cell* const>;

  // Of the cells that are not infinite.
  DistanceRange (*finite_range)(const Cell* line);

  Cell (*greatest)(const Tile<Cell>& tile);

  // Rounds each cell up to a units of 2^scale, and writes x^(R/2 - a), or 0 if a is above R.
  void (*to_powers)(Lines lines, uint32_t scale, float* out);

  // Multiplies the transpose of `left` by `right`, which have a line for each term. Lowers each
  // cell to the sum that its product's exponent tells, and returns the tile's greatest cell.
  Cell (*lower_to_product)(const float* left, const float* right, size_t terms, uint32_t scale,
                           Tile<Cell>& out);

  static const ScalingKernels& best();
};

}  // namespace apsp2
