#include "core/analysis/histogram.h"

#include "core/analysis/tile_walk.h"
#include "core/kernels/counting.h"
#include "core/store/list_distances.h"

namespace apsp2 {
namespace {

// The first `twice` columns count double, as their pairs also stand in the other direction.
template <class Cell>
void count_tile(const Tile<Cell>& tile, uint32_t lines, uint32_t columns, uint32_t twice,
                std::span<uint64_t> counts) {
  const Bounds range = value_range(tile, lines);
  if (range.upper - range.lower < kFewValues) {
    for (uint64_t value = range.lower; value <= range.upper && value < counts.size(); ++value) {
      Cell found[kBlock];
      CountingKernels<Cell>::best().count_equal(tile, lines, value, found);
      counts[value] +=
          std::accumulate(found, found + columns, 0U) + std::accumulate(found, found + twice, 0U);
    }
    return;
  }
  for (uint32_t line = 0; line < lines; ++line) {
    for (uint32_t column = 0; column < columns; ++column) {
      const Cell value = tile.line(line)[column];
      if (value < counts.size()) counts[value] += column < twice ? 2 : 1;
    }
  }
}

void count_stored(StoredGraph& graph, TileReader& reader, const StoredPart& part,
                  std::span<uint64_t> counts) {
  for_each_stored_tile(graph, reader, part, [&](uint32_t band, uint32_t block, const auto& tile) {
    const bool mirrored = block != band && block < block_count(part.sources);
    count_tile(tile, block_size(part.sources, band), block_size(part.size, block),
               mirrored ? block_size(part.sources, block) : 0, counts);
  });
}

void count_lists(StoredGraph& graph, ListDistances& lists, const StoredPart& part,
                 std::span<uint64_t> counts) {
  std::vector<Reached> row;
  for (Vertex source = part.first; source < part.first + part.sources; ++source) {
    graph.poll();
    lists.row(source, row);
    for (const Reached& target : row) {
      if (target.distance < counts.size()) ++counts[target.distance];
    }
  }
}

void count_sampled(StoredGraph& graph, const StoredPart& part, std::span<uint64_t> counts) {
  const std::vector<Vertex> sources = sampled_sources(part.sources);
  std::vector<uint64_t> sampled(counts.size());
  for_each_searched_tile(graph, part, sources, [&](uint32_t block, const auto& tile) {
    count_tile(tile, sources.size(), block_size(part.size, block), 0, sampled);
  });
  // Rounding the running total keeps the sum of the counts right.
  uint64_t seen = 0;
  uint64_t reported = 0;
  for (size_t distance = 0; distance < counts.size(); ++distance) {
    seen += sampled[distance];
    const uint64_t whole = seen / sources.size() * part.sources;
    const uint64_t total = whole + seen % sources.size() * part.sources / sources.size();
    counts[distance] += total - std::exchange(reported, total);
  }
}

}  // namespace

std::vector<uint64_t> histogram(StoredGraph& graph) {
  const Layout layout = graph.manifest().layout;
  TileReader tiles(graph, 1024);
  ListDistances lists(graph);
  std::vector<uint64_t> all;
  graph.for_each_part([&](const StoredPart& part) {
    if (part.sources == 0) return;
    if (all.size() <= part.limit) all.resize(part.limit + 1);
    const auto counts = std::span(all).first(part.limit + 1);
    if (layout == Layout::kTiles) count_stored(graph, tiles, part, counts);
    if (layout == Layout::kLists) count_lists(graph, lists, part, counts);
    if (layout == Layout::kLandmarks) count_sampled(graph, part, counts);
  });
  return all;
}

}  // namespace apsp2
