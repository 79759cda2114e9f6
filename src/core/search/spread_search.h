#pragma once

#include <optional>

#include "core/graph/lane_search.h"

namespace apsp2 {

// As on a road map, where searches from scattered sources gain nothing by sharing a lane search.
bool has_thin_frontiers(const Graph& graph, Distance max_depth, const Workers& workers);

// The distances from up to kBlock sources that are spread over the graph. In a small world they
// share one lane search. On roads and grids their frontiers hardly ever coincide, and a plain
// search from each is several times faster.
class SpreadSearch {
 public:
  SpreadSearch(const Graph& graph, std::span<const Vertex> sources, Distance max_depth,
               Workers& workers);

  static uint64_t memory_bytes(Vertex vertices, Distance depth, unsigned threads,
                               uint32_t sources = kBlock);

  bool shares_one_search() const { return lanes_.has_value(); }

  // From the source with this index, or kUnreachable.
  Distance distance(size_t index, Vertex v) const {
    if (lanes_) return lanes_->distance(index, v);
    return rows_[index][v] == kUnseen ? kUnreachable : rows_[index][v];
  }

  // A line per source, and a column per vertex of `block`.
  template <class Cell>
  void tile_by_source(uint32_t block, Cell unseen, Tile<Cell>& out) const {
    if (lanes_) return lanes_->tile_by_source(0, block, unseen, out);
    for (size_t line = 0; line < rows_.size(); ++line) {
      const uint16_t* cells = rows_[line].data() + size_t{block} * kBlock;
      std::transform(cells, cells + kBlock, out.line(line),
                     [unseen](uint16_t cell) -> Cell { return cell == kUnseen ? unseen : cell; });
    }
    std::fill(out.line(rows_.size()), out.line(kBlock), unseen);
  }

  // The same tile with a line per vertex.
  template <class Cell>
  void tile_by_vertex(uint32_t block, Cell unseen, Tile<Cell>& out) const {
    if (lanes_) return lanes_->tile_by_vertex(0, block, unseen, out);
    Tile<Cell> by_source;
    tile_by_source(block, unseen, by_source);
    PackingKernels<Cell>::best().transpose(by_source, out);
  }

 private:
  static constexpr uint16_t kUnseen = kInfinity<uint16_t>;

  Workers alone_;
  std::optional<LaneSearch> lanes_;
  std::vector<Array<uint16_t>> rows_;
};

}  // namespace apsp2
