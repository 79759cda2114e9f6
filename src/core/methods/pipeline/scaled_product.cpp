// Zwick's scaling. At scale 2^s, entries are rounded up to 0..R units and the larger ones dropped.
// An entry a becomes x^(R/2 - a), so a product's exponent tells the least sum. A pair is right at
// the first scale that holds its larger entry, which is above R/2 units; rounding adds under two.
#include "core/methods/pipeline/scaled_product.h"

#include "core/kernels/scaling.h"

namespace apsp2 {

template <class Cell>
void ScaledProduct<Cell>::lower(Panel targets, Tile<Cell>& out) {
  const auto& kernels = ScalingKernels<Cell>::best();
  for (const uint32_t row : rows_)
    prefetch_lines(targets[row / kBlock]->line(row % kBlock), kBlock);
  scratch_.resize(2 * kMostScaledTerms * kBlock);
  float* const left = scratch_.data();
  float* const right = left + kMostScaledTerms * kBlock;
  for (size_t first = 0; first < rows_.size(); first += kMostScaledTerms) {
    const Cell* lines[2][kMostScaledTerms];
    size_t terms = 0;
    DistanceRange from{kUnreachable, 0};
    DistanceRange to = from;
    const Distance greatest_cell = kernels.greatest(out);
    for (const uint32_t row :
         rows_.subspan(first, std::min(kMostScaledTerms, rows_.size() - first))) {
      lines[0][terms] = sources_[row / kBlock]->line(row % kBlock);
      lines[1][terms] = targets[row / kBlock]->line(row % kBlock);
      const DistanceRange before = kernels.finite_range(lines[0][terms]);
      const DistanceRange after = kernels.finite_range(lines[1][terms]);
      // A landmark that lies far off every path of the tile lowers none of its cells.
      if (uint64_t{before.least} + after.least >= greatest_cell) continue;
      from = {std::min(from.least, before.least), std::max(from.most, before.most)};
      to = {std::min(to.least, after.least), std::max(to.most, after.most)};
      ++terms;
    }
    if (terms == 0) continue;
    // A later scale gains only by an entry beyond this one's reach, which must beat some cell.
    uint64_t worth_reaching = std::max(from.most, to.most);
    for (uint32_t scale = 0;; ++scale) {
      const uint64_t reach = uint64_t{kScaledUnits} << scale;
      // At a scale that holds no entry of one side, the product is all zero.
      if (reach >= std::max(from.least, to.least)) {
        kernels.to_powers({lines[0], terms}, scale, left);
        kernels.to_powers({lines[1], terms}, scale, right);
        const Cell greatest = kernels.lower_to_product(left, right, terms, scale, out);
        worth_reaching = std::min<uint64_t>(worth_reaching, greatest);
      }
      if (reach >= worth_reaching) break;
    }
  }
}

#define APSP2_INSTANTIATE(Cell) template class ScaledProduct<Cell>;
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)

}  // namespace apsp2
