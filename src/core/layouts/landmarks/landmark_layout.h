#pragma once

#include <cstring>

#include "core/layouts/layout.h"

namespace apsp2 {

inline uint32_t landmark_count(const StoredPart& part) {
  return part.layout_word;
}

inline uint64_t landmark_row_bytes(const StoredPart& part) {
  return divide_up<uint64_t>(uint64_t{landmark_count(part)} * part.distance_bits, 8);
}

// Puts one group of landmarks into the rows of a block's vertices.
template <class Cell>
void copy_into_rows(const Tile<Cell>& tile, uint32_t lines, uint32_t group, const StoredPart& part,
                    uint8_t* rows) {
  const uint32_t count = block_size(landmark_count(part), group);
  for (uint32_t line = 0; line < lines; ++line) {
    const Cell* cells = tile.line(line);
    uint8_t* out = rows + line * landmark_row_bytes(part) + group * kBlock * part.distance_bits / 8;
    if (part.distance_bits == 4) {
      for (uint32_t i = 0; i < divide_up(count, 2U); ++i) {
        out[i] = cells[2 * i] | cells[2 * i + 1] << 4;
      }
    } else {
      std::memcpy(out, cells, count * sizeof(Cell));
    }
  }
}

}  // namespace apsp2
