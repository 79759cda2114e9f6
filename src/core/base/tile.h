#pragma once

#include <limits>

#include "core/base/array.h"
#include "core/base/types.h"

namespace apsp2 {

// Vertices are taken in blocks of this many, and pairs in tiles of one block by another.
inline constexpr uint32_t kBlock = 128;
inline constexpr uint32_t kTileCells = kBlock * kBlock;

constexpr uint32_t block_count(uint32_t vertices) {
  return divide_up(vertices, kBlock);
}

// How many of `vertices` fall into the given block.
constexpr uint32_t block_size(uint32_t vertices, size_t block) {
  return std::min<size_t>(kBlock, vertices - block * kBlock);
}

// 32-bit cells have no saturating add, so they keep a bit free for the carry.
template <class Cell>
inline constexpr Cell kInfinity = sizeof(Cell) == 4 ? INT32_MAX : std::numeric_limits<Cell>::max();

template <class Cell>
constexpr Cell to_cell(uint64_t distance) {
  return static_cast<Cell>(std::min<uint64_t>(distance, kInfinity<Cell>));
}

template <class Cell>
struct alignas(64) Tile {
  Cell cells[kTileCells];

  Cell* line(size_t index) { return cells + index * kBlock; }
  const Cell* line(size_t index) const { return cells + index * kBlock; }
  // Ahead of going through it in an order that the processor cannot foresee.
  void prefetch() const { prefetch_lines(cells, kTileCells); }
};

// The narrowest cell that holds `largest` and still has room for infinity.
constexpr uint32_t cell_bytes(uint64_t largest) {
  if (largest < kInfinity<uint8_t>) return 1;
  return largest < kInfinity<uint16_t> ? 2 : 4;
}

// Calls `body` with a zero of the cell type that is `bytes` wide.
template <class Body>
decltype(auto) with_cell(uint32_t bytes, Body body) {
  if (bytes == 1) return body(uint8_t{});
  if (bytes == 2) return body(uint16_t{});
  return body(uint32_t{});
}

#define APSP2_FOR_EACH_CELL(MACRO) MACRO(uint8_t) MACRO(uint16_t) MACRO(uint32_t)

}  // namespace apsp2
