#pragma once

#include <span>

#include "core/base/tile.h"

namespace apsp2 {

// A plane holds one bit of each cell of a line.
inline constexpr uint32_t kPlaneBytes = kBlock / 8;

// The distances that a lane search found, as a plane per binary digit.
struct SearchPlanes {
  std::span<const uint64_t* const> digits;
  const uint64_t* seen;
  size_t words_per_vertex;
};

// Some bytes of one piece of a line. Each pick overwrites what the one before it has to spare.
struct ColumnPick {
  static constexpr uint32_t kBytes = 16;

  uint8_t bytes[kBytes];  // Counted from the piece's start.
  uint32_t tile;
  uint16_t from;
  uint16_t to;
};

template <class Cell>
struct PackingKernels {
  void (*transpose)(const Tile<Cell>& in, Tile<Cell>& out);

  // Fills each line of `out` from the same line of the tiles. It writes up to a pick past its end.
  void (*pick_columns)(std::span<const ColumnPick> picks, const Tile<Cell>* const* tiles,
                       Tile<Cell>& out);

  // The least and the greatest cell of each column.
  void (*column_ranges)(const Tile<Cell>& tile, uint32_t lines, Cell* least, Cell* most);

  // Subtracts one line from each of the tile's.
  void (*subtract_line)(Tile<Cell>& tile, uint32_t lines, const Cell* line);

  // Writes widths[i] planes of line i minus bases[i], lowest digit first. Returns the end.
  uint8_t* (*pack)(const Cell* cells, uint32_t lines, const Cell* bases, const uint8_t* widths,
                   uint8_t* planes);

  // The inverse of `pack`, with `reference` added to every line.
  void (*unpack)(const uint8_t* planes, uint32_t lines, const Cell* bases, const uint8_t* widths,
                 const Cell* reference, Cell* cells);

  // A line per vertex and a column per lane, from the word at `first_word` on.
  void (*unpack_search)(const SearchPlanes& planes, size_t first_word, uint32_t lines, Cell unseen,
                        Tile<Cell>& out);

  static const PackingKernels& best();
};

// From the least of the first array's `count` cells to the greatest of the second's.
template <class Cell>
DistanceRange range_of(const Cell* least, const Cell* most, uint32_t count) {
  Cell low = least[0];
  Cell high = most[0];
  for (uint32_t i = 0; i < count; ++i) {
    low = std::min(low, least[i]);
    high = std::max(high, most[i]);
  }
  return {low, high};
}

template <class Cell>
DistanceRange range_of(const Tile<Cell>& tile, uint32_t lines) {
  Cell least[kBlock];
  Cell most[kBlock];
  PackingKernels<Cell>::best().column_ranges(tile, lines, least, most);
  return range_of(least, most, kBlock);
}

}  // namespace apsp2
