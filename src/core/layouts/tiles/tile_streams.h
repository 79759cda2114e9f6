// Where a part's tiles lie in the streams, and the way in and out.
#pragma once

#include "core/layouts/layout.h"
#include "core/layouts/tiles/packed_tile.h"

namespace apsp2 {

// The least and the greatest cell of each tile. Format 1 has none.
inline constexpr Stream kTileRanges{16};

// StoredPart::layout_word, where the arcs have a direction.
inline constexpr uint32_t kWholeBands = 1;

// Without direction, one triangle of the tiles stands for the other.
inline bool has_whole_bands(const StoredPart& part) {
  return part.layout_word == kWholeBands;
}

// A band has a tile for each block from this one on.
inline uint32_t first_block(const StoredPart& part, uint32_t band) {
  return has_whole_bands(part) ? 0 : band;
}

inline uint64_t tile_entry(const StoredPart& part, uint64_t band, uint64_t block) {
  const uint64_t left_out = has_whole_bands(part) ? 0 : band * (band + 1) / 2;
  return part.start + band * block_count(part.size) - left_out + block;
}

inline uint64_t tile_count(const StoredPart& part) {
  const uint32_t bands = block_count(part.sources);
  return tile_entry(part, bands, first_block(part, bands)) - part.start;
}

// In a small world a column's minimum is noise, and taking it out would widen the lines.
constexpr bool packs_with_reference(const Part& part) {
  return part.diameter_bound > 24 && part.sources > 4;
}

// A line per source of `band` and a column per vertex of `block`. The tile is used up. Thread-safe.
template <class Cell>
void put_tile(ResultWriter& writer, const Part& part, const StoredPart& stored, uint32_t band,
              uint32_t block, Tile<Cell>& tile) {
  uint8_t bytes[max_packed_bytes(kBlock + 1, sizeof(Cell), 8 * sizeof(Cell))];
  const Packed packed = pack_tile(tile, block_size(part.sources, band),
                                  block_size(part.size, block), packs_with_reference(part), bytes);
  writer.put_entry(tile_entry(stored, band, block), {bytes, packed.bytes}, packed.bytes);
  writer.stream(kTileRanges).put(tile_entry(stored, band, block), packed.range);
}

// The size of a part's tiles: at most, and from a trial, with a margin. `roughness` is how much
// worse the values pack than distances do: 0 if they are exact, 1 for good estimates.
uint64_t most_tile_bytes(const StoredPart& part);
uint64_t likely_tile_bytes(const Graph& graph, const Part& part, const StoredPart& stored,
                           double roughness, Workers& workers);

// Fetches packed tiles one by one.
class TileReader {
 public:
  TileReader(StoredGraph& graph, size_t most_chunks)
      : directory_(graph.open(Stream::kDirectory)),
        tiles_(graph.open(Stream::kDistances, most_chunks)) {}

  // The tile points into the bytes that `make_room(count)` gives.
  template <class MakeRoom>
  PackedTile read(const StoredPart& part, uint32_t band, uint32_t block, MakeRoom make_room) {
    const auto entry = directory_.record<DirectoryEntry>(tile_entry(part, band, block));
    require_intact(entry.size <= kMaxPackedTileBytes, "a tile is too large");
    uint8_t* bytes = make_room(entry.size);
    tiles_.read(entry.offset, bytes, entry.size);
    return {{bytes, entry.size}, block_size(part.sources, band)};
  }

 private:
  StreamReader directory_;
  StreamReader tiles_;
};

std::unique_ptr<Distances> tile_distances(StoredGraph& graph);
std::unique_ptr<Cursor> tile_cursor(StoredGraph& graph);

}  // namespace apsp2
