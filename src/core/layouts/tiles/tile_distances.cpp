// Answers from cached tiles, which stay packed.
#include "core/layouts/tiles/tile_streams.h"

namespace apsp2 {
namespace {

class TileDistances final : public StoredHops<TileDistances> {
 public:
  explicit TileDistances(StoredGraph& graph)
      : StoredHops(graph), reader_(graph, 4), tiles_(graph.cache(), kUsualTileBytes) {}

  Distance in_part(const StoredPart& part, Vertex source, Vertex target) {
    const Vertex line = has_whole_bands(part) ? source : std::min(source, target);
    const Vertex column = source + target - line;
    return tile_of(part, line, column).cell(line % kBlock, column % kBlock);
  }

  // In a triangle, targets before the source are a column of their tile.
  uint32_t read_cells(const StoredPart& part, Vertex from, Vertex to,
                      std::span<Distance, kBlock> out) {
    const bool is_column = to < from && !has_whole_bands(part);
    const Vertex end = std::min(to / kBlock * kBlock + kBlock, is_column ? from : part.size);
    const std::span<Distance> cells = out.first(end - to);
    if (is_column) {
      tile_of(part, end - 1, from).read_column(to % kBlock, from % kBlock, cells);
    } else {
      tile_of(part, from, to).read_line(from % kBlock, to % kBlock, cells);
    }
    return cells.size();
  }

 private:
  static constexpr size_t kUsualTileBytes = 1536;

  // A piece holds the PackedTile, and then its bytes.
  const PackedTile& tile_of(const StoredPart& part, Vertex line, Vertex column) {
    const uint32_t band = line / kBlock;
    const uint32_t block = column / kBlock;
    const auto load = [&] {
      Piece piece;
      const PackedTile tile = reader_.read(part, band, block, [&](size_t count) {
        piece = Piece(sizeof(PackedTile) + count);
        return piece.bytes.get() + sizeof(PackedTile);
      });
      new (piece.bytes.get()) PackedTile(tile);
      return piece;
    };
    tiles_.release();
    return *reinterpret_cast<const PackedTile*>(
        tiles_.get(tile_entry(part, band, block), block_size(part.sources, band), load));
  }

  TileReader reader_;
  Shelf tiles_;
};

}  // namespace

std::unique_ptr<Distances> tile_distances(StoredGraph& graph) {
  return std::make_unique<TileDistances>(graph);
}

}  // namespace apsp2
