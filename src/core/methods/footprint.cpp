#include "core/methods/footprint.h"

#include <bit>
#include <cmath>

#include "core/graph/spread_search.h"
#include "core/pipeline/pipeline.h"
#include "core/pipeline/row_updates.h"
#include "core/pipeline/sampling.h"
#include "core/tiles/tile_order.h"
#include "core/tiles/tile_writer.h"

namespace apsp2 {
namespace {

// Past this size, sampling and trial searches would be heavy work themselves.
constexpr Vertex kLargestTriedPart = 400'000;

uint64_t padded(uint64_t vertices) {
  return divide_up<uint64_t>(vertices, kBlock) * kBlock;
}

uint64_t row_bytes(const Part& part) {
  return padded(part.size) * cell_bytes(estimate_bound(part.diameter_bound));
}

uint64_t search_memory(const Part& part, uint64_t sources, Distance depth, unsigned threads) {
  const uint32_t lanes = LaneSearch::best_lanes(sources, depth, threads);
  return std::min<uint64_t>(threads, divide_up<uint64_t>(sources, lanes)) *
         LaneSearch::memory_bytes(part.size, lanes, depth);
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

uint64_t pipeline_memory(const Graph& graph, const Part& part, const Request& request, bool try_it,
                         unsigned threads, Workers& workers) {
  const Settings settings = settings_for(request.method, graph);
  const uint64_t n = part.size;
  const auto sample = static_cast<uint64_t>(static_cast<double>(n) / settings.spacing.front());
  uint64_t rows = 3 * sample;
  uint64_t gates = std::min(n * settings.nearest_pivots, graph.arc_count() + 4 * n) + 4 * n;
  uint64_t explicit_pairs = std::min(kBlock * n, graph.arc_count());
  uint64_t pass_arcs = std::min(4 * graph.arc_count(), n * settings.tau);
  if (try_it) {
    Random random(request.seed);
    const Hierarchy levels = sampling(graph, settings, random, workers);
    rows = levels.front().pivots.size();
    gates = levels.front().nearest.items.size() + 4 * n;
    pass_arcs = arcs_off_pivots(graph, levels);
    if (settings.exact_rows) explicit_pairs = most_explicit_pairs(graph, levels.front(), workers);
  }
  uint64_t bytes = 0;
  if (!settings.exact_rows) {
    // Dominators, landmarks and the light subgraph's own pivots have rows; so may sparse vertices.
    rows += sample / 2 + 4 * dominated_degree(n, std::sqrt(n));
    if (estimate_bound(part.diameter_bound) > settings.close_radius) rows = n;
    gates += n * 2 * std::bit_width(n);
    const uint64_t extra_rows = std::min<uint64_t>(kRowsPerWave, padded(n)) + 2 * kBlock * threads;
    pass_arcs += 64 * n;
    bytes = extra_rows * row_bytes(part) + 2 * graph.arc_count() * sizeof(Vertex) +
            pass_arcs * sizeof(Gate);
  }
  rows = std::min(rows, n);
  // A pair stands in two arrays, which both grow by doubling.
  constexpr uint64_t kBytesPerPair = 32;
  const uint64_t per_vertex = 160 + 4 * settings.nearest_pivots;
  return bytes + padded(rows) * row_bytes(part) + gates * (2 * sizeof(Gate) + sizeof(Vertex)) +
         n * per_vertex + threads * explicit_pairs * kBytesPerPair +
         search_memory(part, rows, part.diameter_bound, threads);
}

uint64_t part_memory(const Arrangement& arrangement, size_t index, const Request& request,
                     const Plan& plan, Workers& workers) {
  const Part& part = arrangement.parts[index];
  const StoredPart& stored = plan.parts[index];
  if (part.sources == 0) return 0;
  if (plan.layout == Layout::kLandmarks) {
    return block_count(stored.landmarks) *
               SpreadSearch::memory_bytes(part.size, part.diameter_bound, workers.threads()) +
           uint64_t{part.size} * 16;
  }
  // Each thread works on a small part of its own, or all of them on one large part.
  const bool is_small = part.size <= kLargestSingleThreadPart;
  const unsigned threads = is_small ? 1 : workers.threads();
  const uint64_t at_once =
      is_small ? std::min<uint64_t>(workers.threads(), arrangement.parts.size()) : 1;
  if (plan.layout == Layout::kLists) return at_once * threads * part.size * 32;
  if (!is_staged(request.method, part, index)) {
    if (part.sources <= kMostUnorderedSources) {
      return at_once * std::min(threads, block_count(part.sources)) *
             SpreadSearch::memory_bytes(part.size, stored.limit, threads);
    }
    return at_once * search_memory(part, part.sources, stored.limit, threads);
  }
  const bool try_it = !is_small && part.size <= kLargestTriedPart;
  return at_once *
         pipeline_memory(arrangement.graph_of(part), part, request, try_it, threads, workers);
}

uint64_t most_tile_bytes(const StoredPart& part) {
  const uint32_t bands = block_count(part.sources);
  const auto tile_bytes = [&](uint32_t lines) {
    return max_packed_bytes(lines + 1, cell_bytes(2 * uint64_t{part.limit} + 1),
                            std::bit_width(part.limit + 1));
  };
  if (bands == 0) return 0;
  const uint64_t in_last_band = block_count(part.size) - (bands - 1);
  return (part.tile_count() - in_last_band) * tile_bytes(kBlock) +
         in_last_band * tile_bytes(block_size(part.sources, bands - 1));
}

// The mean size of an exact tile, over a few whole bands.
template <class Cell>
uint64_t mean_tile_bytes(const Graph& graph, const Part& part, Distance limit, Workers& workers) {
  constexpr uint32_t kBands = 6;
  const uint32_t blocks = block_count(part.size);
  std::atomic<uint64_t> bytes = 0;
  workers.for_each(kBands, [&](size_t index, unsigned) {
    std::vector<Vertex> band(kBlock);
    std::iota(band.begin(), band.end(),
              part.sources / kBlock * (2 * index + 1) / (2 * kBands) * kBlock);
    LaneSearch search(graph, kBlock, workers);
    search.run(band, limit);
    Tile<Cell> tile;
    std::vector<uint8_t> packed(kMaxPackedTileBytes);
    for (uint32_t block = 0; block < blocks; ++block) {
      workers.poll();
      search.tile_by_source<Cell>(0, block, limit + 1, tile);
      bytes += pack_tile(tile, kBlock, block_size(part.size, block), packs_with_reference(part),
                         packed.data());
    }
  });
  return bytes / (kBands * blocks);
}

uint64_t likely_tile_bytes(const Graph& graph, const Part& part, const StoredPart& stored,
                           Method method, Workers& workers) {
  const uint64_t most = most_tile_bytes(stored);
  if (part.sources <= kLargestSingleThreadPart || part.size > kLargestTriedPart) return most;
  const uint64_t exact = with_cell(cell_bytes(stored.limit), [&]<class Cell>(Cell) {
    return mean_tile_bytes<Cell>(graph, part, stored.limit, workers);
  });
  // Estimates are rougher than distances, which costs most where distances are smoothest.
  double extra_bits = packs_with_reference(part) ? 1.25 : 0.5;
  if (method == Method::kPaper) extra_bits *= 2;
  if (method == Method::kExact) extra_bits = 0.1;
  const auto margin = static_cast<uint64_t>(extra_bits * kTileCells / 8);
  return std::min(most, stored.tile_count() * (exact * 3 / 2 + margin));
}

template <class TileBytes>
uint64_t stored_bytes(const Arrangement& arrangement, const Plan& plan, TileBytes tile_bytes) {
  const uint64_t vertex_bytes = vertex_bytes_of(arrangement);
  uint64_t bytes = sizeof(Manifest) + (arrangement.graph.size() + uint64_t{1}) * sizeof(uint64_t) +
                   arrangement.graph.arc_count() * vertex_bytes;
  uint64_t distance_bytes = 0;
  for (size_t index = 0; index < plan.parts.size(); ++index) {
    const StoredPart& part = plan.parts[index];
    bytes += sizeof(part) + directory_entries(plan.layout, part) * sizeof(DirectoryEntry) +
             part.size * part.landmark_row_bytes();
    if (plan.layout == Layout::kTiles) bytes += tile_bytes(index);
    distance_bytes = std::max<uint64_t>(distance_bytes, part.distance_bits / 8);
  }
  if (plan.layout == Layout::kLists) bytes += plan.pairs * (vertex_bytes + distance_bytes) * 3 / 2;
  return bytes;
}

}  // namespace

uint64_t least_working_memory(const Arrangement& arrangement, const Request& request) {
  if (arrangement.parts.empty()) return 0;
  const Part& largest = arrangement.parts.front();
  if (largest.sources == 0 || !is_staged(request.method, largest, 0)) return 0;
  const double spacing =
      settings_for(request.method, arrangement.graph_of(largest)).spacing.front();
  return static_cast<uint64_t>(largest.size / spacing) * row_bytes(largest);
}

uint64_t working_memory(const Arrangement& arrangement, const Request& request, const Plan& plan,
                        Workers& workers) {
  uint64_t directory = 0;
  uint64_t most = 0;
  for (size_t index = 0; index < plan.parts.size(); ++index) {
    workers.poll();
    directory += directory_entries(plan.layout, plan.parts[index]) * sizeof(DirectoryEntry);
    most = std::max(most, part_memory(arrangement, index, request, plan, workers));
  }
  constexpr uint64_t kStackBytes = 256 << 10;
  const uint64_t writer = kStreamCount * kRunBytes + directory + arrangement.graph.size() +
                          plan.parts.size() * sizeof(StoredPart) +
                          uint64_t{arrangement.graph.max_degree()} * sizeof(Vertex);
  return most + writer + workers.threads() * kStackBytes;
}

uint64_t most_stored_bytes(const Arrangement& arrangement, const Plan& plan) {
  return stored_bytes(arrangement, plan, [&](size_t i) { return most_tile_bytes(plan.parts[i]); });
}

uint64_t likely_stored_bytes(const Arrangement& arrangement, const Request& request,
                             const Plan& plan, Workers& workers) {
  return stored_bytes(arrangement, plan, [&](size_t index) {
    const Part& part = arrangement.parts[index];
    return likely_tile_bytes(arrangement.graph_of(part), part, plan.parts[index], request.method,
                             workers);
  });
}

}  // namespace apsp2
