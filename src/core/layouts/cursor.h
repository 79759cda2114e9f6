// Reads many pairs of a result at once, where its layout can give them as tiles.
#pragma once

#include <variant>

#include "core/layouts/distances.h"

namespace apsp2 {

// One of `count` readers of the same filter. Between them they get each pair once.
struct Share {
  uint32_t index = 0;
  uint32_t count = 1;

  // Whether this reader does the work that starts from the band. Bands go out four at a time.
  bool takes(uint32_t band) const { return band / 4 % count == index; }
};

struct PairFilter {
  DistanceRange distances{};
  Share share{};
};

// The pairs from one block to another. A cell above `range` is no pair, and none is below it.
template <class Cell>
struct TileBatch {
  const Tile<Cell>* tile;
  Vertex first_source;
  Vertex first_target;
  uint32_t lines;
  uint32_t columns;
  // The pairs in this many of the first columns stand for their reverses too.
  uint32_t mirrored_columns;
  DistanceRange range;
};

using Batch = std::variant<TileBatch<uint8_t>, TileBatch<uint16_t>, TileBatch<uint32_t>>;

// The wanted pairs of a band and a block, or nothing. `cells` is the tile's range. In a triangle, a
// tile stands for its reverse too.
template <class Cell>
std::optional<Batch> batch_of(Tile<Cell>& tile, DistanceRange cells, DistanceRange wanted,
                              const StoredPart& part, uint32_t band, uint32_t block,
                              bool is_triangle) {
  const DistanceRange range = overlap(overlap(cells, wanted), {0, kInfinity<Cell> - 1});
  if (range.empty()) return std::nullopt;
  const uint32_t lines = block_size(part.sources, band);
  const Cell least = range.least;
  for (Cell& cell : std::span(tile.cells, cells.least < least ? lines * kBlock : 0)) {
    cell = cell < least ? kInfinity<Cell> : cell;
  }
  const bool is_mirrored = is_triangle && block != band && block < block_count(part.sources);
  return TileBatch<Cell>{
      &tile, part.first + band * kBlock,   part.first + block * kBlock,
      lines, block_size(part.size, block), is_mirrored ? block_size(part.sources, block) : 0,
      range};
}

// Gives each pair of a part that passes a filter once, in any order.
class Cursor {
 public:
  virtual ~Cursor() = default;

  // Whether it gives the pairs up to this distance sooner than their lines would. The answer rests
  // on the arguments and the stored result alone.
  virtual bool beats_lines(const StoredPart& /*part*/, Distance /*most*/) { return true; }
  virtual void start(const StoredPart& part, const PairFilter& filter) = 0;
  // Valid until the next call.
  virtual std::optional<Batch> next() = 0;
  // Pairs outside this range are of no further use. The cursor may still give them.
  virtual void narrow(const DistanceRange& distances) = 0;
};

}  // namespace apsp2
