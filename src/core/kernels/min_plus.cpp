// Sums and minima over whole lines: the min-plus products of the pipeline and the oracle.
#include "core/kernels/min_plus.h"

#include "core/kernels/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/min_plus.cpp"
#include <hwy/foreach_target.h>

#include "core/kernels/line-inl.h"

HWY_BEFORE_NAMESPACE();
namespace apsp2::HWY_NAMESPACE {
namespace {

template <class Cell>
void through_links(const Link* links, const uint64_t* starts, uint32_t lines,
                   const Tile<Cell>* const* panel, bool keep, Tile<Cell>& out) {
  constexpr size_t kVectors = kVectorsPerLine<Cell>;
  constexpr uint64_t kLookAhead = 64 / sizeof(Cell);
  const Tag<Cell> d;
  const auto row_of = [panel](const Link& link) {
    return panel[link.row / kBlock]->line(link.row % kBlock);
  };
  const uint64_t last = starts[lines] - 1;
  for (uint64_t at = starts[0]; at < std::min(starts[0] + kLookAhead, starts[lines]); ++at)
    prefetch_lines(row_of(links[at]), kBlock);
  for (uint32_t line = 0; line < lines; ++line) {
    Vector<Cell> least[kVectors];
    for (size_t i = 0; i < kVectors; ++i) {
      least[i] = keep ? load(out.line(line), i) : hn::Set(d, kInfinity<Cell>);
    }
    for (uint64_t at = starts[line]; at < starts[line + 1]; ++at) {
      prefetch_lines(row_of(links[std::min(at + kLookAhead, last)]), kBlock);
      const Cell* row = row_of(links[at]);
      const auto offset = hn::Set(d, static_cast<Cell>(links[at].offset));
      for (size_t i = 0; i < kVectors; ++i) {
        least[i] = hn::Min(least[i], add_distances<Cell>(load(row, i), offset));
      }
    }
    for (size_t i = 0; i < kVectors; ++i) store(least[i], out.line(line), i);
  }
}

template <class Cell>
HWY_INLINE bool lower_by(Cell* line, const Cell* by, Cell offset) {
  const Tag<Cell> d;
  auto changes = hn::Zero(d);
  for (size_t i = 0; i < kVectorsPerLine<Cell>; ++i) {
    const auto before = load(line, i);
    const auto after = hn::Min(before, add_distances<Cell>(load(by, i), hn::Set(d, offset)));
    changes = hn::Or(changes, hn::Xor(before, after));
    store(after, line, i);
  }
  return !hn::AllTrue(d, hn::Eq(changes, hn::Zero(d)));
}

template <class Cell>
size_t relax(Cell* lines, Vertex from, std::span<const Link> arcs, Vertex* lowered) {
  const Cell* source = lines + size_t{from} * kBlock;
  size_t count = 0;
  for (const Link& arc : arcs) {
    lowered[count] = arc.row;
    count += lower_by<Cell>(lines + size_t{arc.row} * kBlock, source, arc.offset) ? 1 : 0;
  }
  return count;
}

template <class Cell>
CellMarks lower_line(Cell* line, const Cell* by) {
  CellMarks fallen;
  for (size_t i = 0; i < kVectorsPerLine<Cell>; ++i)
    add_to_plane<Cell>(hn::Lt(load(by, i), load(line, i)), fallen.words, i);
  // Most lines stay as they are, and then need not go back to memory.
  if (fallen.any()) lower_by<Cell>(line, by, 0);
  return fallen;
}

template <class Cell>
DistanceRange landmark_bounds(const Cell* a, const Cell* b, uint32_t count) {
  const Tag<Cell> d;
  auto upper = hn::Set(d, kInfinity<Cell>);
  auto lower = hn::Zero(d);
  for (size_t i = 0; i * kCellsPerVector<Cell> < count; ++i) {
    const auto valid =
        hn::FirstN(d, std::min(kCellsPerVector<Cell>, count - i * kCellsPerVector<Cell>));
    const auto x = load(a, i);
    const auto y = load(b, i);
    upper = hn::IfThenElse(valid, hn::Min(upper, add_distances<Cell>(x, y)), upper);
    lower = hn::Max(lower, hn::IfThenElseZero(valid, hn::Sub(hn::Max(x, y), hn::Min(x, y))));
  }
  Cell uppers[kCellsPerVector<Cell>];
  Cell lowers[kCellsPerVector<Cell>];
  store(upper, uppers, 0);
  store(lower, lowers, 0);
  Cell least = kInfinity<Cell>;
  Cell most = 0;
  for (size_t cell = 0; cell < kCellsPerVector<Cell>; ++cell) {
    least = std::min(least, uppers[cell]);
    most = std::max(most, lowers[cell]);
  }
  return {most, least};
}

template <class Cell>
constexpr MinPlusKernels<Cell> table() {
  return {through_links<Cell>, relax<Cell>, lower_line<Cell>, landmark_bounds<Cell>};
}

}  // namespace

APSP2_TARGET_TABLES(MinPlusKernels, min_plus_tables)

}  // namespace apsp2::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace apsp2 {
APSP2_DISPATCH_TABLES(MinPlusKernels, min_plus_tables)
}  // namespace apsp2
#endif
