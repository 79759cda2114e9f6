// Feeds a part's distances to the summaries, a tile at a time.
#pragma once

#include "core/graph/spread_search.h"
#include "core/kernels/min_plus.h"
#include "core/runtime/random.h"
#include "core/tiles/tile_distances.h"

namespace apsp2 {

// An oracle's summaries come from searches from this many vertices of each component.
inline constexpr uint32_t kSampledSources = kBlock;

// Counting value by value beats going cell by cell when a tile holds at most this many.
inline constexpr Distance kFewValues = 12;

template <class Cell>
Bounds value_range(const Tile<Cell>& tile, uint32_t lines) {
  Cell least[kBlock];
  Cell most[kBlock];
  PackingKernels<Cell>::best().column_ranges(tile, lines, least, most);
  Cell low = least[0];
  Cell high = most[0];
  for (uint32_t i = 0; i < kBlock; ++i) {
    low = std::min(low, least[i]);
    high = std::max(high, most[i]);
  }
  return {high, low};
}

// Calls `visit(band, block, tile)` for each stored tile. Lines past the band's sources are zero.
template <class Visit>
void for_each_stored_tile(const StoredGraph& graph, TileReader& reader, const StoredPart& part,
                          Visit visit) {
  // Searches write a few bands side by side, so this is close to the order on disk.
  constexpr uint32_t kBandsTogether = 4;
  Array<uint8_t> bytes;
  const uint32_t bands = block_count(part.sources);
  for (uint32_t first = 0; first < bands; first += kBandsTogether) {
    for (uint32_t block = first; block < block_count(part.size); ++block) {
      graph.poll();
      for (uint32_t band = first; band < std::min({bands, first + kBandsTogether, block + 1});
           ++band) {
        const PackedTile packed = reader.read(part, band, block, bytes);
        with_cell(packed.cell_bytes(), [&]<class Cell>(Cell) {
          Tile<Cell> tile;
          packed.unpack(tile);
          std::fill(tile.line(packed.lines()), tile.line(kBlock), 0);
          visit(band, block, tile);
        });
      }
    }
  }
}

// Some of the part's first `count` vertices, the same ones each time.
inline std::vector<Vertex> sampled_sources(Vertex count) {
  std::vector<Vertex> all(count);
  std::iota(all.begin(), all.end(), 0);
  return Random(0).sample(std::move(all), kSampledSources);
}

// Searches from the sources, and calls `visit(block, tile)` with a line for each of them.
template <class Visit>
void for_each_searched_tile(StoredGraph& graph, const StoredPart& part,
                            std::span<const Vertex> sources, Visit visit) {
  Workers alone(1, [&] { graph.poll(); });
  const SpreadSearch search(graph.load(part), sources, part.limit, alone);
  with_cell(cell_bytes(part.limit), [&]<class Cell>(Cell) {
    Tile<Cell> tile;
    for (uint32_t block = 0; block < block_count(part.size); ++block) {
      graph.poll();
      search.tile_by_source<Cell>(block, part.limit + 1, tile);
      visit(block, tile);
    }
  });
}

}  // namespace apsp2
