#include "core/methods/exact.h"

#include <cstring>

#include "core/graph/ball_walker.h"
#include "core/graph/spread_search.h"
#include "core/tiles/tile_order.h"
#include "core/tiles/tile_writer.h"

namespace apsp2 {
namespace {

// Sources too few to have been ordered may lie anywhere in the part.
template <class Cell>
void search_spread_sources(const Job& job) {
  const TileWriter tiles(job.writer, job.part, job.index);
  const Distance depth = job.stored().limit;
  job.workers.for_each_with_pool(block_count(job.part.sources), [&](size_t band, Workers& pool) {
    std::vector<Vertex> sources(block_size(job.part.sources, band));
    std::iota(sources.begin(), sources.end(), band * kBlock);
    const SpreadSearch search(job.graph, sources, depth, pool);
    pool.for_each(block_count(job.part.size) - band, [&](size_t offset, unsigned) {
      Tile<Cell> tile;
      search.tile_by_source<Cell>(band + offset, depth + 1, tile);
      tiles.put(band, band + offset, tile);
    });
    job.advance(static_cast<double>(sources.size()) / job.part.sources);
  });
}

template <class Cell>
void search_tiles_as(const Job& job) {
  if (job.part.sources <= kMostUnorderedSources) return search_spread_sources<Cell>(job);
  const TileWriter tiles(job.writer, job.part, job.index);
  const Distance depth = job.stored().limit;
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
    for (uint32_t block = first_band; block < block_count(job.part.size); ++block) {
      job.workers.poll();
      for (uint32_t band = first_band; band < end_band && band <= block; ++band) {
        search.tile_by_source<Cell>(band - first_band, block, depth + 1, tile);
        tiles.put(band, block, tile);
      }
    }
    job.advance(static_cast<double>(batch.size()) / sources);
  });
}

}  // namespace

void search_tiles(const Job& job) {
  job.log.run(Stage::kSearch, job.index, [&] {
    with_cell(cell_bytes(job.stored().limit),
              [&]<class Cell>(Cell) { search_tiles_as<Cell>(job); });
    return sentence("searched from ", job.part.sources, " of ", job.part.size, " vertices");
  });
}

void search_lists(const Job& job) {
  struct Scratch {
    Scratch(const Graph& graph, const Workers& workers) : walker(graph, workers) {}
    BallWalker walker;
    Array<Reached> ball;
    Array<uint8_t> bytes;
  };
  const StoredPart& stored = job.stored();
  const uint32_t vertex_bytes = job.writer.vertex_bytes();
  const uint32_t entry_bytes = vertex_bytes + stored.distance_bits / 8;
  PerThread<Scratch> scratches(job.workers);
  const auto write_list = [&](Vertex source, unsigned thread) {
    Scratch& scratch = scratches.get(thread, job.graph, job.workers);
    const std::span<const Reached> found = scratch.walker.walk(source, stored.limit);
    scratch.ball.assign(found.begin(), found.end());
    std::ranges::sort(scratch.ball, {}, &Reached::vertex);
    scratch.bytes.resize(found.size() * entry_bytes + sizeof(uint64_t));
    uint8_t* out = scratch.bytes.data();
    for (const Reached& target : scratch.ball) {
      const uint64_t entry = target.vertex | uint64_t{target.distance} << (8 * vertex_bytes);
      std::memcpy(out, &entry, sizeof(entry));
      out += entry_bytes;
    }
    job.writer.put_entry(stored.start + source, {scratch.bytes.data(), out}, found.size());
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

}  // namespace apsp2
