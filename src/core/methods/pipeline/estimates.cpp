#include "core/methods/pipeline/estimates.h"

#include "core/base/errors.h"

namespace apsp2 {

template <class Cell>
Estimates<Cell>::Estimates(Graph graph, uint64_t memory_limit)
    : graph_(std::move(graph)),
      memory_limit_(memory_limit),
      row_of_(graph_.size(), kNoVertex),
      panels_(block_count(graph_.size())) {
  links_.starts.assign(size_t{graph_.size()} + 1, 0);
}

template <class Cell>
void Estimates<Cell>::add_rows(std::span<const Vertex> vertices, Workers& workers) {
  const uint32_t old_count = row_count_;
  // The passes take their owners in this order, and then read whole tiles.
  std::vector<Vertex> sorted(vertices.begin(), vertices.end());
  std::ranges::sort(sorted);
  for (const Vertex v : sorted) {
    if (!has_row(v)) row_of_[v] = row_count_++;
  }
  if (row_count_ == old_count) return;

  const uint64_t bytes = uint64_t{block_count(row_count_)} * panels_.size() * sizeof(Tile<Cell>);
  if (bytes > memory_limit_) throw OverMemoryLimit(bytes);
  const size_t added = block_count(row_count_) - block_count(old_count);
  Tile<Cell>* tiles = storage_.emplace_back(added * panels_.size()).data();
  workers.for_each(added == 0 ? 0 : panels_.size(), [&](size_t block, unsigned) {
    for (Tile<Cell>& tile : std::span(tiles + block * added, added)) {
      std::ranges::fill(tile.cells, kInfinity<Cell>);
      panels_[block].push_back(&tile);
    }
  });
  for (const Vertex v : vertices) cell(row_of_[v], v) = 0;
  add_links(workers, [&](Vertex v, auto add) {
    if (has_row(v)) add(v, 0);
  });
}

template <class Cell>
void Estimates<Cell>::lower_rows(std::span<const Vertex> owners, uint32_t block,
                                 const Tile<Cell>& tile, std::vector<FallenLine>* fallen) const {
  const auto& kernels = MinPlusKernels<Cell>::best();
  for (const Vertex owner : owners) prefetch_lines(line(row_of_[owner], block), kBlock);
  for (size_t i = 0; i < owners.size(); ++i) {
    const uint32_t row = row_of_[owners[i]];
    const CellMarks cells = kernels.lower_line(line(row, block), tile.line(i));
    if (fallen != nullptr && cells.any()) fallen->push_back({row, cells});
  }
}

#define APSP2_INSTANTIATE(Cell) template class Estimates<Cell>;
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)

}  // namespace apsp2
