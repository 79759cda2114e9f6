// Forecasts what the stages hold at once, from a trial of `sampling` where that is cheap.
#include "core/methods/pipeline/memory.h"

#include <bit>
#include <cmath>

#include "core/graph/lane_search.h"
#include "core/methods/exact/exact.h"
#include "core/methods/pipeline/row_updates.h"
#include "core/methods/pipeline/sampling.h"

namespace apsp2 {
namespace {

uint64_t padded(uint64_t vertices) {
  return divide_up<uint64_t>(vertices, kBlock) * kBlock;
}

uint64_t row_bytes(const Part& part) {
  return padded(part.size) * cell_bytes(estimate_bound(part.diameter_bound));
}

// The most pairs that edges and the ball join can give the sources of one band.
uint64_t most_explicit_pairs(const Graph& graph, const Level& level, const Workers& workers) {
  const Lists<Reached> balls = all_balls(graph, level, workers);
  std::vector<uint32_t> cluster_size(graph.size());
  for (const Reached& member : balls.items) ++cluster_size[member.vertex];
  std::vector<uint64_t> across_edges(graph.size());
  for (Vertex x = 0; x < graph.size(); ++x) {
    workers.poll_at(x);
    for (const Vertex y : graph.neighbors(x)) across_edges[x] += cluster_size[y];
  }
  std::vector<uint64_t> by_band(block_count(graph.size()));
  for (Vertex s = 0; s < graph.size(); ++s) {
    uint64_t pairs = 1;
    for (const Reached& x : balls[s]) pairs += across_edges[x.vertex];
    by_band[s / kBlock] += std::min<uint64_t>(pairs, graph.size());
  }
  return std::ranges::max(by_band);
}

// The arcs that the passes keep, apart from those to pivots.
uint64_t arcs_off_pivots(const Graph& graph, const Hierarchy& levels) {
  uint64_t arcs = 0;
  for (const Level& level : levels) {
    for (Vertex v = 0; v < graph.size(); ++v) arcs += level.radius[v] < 2 ? 0 : 2 * graph.degree(v);
  }
  return arcs;
}

}  // namespace

uint64_t pipeline_memory(const PlannedPart& planned, const Settings& settings, unsigned threads) {
  const Part& part = planned.part;
  const Graph& graph = planned.graph;
  Workers& workers = planned.workers;
  const uint64_t n = part.size;
  const auto sample = static_cast<uint64_t>(static_cast<double>(n) / settings.spacing.front());
  uint64_t rows = 3 * sample;
  uint64_t links = std::min(n * settings.nearest_pivots, graph.arc_count() + 4 * n) + 4 * n;
  uint64_t explicit_pairs = std::min(kBlock * n, graph.arc_count());
  uint64_t pass_arcs = std::min(4 * graph.arc_count(), n * settings.tau);
  if (!planned.request.skips_trials && n > kLargestSingleThreadPart && n <= kLargestTriedPart) {
    Random random(planned.request.seed);
    const Hierarchy levels = sampling(graph, settings, random, workers);
    rows = levels.front().pivots.size();
    links = levels.front().nearest.items.size() + 4 * n;
    pass_arcs = arcs_off_pivots(graph, levels);
    if (settings.exact_rows) explicit_pairs = most_explicit_pairs(graph, levels.front(), workers);
  }
  uint64_t bytes = 0;
  if (!settings.exact_rows) {
    // Dominators, landmarks and the light subgraph's own pivots have rows; so may sparse vertices.
    rows += sample / 2 + 4 * dominated_degree(n, std::sqrt(n));
    if (estimate_bound(part.diameter_bound) > settings.close_radius) rows = n;
    links += n * 2 * std::bit_width(n);
    const uint64_t extra_rows = std::min<uint64_t>(kRowsPerWave, padded(n)) + 2 * kBlock * threads;
    pass_arcs += 64 * n;
    bytes = extra_rows * row_bytes(part) + 2 * graph.arc_count() * sizeof(Vertex) +
            pass_arcs * sizeof(Link) + std::min(rows, n) * n / kCellsPerOffer * 36 +
            kRowsPerWave * n / 2;
  }
  rows = std::min(rows, n);
  // A pair stands in two arrays, which both grow by doubling.
  constexpr uint64_t kBytesPerPair = 32;
  const uint64_t per_vertex = 160 + 4 * settings.nearest_pivots;
  return bytes + padded(rows) * row_bytes(part) + links * (2 * sizeof(Link) + sizeof(Vertex)) +
         n * per_vertex + threads * explicit_pairs * kBytesPerPair +
         std::max(search_memory(part, rows, part.diameter_bound, threads),
                  threads * LaneSearch::memory_bytes(part.size, kBlock, kAlwaysExact));
}

uint64_t least_pipeline_memory(const Part& part, const Settings& settings) {
  return static_cast<uint64_t>(part.size / settings.spacing.front()) * row_bytes(part);
}

}  // namespace apsp2
