// Tiles: each part's pairs, as far as its sources reach. Without direction, one triangle of them.
#include "core/graph/lane_search.h"
#include "core/layouts/tiles/tile_order.h"
#include "core/layouts/tiles/tile_streams.h"

namespace apsp2 {
namespace {

constexpr StreamSpec kTileStreams[] = {{Stream::kDirectory, true, sizeof(DirectoryEntry)},
                                       {Stream::kDistances, true},
                                       {kTileRanges, false, sizeof(DistanceRange)}};

// The mean size of an exact tile, over a few whole bands.
template <class Cell>
uint64_t mean_tile_bytes(const Graph& graph, const Part& part, Distance limit, Workers& workers) {
  constexpr uint32_t kBands = 6;
  const uint32_t blocks = block_count(part.size);
  std::atomic<uint64_t> bytes = 0;
  workers.for_each(kBands, [&](size_t index, unsigned) {
    std::vector<Vertex> sources(kBlock);
    std::iota(sources.begin(), sources.end(),
              part.sources / kBlock * (2 * index + 1) / (2 * kBands) * kBlock);
    LaneSearch search(graph, kBlock, workers);
    search.run(sources, limit);
    Tile<Cell> tile;
    std::vector<uint8_t> packed(kMaxPackedTileBytes);
    for (uint32_t block = 0; block < blocks; ++block) {
      workers.poll();
      search.tile_by_source<Cell>(0, block, limit + 1, tile);
      bytes += pack_tile(tile, kBlock, block_size(part.size, block), packs_with_reference(part),
                         packed.data())
                   .bytes;
    }
  });
  return bytes / (kBands * blocks);
}

struct TileLayout final : Layout {
  uint32_t tag() const override { return 0; }
  std::span<const StreamSpec> streams() const override { return kTileStreams; }
  LayoutTraits traits() const override {
    return {.takes = kAllHops, .reading = Reading::kTiles, .is_exact = false};
  }
  Order order() const override { return order_for_tiles; }
  uint64_t extent(const StoredPart& part) const override { return tile_count(part); }
  bool accepts(const StoredPart&) const override { return true; }
  std::unique_ptr<Distances> open_distances(StoredGraph& graph) const override {
    return tile_distances(graph);
  }
  std::unique_ptr<Cursor> open_cursor(StoredGraph& graph) const override {
    return tile_cursor(graph);
  }
};

constexpr TileLayout kTileLayoutInstance;

}  // namespace

extern const Layout* const kTileLayout = &kTileLayoutInstance;

uint64_t most_tile_bytes(const StoredPart& part) {
  const uint32_t bands = block_count(part.sources);
  const auto tile_bytes = [&](uint32_t lines) {
    return max_packed_bytes(lines + 1, cell_bytes(2 * uint64_t{part.limit} + 1),
                            std::bit_width(part.limit + 1));
  };
  if (bands == 0) return 0;
  const uint64_t in_last_band = block_count(part.size) - first_block(part, bands - 1);
  return (tile_count(part) - in_last_band) * tile_bytes(kBlock) +
         in_last_band * tile_bytes(block_size(part.sources, bands - 1));
}

uint64_t likely_tile_bytes(const Graph& graph, const Part& part, const StoredPart& stored,
                           double roughness, Workers& workers) {
  const uint64_t most = most_tile_bytes(stored);
  if (part.sources <= 8 * kBlock || part.size > kLargestTriedPart) return most;
  const uint64_t exact = with_cell(cell_bytes(stored.limit), [&]<class Cell>(Cell) {
    return mean_tile_bytes<Cell>(graph, part, stored.limit, workers);
  });
  // Estimates are rougher than distances, which costs most where distances are smoothest.
  const double extra_bits = std::max(0.1, roughness * (packs_with_reference(part) ? 1.25 : 0.5));
  const auto margin = static_cast<uint64_t>(extra_bits * kTileCells / 8);
  return std::min(most, tile_count(stored) * (exact * 3 / 2 + margin));
}

}  // namespace apsp2
