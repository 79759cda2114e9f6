#pragma once

#include "core/store/result_writer.h"
#include "core/tiles/packed_tile.h"

namespace apsp2 {

// In a small world a column's minimum is noise, and taking it out would widen the lines.
constexpr bool packs_with_reference(const Part& part) {
  return part.diameter_bound > 24 && part.sources > 4;
}

// Packs the tiles of one part and hands them to the writer. Thread-safe.
class TileWriter {
 public:
  TileWriter(ResultWriter& writer, const Part& part, size_t part_index)
      : writer_(writer),
        part_(writer.part(part_index)),
        with_reference_(packs_with_reference(part)) {}

  const StoredPart& part() const { return part_; }

  // A line per source of `band` and a column per vertex of `block`. The tile is used up.
  template <class Cell>
  void put(uint32_t band, uint32_t block, Tile<Cell>& tile) const {
    uint8_t packed[max_packed_bytes(kBlock + 1, sizeof(Cell), 8 * sizeof(Cell))];
    const size_t size = pack_tile(tile, block_size(part_.sources, band),
                                  block_size(part_.size, block), with_reference_, packed);
    writer_.put_entry(part_.tile_entry(band, block), {packed, size}, size);
  }

 private:
  ResultWriter& writer_;
  const StoredPart& part_;
  bool with_reference_;
};

}  // namespace apsp2
