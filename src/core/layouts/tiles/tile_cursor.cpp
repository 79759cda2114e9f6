// Goes through the tiles, and skips those whose stored range misses the filter's. A tile of a
// triangle is read once and stands for both directions.
#include "core/layouts/tiles/tile_streams.h"

namespace apsp2 {
namespace {

class TileCursor final : public Cursor {
 public:
  explicit TileCursor(StoredGraph& graph)
      : graph_(graph), reader_(graph, 1024), ranges_(graph.open(kTileRanges, 512)) {}

  void start(const StoredPart& part, const PairFilter& filter) override {
    part_ = part;
    wanted_ = overlap(filter.distances, {0, part.limit});
    bands_.clear();
    for (uint32_t band = 0; band < block_count(part.sources); ++band) {
      if (filter.share.takes(band)) bands_.push_back(band);
    }
    step_ = 0;
  }

  std::optional<Batch> next() override {
    // Searches write a few bands side by side, so this is close to the order on disk.
    constexpr uint64_t kTogether = 4;
    const uint32_t blocks = block_count(part_.size);
    while (step_ < divide_up<uint64_t>(bands_.size(), kTogether) * kTogether * blocks) {
      const uint64_t step = step_++;
      const uint64_t index = step / kTogether / blocks * kTogether + step % kTogether;
      const uint32_t block = step / kTogether % blocks;
      if (index >= bands_.size() || block < first_block(part_, bands_[index])) continue;
      graph_.poll();
      if (std::optional<Batch> batch = read(bands_[index], block)) return batch;
    }
    return std::nullopt;
  }

  void narrow(const DistanceRange& distances) override { wanted_ = overlap(wanted_, distances); }

 private:
  std::optional<Batch> read(uint32_t band, uint32_t block) {
    std::optional<DistanceRange> stored;
    if (ranges_.size() > 0) stored = ranges_.record<DistanceRange>(tile_entry(part_, band, block));
    if (stored && overlap(*stored, wanted_).empty()) return std::nullopt;
    const PackedTile packed = reader_.read(part_, band, block, [&](size_t count) {
      bytes_.resize(count);
      return bytes_.data();
    });
    return with_cell(packed.cell_bytes(), [&]<class Cell>(Cell) {
      auto& tile = std::get<Tile<Cell>>(tiles_);
      packed.unpack(tile);
      return batch_of(tile, stored ? *stored : range_of(tile, packed.lines()), wanted_, part_, band,
                      block, !has_whole_bands(part_));
    });
  }

  StoredGraph& graph_;
  TileReader reader_;
  StreamReader ranges_;
  StoredPart part_{};
  DistanceRange wanted_;
  std::vector<uint32_t> bands_;
  uint64_t step_ = 0;
  Array<uint8_t> bytes_;
  std::tuple<Tile<uint8_t>, Tile<uint16_t>, Tile<uint32_t>> tiles_;
};

}  // namespace

std::unique_ptr<Cursor> tile_cursor(StoredGraph& graph) {
  return std::make_unique<TileCursor>(graph);
}

}  // namespace apsp2
