// A breadth-first search from every source: hundreds at once into tiles, or, where a limit leaves
// few pairs, one at a time into lists.
#include "core/methods/exact/exact.h"

#include "core/layouts/lists/list_layout.h"
#include "core/layouts/tiles/tile_order.h"
#include "core/layouts/tiles/tile_streams.h"
#include "core/search/ball_walker.h"
#include "core/search/spread_search.h"

namespace apsp2 {
namespace {

// Sources too few to have been ordered may lie anywhere in the part.
template <class Cell>
void search_spread_sources(const Job& job) {
  const Distance depth = job.stored.limit;
  job.workers.for_each_with_pool(block_count(job.part.sources), [&](size_t band, Workers& pool) {
    std::vector<Vertex> sources(block_size(job.part.sources, band));
    std::iota(sources.begin(), sources.end(), band * kBlock);
    const SpreadSearch search(job.graph, sources, depth, pool);
    const uint32_t first = first_block(job.stored, band);
    pool.for_each(block_count(job.part.size) - first, [&](size_t offset, unsigned) {
      Tile<Cell> tile;
      search.tile_by_source<Cell>(first + offset, depth + 1, tile);
      put_tile(job.writer, job.part, job.stored, band, first + offset, tile);
    });
    job.advance(static_cast<double>(sources.size()) / job.part.sources);
  });
}

template <class Cell>
void search_tiles_as(const Job& job) {
  if (job.part.sources <= kMostUnorderedSources) return search_spread_sources<Cell>(job);
  const Distance depth = job.stored.limit;
  const Vertex sources = job.part.sources;
  const uint32_t lanes = LaneSearch::best_lanes(sources, depth, job.workers.threads());
  PerThread<LaneSearch> searches(job.workers);
  job.workers.for_each(divide_up(sources, lanes), [&](size_t index, unsigned thread) {
    const Vertex first = index * lanes;
    std::vector<Vertex> batch(std::min(lanes, sources - first));
    std::iota(batch.begin(), batch.end(), first);
    LaneSearch& search = searches.get(thread, job.graph, lanes, job.workers);
    search.run(batch, depth);

    const uint32_t first_band = first / kBlock;
    const uint32_t end_band = first_band + block_count(batch.size());
    Tile<Cell> tile;
    for (uint32_t block = first_block(job.stored, first_band); block < block_count(job.part.size);
         ++block) {
      job.workers.poll();
      for (uint32_t band = first_band; band < end_band && first_block(job.stored, band) <= block;
           ++band) {
        search.tile_by_source<Cell>(band - first_band, block, depth + 1, tile);
        put_tile(job.writer, job.part, job.stored, band, block, tile);
      }
    }
    job.advance(static_cast<double>(batch.size()) / sources);
  });
}

void search_lists(const Job& job) {
  const StoredPart& stored = job.stored;
  PerThread<BallWalker> walkers(job.workers);
  PerThread<ListWriter> lists(job.workers);
  const auto write_list = [&](Vertex source, unsigned thread) {
    BallWalker& walker = walkers.get(thread, job.graph, job.workers);
    lists.get(thread).put(job.writer, stored, source, walker.walk(source, stored.limit));
    constexpr Vertex kStep = 256;
    if (source % kStep == 0) {
      const Vertex step = std::min(kStep, job.part.sources - source);
      job.advance(static_cast<double>(step) / job.part.sources);
    }
  };
  job.log.run(Stage::kSearch, job.index, [&] {
    job.workers.for_each_item(job.part.sources, write_list);
    return sentence("listed the vertices within ", stored.limit, " hops of ", job.part.sources,
                    " sources");
  });
}

struct Exact final : Method {
  const char* name() const override { return "exact"; }
  const char* guarantee() const override { return "exact"; }
  uint64_t promised_bound(uint64_t d) const override { return d; }
  bool takes_landmarks() const override { return false; }
  GraphKinds takes() const override { return kAllHops; }

  void plan(const Arrangement& arrangement, const Request&, Plan& plan, Workers&) const override {
    plan_exact(arrangement, plan);
  }
  uint64_t memory(const PlannedPart& planned, unsigned threads) const override {
    return planned.plan.layout == kTileLayout ? search_tiles_memory(planned, threads)
                                              : uint64_t{threads} * planned.part.size * 32;
  }
  uint64_t most_bytes(const Arrangement& arrangement, const Plan& plan) const override {
    if (plan.layout == kTileLayout) return most_bytes_in_tiles(plan);
    uint32_t bits = 0;
    for (const StoredPart& part : plan.parts) bits = std::max(bits, part.distance_bits);
    // The count of pairs comes from a sample, so it gets a margin.
    return plan.pairs * (vertex_bytes_of(arrangement) + bits / 8) * 3 / 2;
  }
  uint64_t likely_bytes(const Arrangement& arrangement, const Plan& plan,
                        Workers& workers) const override {
    return plan.layout == kTileLayout ? likely_bytes_in_tiles(arrangement, plan, 0, workers)
                                      : most_bytes(arrangement, plan);
  }
  bool compute(const Job& job) const override {
    job.plan.layout == kTileLayout ? search_tiles(job) : search_lists(job);
    return true;
  }
};

constexpr Exact kExactInstance;

}  // namespace

extern const Method* const kExact = &kExactInstance;

Effort effort_of_tiles(const Graph& graph, const Part& part) {
  constexpr double kBytesPerPair = 0.3;
  constexpr double kWorkPerPair = 1;
  constexpr double kWorkPerSearchedArc = 0.04;
  // In a dense graph most arcs are never read.
  const double arcs = std::min<uint64_t>(graph.arc_count(), uint64_t{64} * part.size);
  const double pairs = part.sources * (part.size - (graph.is_directed() ? 0 : part.sources / 2.0));
  return {
      pairs * kWorkPerPair + part.sources * (arcs * kWorkPerSearchedArc + work_of_revisits(part)),
      pairs * kBytesPerPair};
}

void plan_exact(const Arrangement& arrangement, Plan& plan) {
  // About the size of a list's entry over that of a cell.
  constexpr uint64_t kCellsPerEntry = 32;
  plan.method = &kExactInstance;
  if (plan.pairs < arrangement.connected_pairs / kCellsPerEntry) {
    constexpr double kWorkPerEntry = 100;
    plan.layout = kListLayout;
    for (StoredPart& part : plan.parts) part.distance_bits = 8 * bytes_to_hold(part.limit);
    const auto entries = static_cast<double>(plan.pairs);
    plan.effort = {entries * kWorkPerEntry, entries * (vertex_bytes_of(arrangement) + 1)};
    return;
  }
  plan.layout = kTileLayout;
  for (size_t index = 0; const Part& part : arrangement.parts) {
    if (arrangement.metric().is_directed) plan.parts[index++].layout_word = kWholeBands;
    plan.effort += effort_of_tiles(arrangement.graph_of(part), part);
  }
}

void search_tiles(const Job& job) {
  job.log.run(Stage::kSearch, job.index, [&] {
    with_cell(cell_bytes(job.stored.limit), [&]<class Cell>(Cell) { search_tiles_as<Cell>(job); });
    return sentence("searched from ", job.part.sources, " of ", job.part.size, " vertices");
  });
}

uint64_t search_tiles_memory(const PlannedPart& planned, unsigned threads) {
  const Part& part = planned.part;
  const Distance depth = planned.stored.limit;
  if (part.sources > kMostUnorderedSources)
    return search_memory(part, part.sources, depth, threads);
  return std::min(threads, block_count(part.sources)) *
         SpreadSearch::memory_bytes(part.size, depth, threads);
}

uint64_t most_bytes_in_tiles(const Plan& plan) {
  uint64_t bytes = 0;
  for (const StoredPart& part : plan.parts) bytes += most_tile_bytes(part);
  return bytes;
}

uint64_t likely_bytes_in_tiles(const Arrangement& arrangement, const Plan& plan, double roughness,
                               Workers& workers) {
  uint64_t bytes = 0;
  for (size_t index = 0; const Part& part : arrangement.parts) {
    bytes += likely_tile_bytes(arrangement.graph_of(part), part, plan.parts[index++], roughness,
                               workers);
  }
  return bytes;
}

uint64_t search_memory(const Part& part, uint64_t sources, Distance depth, unsigned threads) {
  const uint32_t lanes = LaneSearch::best_lanes(sources, depth, threads);
  return std::min<uint64_t>(threads, divide_up<uint64_t>(sources, lanes)) *
         LaneSearch::memory_bytes(part.size, lanes, depth);
}

}  // namespace apsp2
