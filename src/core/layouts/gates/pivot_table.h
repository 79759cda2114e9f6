#pragma once

#include "core/layouts/gates/gate_records.h"

namespace apsp2 {

// The distances between a part's pivots, while they are in memory.
template <class Cell>
class PivotTable {
 public:
  explicit PivotTable(uint32_t pivots)
      : pivots_(pivots),
        shape_{block_count(pivots), 8 * sizeof(Cell)},
        cells_(pivots * shape_.columns()) {}

  TableShape shape() const { return shape_; }
  // To be filled, before `narrow`.
  Cell* cells(Pivot pivot) { return &cells_[pivot * shape_.columns()]; }
  static bool may_narrow(Distance greatest) { return sizeof(Cell) == 1 && greatest <= 15; }
  // Halves the cells if the greatest allows it.
  void narrow(Distance greatest, const Workers& workers);

  const uint8_t* row(Pivot pivot) const {
    return reinterpret_cast<const uint8_t*>(cells_.data()) + pivot * shape_.row_bytes();
  }
  // In a table that is symmetric and will not be narrowed, the rows up to `end` can be written once
  // those columns are filled. No other table may be written in between.
  void put_filled(ResultWriter& writer, const StoredPart& part, uint32_t end);
  // Writes the rest.
  void put(ResultWriter& writer, const StoredPart& part);

 private:
  void put_rows(ResultWriter& writer, const StoredPart& part, const void* rows, uint32_t count);

  uint32_t written_ = 0;
  uint32_t pivots_;
  TableShape shape_;
  Array<Cell> cells_;
};

}  // namespace apsp2
