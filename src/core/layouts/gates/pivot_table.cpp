#include "core/layouts/gates/pivot_table.h"

#include "core/kernels/packing.h"

namespace apsp2 {

template <class Cell>
void PivotTable<Cell>::narrow(Distance greatest, const Workers& workers) {
  if (!may_narrow(greatest)) return;
  constexpr size_t kHalf = kBlock / 2;
  for (size_t line = 0; line < cells_.size() / kBlock; ++line) {
    workers.poll_at(line);
    const Cell* wide = &cells_[line * kBlock];
    Cell halves[kHalf];
    for (size_t i = 0; i < kHalf; ++i) halves[i] = wide[i] | wide[i + kHalf] << 4;
    std::ranges::copy(halves, &cells_[line * kHalf]);
  }
  shape_.bits = 4;
}

template <class Cell>
void PivotTable<Cell>::put_rows(ResultWriter& writer, const StoredPart& part, const void* rows,
                                uint32_t count) {
  const uint64_t offset = writer.stream(kPivotTables).append(rows, count * shape_.row_bytes());
  if (written_ == 0)
    writer.stream(Stream::kDirectory).put(part.start, DirectoryEntry{offset, shape_.bits});
  written_ += count;
}

template <class Cell>
void PivotTable<Cell>::put_filled(ResultWriter& writer, const StoredPart& part, uint32_t end) {
  Array<Cell> rows(kBlock * shape_.columns());
  Tile<Cell> columns;
  Tile<Cell> turned;
  while (written_ < std::min(end, pivots_)) {
    for (uint32_t block = 0; block < shape_.lines; ++block) {
      const uint32_t lines = block_size(pivots_, block);
      for (uint32_t line = 0; line < lines; ++line)
        std::copy_n(cells(block * kBlock + line) + written_, kBlock, columns.line(line));
      std::fill(columns.line(lines), columns.line(kBlock), 0);
      PackingKernels<Cell>::best().transpose(columns, turned);
      for (uint32_t line = 0; line < kBlock; ++line)
        std::copy_n(turned.line(line), kBlock, &rows[line * shape_.columns() + block * kBlock]);
    }
    put_rows(writer, part, rows.data(), block_size(pivots_, written_ / kBlock));
  }
}

template <class Cell>
void PivotTable<Cell>::put(ResultWriter& writer, const StoredPart& part) {
  put_rows(writer, part, row(written_), pivots_ - written_);
}

#define APSP2_INSTANTIATE(Cell) template class PivotTable<Cell>;
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)

}  // namespace apsp2
