// Makes a tile by two min-plus products. The gates of a block's vertices, times the table, give a
// panel of their distances to every pivot. The gates of each block before it, times the panel, give
// a tile, in which the local pairs are then set.
#include "core/kernels/packing.h"
#include "core/layouts/gates/gate_reader.h"

namespace apsp2 {
namespace {

template <class Cell>
class TileMaker {
 public:
  explicit TileMaker(GateReader& reader) : reader_(reader) {}

  void select_targets(const StoredPart& part, uint32_t block, const StoredGraph& graph) {
    const TableShape shape = reader_.shape();
    panel_.resize(shape.lines);
    reader_.release_lists();
    const GateLists<Cell> gates = reader_.gates<Cell>(block);
    for (uint32_t column = 0; column < kBlock; ++column) {
      graph.poll();
      // Unused columns repeat the last one, so that they widen no range.
      if (column < block_size(part.size, block)) reader_.fold(gates[column], folded_);
      for (size_t i = 0; i < shape.lines; ++i) {
        std::copy_n(folded_.cells() + i * kBlock, kBlock, panel_[i].line(column));
      }
    }
    for (Tile<Cell>& square : panel_) {
      tile_ = square;
      PackingKernels<Cell>::best().transpose(tile_, square);
    }
  }

  // A line per source of `band`, and a column per vertex of the selected block.
  Tile<Cell>& make(uint32_t band, uint32_t lines, uint32_t block) {
    reader_.release_lists();
    kernels_.spread(reader_.gates<Cell>(band), lines, reinterpret_cast<const Cell*>(panel_.data()),
                    tile_);
    const auto set = [&](uint32_t line, Vertex target, Cell distance) {
      tile_.line(line)[target % kBlock] = distance;
      if (band == block) tile_.line(target % kBlock)[line] = distance;
    };
    reader_.local_pairs<Cell>(band).for_each(kernels_, 0, lines, block * kBlock, kSameBlock, set);
    for (uint32_t line = 0; band == block && line < lines; ++line) set(line, line, 0);
    return tile_;
  }

 private:
  GateReader& reader_;
  const GateKernels<Cell>& kernels_ = GateKernels<Cell>::best();
  FoldedRow<Cell> folded_;
  Array<Tile<Cell>> panel_;
  Tile<Cell> tile_;
};

class GateCursor final : public Cursor {
  // Clang 14 does not instantiate it if it stands below its caller.
  template <class Cell>
  std::optional<Batch> make() {
    auto& maker = std::get<TileMaker<Cell>>(makers_);
    if (band_ == 0) maker.select_targets(part_, block_, graph_);
    const uint32_t lines = block_size(part_.sources, band_);
    Tile<Cell>& tile = maker.make(band_, lines, block_);
    return batch_of(tile, range_of(tile, lines), wanted_, part_, band_, block_, true);
  }

 public:
  explicit GateCursor(StoredGraph& graph)
      : graph_(graph),
        reader_(graph),
        panel_claim_(graph.claim()),
        makers_(reader_, reader_, reader_) {}

  void start(const StoredPart& part, const PairFilter& filter) override {
    part_ = part;
    wanted_ = overlap(filter.distances, {0, part.limit});
    share_ = filter.share;
    band_ = 0;
    block_ = part.sources == 0 || wanted_.empty() ? block_count(part.size) : 0;
  }

  std::optional<Batch> next() override {
    while (block_ < block_count(part_.size)) {
      graph_.poll();
      if (!share_.takes(block_)) {
        ++block_;
        continue;
      }
      reader_.select(part_);
      panel_claim_.set(reader_.shape().lines * kTileCells * cell_bytes(part_.limit));
      std::optional<Batch> batch =
          with_cell(cell_bytes(part_.limit), [&]<class Cell>(Cell) { return make<Cell>(); });
      if (++band_ == std::min(block_ + 1, block_count(part_.sources))) {
        band_ = 0;
        ++block_;
      }
      if (batch) return batch;
    }
    return std::nullopt;
  }

  void narrow(const DistanceRange& distances) override { wanted_ = overlap(wanted_, distances); }

 private:
  StoredGraph& graph_;
  GateReader reader_;
  MemoryClaim panel_claim_;
  StoredPart part_{};
  DistanceRange wanted_;
  Share share_;
  uint32_t band_ = 0;
  uint32_t block_ = 0;
  std::tuple<TileMaker<uint8_t>, TileMaker<uint16_t>, TileMaker<uint32_t>> makers_;
};

}  // namespace

std::unique_ptr<Cursor> gate_cursor(StoredGraph& graph) {
  return std::make_unique<GateCursor>(graph);
}

}  // namespace apsp2
