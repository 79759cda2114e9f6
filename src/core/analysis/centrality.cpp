#include "core/analysis/centrality.h"

#include <cmath>

#include "core/analysis/sample.h"
#include "core/kernels/counting.h"

namespace apsp2 {
namespace {

struct BlockTotals {
  double counts[kBlock] = {};
  double sums[kBlock] = {};
  double reciprocals[kBlock] = {};
  double most[kBlock] = {};

  Centrality of(uint32_t i) const { return {counts[i], sums[i], reciprocals[i], most[i]}; }

  template <class Cell>
  void add_lines(const Tile<Cell>& tile, uint32_t columns, const DistanceRange& range) {
    Tile<Cell> transposed;
    PackingKernels<Cell>::best().transpose(tile, transposed);
    add_columns(transposed, columns, range);
  }

  template <class Cell>
  void add_columns(const Tile<Cell>& tile, uint32_t lines, const DistanceRange& range) {
    const auto& kernels = CountingKernels<Cell>::best();
    if (!has_few_values(range)) {
      kernels.sum_columns(tile, lines, range.most, counts, sums, reciprocals, most);
      return;
    }
    for (Distance value = std::max(range.least, 1U); value <= range.most; ++value) {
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

void from_cursor(Cursor& cursor, const StoredPart& part, const CentralityVisitor& visit) {
  std::vector<BlockTotals> totals(block_count(part.sources));
  const auto add = [&](const auto& batch) {
    totals[(batch.first_source - part.first) / kBlock].add_lines(*batch.tile, batch.columns,
                                                                 batch.range);
    if (batch.mirrored_columns == 0) return;
    totals[(batch.first_target - part.first) / kBlock].add_columns(*batch.tile, batch.lines,
                                                                   batch.range);
  };
  cursor.start(part, {});
  while (const std::optional<Batch> batch = cursor.next()) std::visit(add, *batch);
  for (Vertex v = 0; v < part.sources; ++v)
    visit(part.first + v, totals[v / kBlock].of(v % kBlock));
}

void add_pair(Centrality& totals, const ArcKind& kind, const Pair& pair) {
  const Cost cost = cost_in(kind, pair.value);
  totals.reachable += pair.ends[kSource] == pair.ends[kTarget] ? 0 : 1;
  totals.distance_sum += cost;
  totals.harmonic += cost > 0 ? 1 / cost : 0;
  totals.eccentricity = std::max(totals.eccentricity, cost);
}

// Eppstein and Wang: a vertex's distances to a random sample of the others stand for those to all.
Centrality scaled(const Centrality& found, const StoredPart& part, size_t sampled) {
  const double scale = (part.size - 1.0) / static_cast<double>(std::max<size_t>(sampled, 1));
  return {std::round(found.reachable * scale), found.distance_sum * scale, found.harmonic * scale,
          found.eccentricity};
}

void from_columns(StoredResult& result, const StoredPart& part, const CentralityVisitor& visit) {
  const std::vector<Vertex> sample = sampled_sources(part.size, kSampledLines);
  std::vector<Centrality> totals(part.sources);
  std::vector<Pair> column;
  for (const Vertex target : sample) {
    column.clear();
    result.distances().read(kTarget, part.first + target, {}, column);
    for (const Pair& pair : column) {
      add_pair(totals.at(pair.ends[kSource] - part.first), result.metric(), pair);
    }
  }
  for (Vertex v = 0; v < part.sources; ++v) {
    visit(part.first + v, scaled(totals[v], part, sample.size() - std::ranges::count(sample, v)));
  }
}

void from_sample(StoredGraph& graph, const StoredPart& part, const CentralityVisitor& visit) {
  const std::vector<Vertex> sample = sampled_sources(part.size);
  std::vector<bool> is_in_sample(part.size);
  for (const Vertex v : sample) is_in_sample[v] = true;
  for_each_searched_tile(graph, part, sample, kBackward, [&](const auto& batch) {
    const uint32_t block = (batch.first_target - part.first) / kBlock;
    if (block >= block_count(part.sources)) return;
    BlockTotals totals;
    totals.add_columns(*batch.tile, batch.lines, batch.range);
    for (uint32_t i = 0; i < block_size(part.sources, block); ++i) {
      const Vertex v = block * kBlock + i;
      visit(part.first + v, scaled(totals.of(i), part, sample.size() - (is_in_sample[v] ? 1 : 0)));
    }
  });
}

}  // namespace

Centrality centrality_of(const ArcKind& kind, std::span<const Pair> row) {
  Centrality totals{};
  for (const Pair& pair : row) add_pair(totals, kind, pair);
  return totals;
}

void centrality(StoredResult& result, const CentralityVisitor& visit) {
  const std::unique_ptr<Cursor> cursor = result.open_cursor();
  result.for_each_part([&](const StoredPart& part) {
    if (part.sources == 0) return;
    if (result.samples_summaries() && !result.metric().has_costs) {
      return from_sample(result, part, visit);
    }
    const MemoryClaim claim = result.claim(part.size * sizeof(Centrality));
    if (samples_lines(result, part)) return from_columns(result, part, visit);
    if (cursor && cursor->beats_lines(part, part.limit)) return from_cursor(*cursor, part, visit);
    for_each_row(result, part, [&](Vertex source, std::span<const Pair> row) {
      visit(source, centrality_of(result.metric(), row));
    });
  });
}

}  // namespace apsp2
