// Makes a tile by two min-plus products. The gates of a block's vertices, times the table, give a
// panel of their distances to every pivot. The gates of each block before it, times the panel, give
// a tile, in which the local pairs are then set. With direction the panel is that of the sources,
// since the table is stored by rows, and each tile is turned.
#include "core/kernels/packing.h"
#include "core/layouts/gates/gate_reader.h"

namespace apsp2 {
namespace {

template <class Cell>
class TileMaker {
 public:
  explicit TileMaker(GateReader& reader) : reader_(reader) {}

  void select(const StoredPart& part, uint32_t block, const StoredGraph& graph) {
    const TableShape shape = reader_.shape();
    panel_.resize(shape.lines);
    reader_.release_lists();
    const GateLists<Cell> gates = reader_.gates<Cell>(kSource, block);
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
    kernels_.spread(reader_.gates<Cell>(kSource, band), lines, panel(), tile_);
    const auto set = [&](uint32_t line, Vertex target, Cell distance) {
      tile_.line(line)[target % kBlock] = distance;
      if (band == block) tile_.line(target % kBlock)[line] = distance;
    };
    reader_.for_each_local_pair(kernels_, start_of(band, lines), start_of(block, kBlock), set);
    for (uint32_t line = 0; band == block && line < lines; ++line) set(line, line, 0);
    return tile_;
  }

  // A line per source of the selected `band`, and a column per vertex of `block`.
  Tile<Cell>& make_directed(const StoredPart& part, uint32_t band, uint32_t block) {
    const uint32_t lines = block_size(part.sources, band);
    const uint32_t columns = block_size(part.size, block);
    reader_.release_lists();
    Tile<Cell> by_target;
    kernels_.spread(reader_.gates<Cell>(kTarget, block), columns, panel(), by_target);
    for (uint32_t unused = columns; unused < kBlock; ++unused) {
      std::copy_n(by_target.line(0), kBlock, by_target.line(unused));
    }
    PackingKernels<Cell>::best().transpose(by_target, tile_);
    const auto set = [&](uint32_t line, Vertex target, Cell distance) {
      tile_.line(line)[target % kBlock] = distance;
    };
    reader_.for_each_local_pair(kernels_, start_of(band, lines), start_of(block, kBlock), set);
    for (uint32_t line = 0; band == block && line < lines; ++line) set(line, line, 0);
    return tile_;
  }

 private:
  static Stretch start_of(uint32_t block, uint32_t count) {
    return {block * kBlock, block * kBlock + count};
  }
  const Cell* panel() const { return reinterpret_cast<const Cell*>(panel_.data()); }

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
    if (inner_ == 0) maker.select(part_, outer_, graph_);
    const bool is_triangle = !reader_.is_directed();
    const uint32_t band = is_triangle ? inner_ : outer_;
    const uint32_t block = is_triangle ? outer_ : inner_;
    const uint32_t lines = block_size(part_.sources, band);
    Tile<Cell>& tile =
        is_triangle ? maker.make(band, lines, block) : maker.make_directed(part_, band, block);
    return batch_of(tile, range_of(tile, lines), wanted_, part_, band, block, is_triangle);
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
    inner_ = 0;
    outer_ = part.sources == 0 || wanted_.empty() ? outer_count() : 0;
  }

  std::optional<Batch> next() override {
    while (outer_ < outer_count()) {
      graph_.poll();
      if (!share_.takes(outer_)) {
        ++outer_;
        continue;
      }
      reader_.select(part_);
      panel_claim_.set(reader_.shape().lines * kTileCells * cell_bytes(part_.limit));
      std::optional<Batch> batch =
          with_cell(cell_bytes(part_.limit), [&]<class Cell>(Cell) { return make<Cell>(); });
      if (++inner_ == inner_count()) {
        inner_ = 0;
        ++outer_;
      }
      if (batch) return batch;
    }
    return std::nullopt;
  }

  void narrow(const DistanceRange& distances) override { wanted_ = overlap(wanted_, distances); }

 private:
  uint32_t outer_count() const {
    return block_count(reader_.is_directed() ? part_.sources : part_.size);
  }
  uint32_t inner_count() const {
    return reader_.is_directed() ? block_count(part_.size)
                                 : std::min(outer_ + 1, block_count(part_.sources));
  }

  StoredGraph& graph_;
  GateReader reader_;
  MemoryClaim panel_claim_;
  StoredPart part_{};
  DistanceRange wanted_;
  Share share_;
  uint32_t outer_ = 0;  // The block that has the panel.
  uint32_t inner_ = 0;
  std::tuple<TileMaker<uint8_t>, TileMaker<uint16_t>, TileMaker<uint32_t>> makers_;
};

}  // namespace

std::unique_ptr<Cursor> gate_cursor(StoredGraph& graph) {
  return std::make_unique<GateCursor>(graph);
}

}  // namespace apsp2
