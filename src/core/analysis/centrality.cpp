#include "core/analysis/centrality.h"

#include <cmath>

#include "core/analysis/tile_walk.h"
#include "core/kernels/counting.h"
#include "core/store/list_distances.h"

namespace apsp2 {
namespace {

struct BlockTotals {
  double counts[kBlock] = {};
  double sums[kBlock] = {};
  double reciprocals[kBlock] = {};
  double most[kBlock] = {};

  Centrality of(uint32_t i) const { return {counts[i], sums[i], reciprocals[i], most[i]}; }

  template <class Cell>
  void add_columns(const Tile<Cell>& tile, uint32_t lines, const Bounds& range, Distance limit) {
    const auto& kernels = CountingKernels<Cell>::best();
    if (range.upper - range.lower >= kFewValues) {
      kernels.sum_columns(tile, lines, limit, counts, sums, reciprocals, most);
      return;
    }
    for (Distance value = std::max(range.lower, 1U); value <= std::min(range.upper, limit);
         ++value) {
      Cell found[kBlock];
      kernels.count_equal(tile, lines, value, found);
      const double distance = value;
      const double reciprocal = 1 / distance;
      for (uint32_t i = 0; i < kBlock; ++i) {
        const double count = static_cast<int32_t>(found[i]);
        counts[i] += count;
        sums[i] += count * distance;
        reciprocals[i] += count * reciprocal;
        const double present = count > 0 ? distance : 0;
        most[i] = most[i] > present ? most[i] : present;
      }
    }
  }
};

void from_tiles(StoredGraph& graph, TileReader& reader, const StoredPart& part,
                const CentralityVisitor& visit) {
  std::vector<BlockTotals> totals(block_count(part.sources));
  const auto add = [&]<class Cell>(uint32_t band, uint32_t block, const Tile<Cell>& tile) {
    const uint32_t lines = block_size(part.sources, band);
    const Bounds range = value_range(tile, lines);
    Tile<Cell> transposed;
    PackingKernels<Cell>::best().transpose(tile, transposed);
    totals[band].add_columns(transposed, block_size(part.size, block), range, part.limit);
    if (block != band && block < totals.size()) {
      totals[block].add_columns(tile, lines, range, part.limit);
    }
  };
  for_each_stored_tile(graph, reader, part, add);
  for (Vertex v = 0; v < part.sources; ++v)
    visit(part.first + v, totals[v / kBlock].of(v % kBlock));
}

void from_lists(StoredGraph& graph, ListDistances& lists, const StoredPart& part,
                const CentralityVisitor& visit) {
  std::vector<Reached> row;
  for (Vertex source = part.first; source < part.first + part.sources; ++source) {
    graph.poll();
    lists.row(source, row);
    visit(source, centrality_of(row));
  }
}

// Eppstein and Wang: a vertex's distances to a random sample stand for those to all.
void from_sample(StoredGraph& graph, const StoredPart& part, const CentralityVisitor& visit) {
  const std::vector<Vertex> sample = sampled_sources(part.size);
  std::vector<bool> is_sampled(part.size);
  for (const Vertex v : sample) is_sampled[v] = true;
  for_each_searched_tile(graph, part, sample, [&](uint32_t block, const auto& tile) {
    if (block >= block_count(part.sources)) return;
    BlockTotals totals;
    totals.add_columns(tile, sample.size(), value_range(tile, sample.size()), part.limit);
    for (uint32_t i = 0; i < block_size(part.sources, block); ++i) {
      const Vertex v = block * kBlock + i;
      const size_t others = sample.size() - (is_sampled[v] ? 1 : 0);
      const double scale = (part.size - 1.0) / static_cast<double>(std::max<size_t>(others, 1));
      const Centrality found = totals.of(i);
      visit(part.first + v, {std::round(found.reachable * scale), found.distance_sum * scale,
                             found.harmonic * scale, found.eccentricity});
    }
  });
}

}  // namespace

Centrality centrality_of(std::span<const Reached> row) {
  Centrality totals{};
  for (const Reached& target : row) {
    if (target.distance == 0) continue;
    totals.reachable += 1;
    totals.distance_sum += target.distance;
    totals.harmonic += 1.0 / target.distance;
    totals.eccentricity = std::max<double>(totals.eccentricity, target.distance);
  }
  return totals;
}

void centrality(StoredGraph& graph, const CentralityVisitor& visit) {
  const Layout layout = graph.manifest().layout;
  TileReader tiles(graph, 1024);
  ListDistances lists(graph);
  graph.for_each_part([&](const StoredPart& part) {
    if (part.sources == 0) return;
    if (layout == Layout::kTiles) from_tiles(graph, tiles, part, visit);
    if (layout == Layout::kLists) from_lists(graph, lists, part, visit);
    if (layout == Layout::kLandmarks) from_sample(graph, part, visit);
  });
}

}  // namespace apsp2
