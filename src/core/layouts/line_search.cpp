#include "core/layouts/line_search.h"

#include "core/search/graph_search.h"

namespace apsp2 {
namespace {

class SearchingCursor final : public Cursor {
  // Clang 14 does not instantiate it if it stands below its caller.
  template <class Cell>
  std::optional<Batch> make(uint32_t block) {
    auto& tile = std::get<Tile<Cell>>(tiles_);
    const uint32_t lines = block_size(part_.sources, band_);
    search_->tile_by_source<Cell>(block, part_.limit + 1, tile);
    return batch_of(tile, range_of(tile, lines), wanted_, part_, band_, block, is_triangle());
  }

 public:
  explicit SearchingCursor(StoredGraph& graph)
      : graph_(graph), alone_(1, [&graph] { graph.poll(); }), claim_(graph.claim()) {}

  bool beats_lines(const StoredPart& part, Distance most) override {
    // A search from one vertex spends as long on an arc as this does on so many pairs.
    constexpr uint64_t kPairsPerArc = 16;
    return part.size > kBlock && !GraphSearch(graph_).has_small_balls(
                                     part, std::min(most, part.limit), part.size / kPairsPerArc);
  }

  void start(const StoredPart& part, const PairFilter& filter) override {
    search_.reset();
    if (part.first != part_.first || part.size != part_.size) loaded_.reset();
    part_ = part;
    wanted_ = overlap(filter.distances, {0, part.limit});
    share_ = filter.share;
    band_ = 0;
  }

  std::optional<Batch> next() override {
    while (band_ < block_count(part_.sources) && !wanted_.empty()) {
      graph_.poll();
      if (!search_ && share_.takes(band_)) search_band();
      if (!search_ || block_ == block_count(part_.size)) {
        search_.reset();
        ++band_;
        continue;
      }
      std::optional<Batch> batch = with_cell(
          cell_bytes(part_.limit), [&]<class Cell>(Cell) { return make<Cell>(block_++); });
      if (batch) return batch;
    }
    return std::nullopt;
  }

  void narrow(const DistanceRange& distances) override { wanted_ = overlap(wanted_, distances); }

 private:
  bool is_triangle() const { return !graph_.metric().is_directed; }

  void search_band() {
    if (!loaded_) {
      claim_.set(graph_.loaded_bytes<Vertex>(part_) +
                 SpreadSearch::memory_bytes(part_.size, part_.limit, 1));
      loaded_ = graph_.load(part_);
    }
    std::vector<Vertex> sources(block_size(part_.sources, band_));
    std::iota(sources.begin(), sources.end(), band_ * kBlock);
    search_.emplace(*loaded_, sources, wanted_.most, alone_);
    block_ = is_triangle() ? band_ : 0;
  }

  StoredGraph& graph_;
  Workers alone_;
  MemoryClaim claim_;
  StoredPart part_{};
  DistanceRange wanted_;
  Share share_;
  uint32_t band_ = 0;
  uint32_t block_ = 0;
  std::optional<Graph> loaded_;
  std::optional<SpreadSearch> search_;
  std::tuple<Tile<uint8_t>, Tile<uint16_t>, Tile<uint32_t>> tiles_;
};

}  // namespace

void LineSearch::read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) {
  const StoredPart part = graph_.part_at(vertex);
  const auto is_no_source = [&](Vertex position) { return position - part.first >= part.sources; };
  if (range.empty() || (end == kSource && is_no_source(vertex))) return;
  const Direction direction = direction_from(end);
  const size_t first = out.size();
  if (graph_.metric().has_costs) {
    costs_.walk(vertex, direction, std::min(range.most_cost(), graph_.metric().max_cost), costed_);
    append_line(end, vertex, 0, costed_, range, out);
  } else {
    range = overlap(range, {0, part.limit});
    hops_.walk(vertex, direction, range.most, reached_);
    append_line(end, vertex, part.first, reached_, range, out);
  }
  while (out.size() > first && is_no_source(out.back().ends[kSource])) out.pop_back();
}

std::unique_ptr<Cursor> searching_cursor(StoredGraph& graph) {
  return graph.metric().has_costs ? nullptr : std::make_unique<SearchingCursor>(graph);
}

}  // namespace apsp2
