// What the summaries share. Where a result asks for samples, they search the stored graph instead.
#pragma once

#include "core/base/random.h"
#include "core/layouts/table/table.h"
#include "core/search/spread_search.h"

namespace apsp2 {

// Counting value by value beats going cell by cell when a tile holds at most this many.
inline bool has_few_values(const DistanceRange& range) {
  return range.most - range.least < 12;
}

// Searches by cost share no work, so a sample has fewer of them.
inline constexpr uint32_t kSampledLines = 32;

// Some of the part's first `count` vertices, the same ones each time.
inline std::vector<Vertex> sampled_sources(Vertex count, uint32_t most = kBlock) {
  std::vector<Vertex> all(count);
  std::iota(all.begin(), all.end(), 0);
  return Random(0).sample(std::move(all), most);
}

// Calls `visit(source, row)` for each of the part's sources, in order.
template <class Visit>
void for_each_row(StoredResult& result, const StoredPart& part, Visit visit) {
  std::vector<Pair> row;
  MemoryClaim claim = result.claim();
  for (Vertex source = part.first; source < part.first + part.sources; ++source) {
    result.poll();
    result.distances().row(source, row);
    // The reader holds it too.
    claim.set(2 * row.size() * sizeof(Pair));
    visit(source, std::span<const Pair>(row));
  }
}

// Whether the part's summaries come from a sample of lines. Those of hops come from tiles.
inline bool samples_lines(const StoredResult& result, const StoredPart& part) {
  return result.samples_summaries() && result.metric().has_costs && part.size > kBlock;
}

// Searches from the sources, and calls `visit(batch)` for each block with a line for each of them.
template <class Visit>
void for_each_searched_tile(StoredGraph& graph, const StoredPart& part,
                            std::span<const Vertex> sources, Direction direction, Visit visit) {
  const MemoryClaim claim = graph.claim(graph.loaded_bytes<Vertex>(part) +
                                        SpreadSearch::memory_bytes(part.size, part.limit, 1));
  Workers alone(1, [&] { graph.poll(); });
  const Graph loaded = graph.load(part);
  const SpreadSearch search(direction == kForward ? loaded : loaded.reversed(), sources, part.limit,
                            alone);
  const auto lines = static_cast<uint32_t>(sources.size());
  with_cell(cell_bytes(part.limit), [&]<class Cell>(Cell) {
    Tile<Cell> tile;
    for (uint32_t block = 0; block < block_count(part.size); ++block) {
      graph.poll();
      search.tile_by_source<Cell>(block, part.limit + 1, tile);
      visit(TileBatch<Cell>{&tile, kNoVertex, part.first + block * kBlock, lines,
                            block_size(part.size, block), 0,
                            overlap(range_of(tile, lines), {0, part.limit})});
    }
  });
}

}  // namespace apsp2
