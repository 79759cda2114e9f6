// The paper's searches from pivots, a block of them at once: lane searches on plain edges, and
// Bellman and Ford's correcting of labels, in SIMD, on arcs with lengths.
#include "core/methods/pipeline/row_updates.h"

#include "core/graph/lane_search.h"
#include "core/methods/pipeline/expander.h"

namespace apsp2 {
namespace {

template <class Cell>
void prefetch_ends(const WeightedGraph& arcs, const Cell* lines, Vertex v) {
  constexpr size_t kMostArcs = 8;
  prefetch_lines(lines + size_t{v} * kBlock, kBlock);
  for (const Link& arc : arcs[v].first(std::min(arcs[v].size(), kMostArcs)))
    prefetch_lines(lines + size_t{arc.row} * kBlock, kBlock);
}

// Corrects labels, all columns at once, until none falls.
template <class Cell>
void relax_until_settled(const WeightedGraph& arcs, Cell* lines, const Workers& workers) {
  const auto& kernels = MinPlusKernels<Cell>::best();
  constexpr size_t kLookAhead = 8;
  std::vector<Vertex> round(arcs.size());
  std::iota(round.begin(), round.end(), 0);
  std::vector<uint8_t> queued(arcs.size(), 1);
  std::vector<Vertex> next(arcs.size() + 1);
  std::vector<Vertex> lowered;
  while (!round.empty()) {
    size_t waiting = 0;
    for (size_t at = 0; at < round.size(); ++at) {
      workers.poll_at(at);
      if (at + kLookAhead < round.size()) prefetch_ends(arcs, lines, round[at + kLookAhead]);
      const Vertex v = round[at];
      queued[v] = 0;
      if (lowered.size() < arcs[v].size()) lowered.resize(arcs[v].size());
      const size_t count = kernels.relax(lines, v, arcs[v], lowered.data());
      for (const Vertex u : std::span(lowered).first(count)) {
        next[waiting] = u;
        waiting += std::exchange(queued[u], 1) == 0 ? 1 : 0;
      }
    }
    round.assign(next.begin(), next.begin() + waiting);
  }
}

}  // namespace

template <class Cell>
void search_rows(Estimates<Cell>& estimates, const Graph& subgraph, std::span<const Vertex> owners,
                 Distance max_depth, Workers& workers) {
  estimates.add_rows(owners, workers);
  max_depth = std::min<Distance>(max_depth, kInfinity<Cell> - 1);
  // Neighbors in the numbering lie close together, and share their frontiers.
  std::vector<Vertex> sorted(owners.begin(), owners.end());
  std::ranges::sort(sorted);
  const uint32_t lanes = LaneSearch::best_lanes(owners.size(), max_depth / 2, workers.threads());
  PerThread<LaneSearch> searches(workers);
  workers.for_each(divide_up<size_t>(sorted.size(), lanes), [&](size_t index, unsigned thread) {
    const std::span<const Vertex> batch = nth_batch(sorted, index, lanes);
    LaneSearch& search = searches.get(thread, subgraph, lanes, workers);
    search.run(batch, max_depth);
    Tile<Cell> tile;
    for (uint32_t block = 0; block < block_count(subgraph.size()); ++block) {
      workers.poll();
      for (uint32_t group = 0; group < block_count(batch.size()); ++group) {
        search.tile_by_source(group, block, kInfinity<Cell>, tile);
        estimates.lower_rows(nth_batch(batch, group, kBlock), block, tile);
      }
    }
  });
}

// Rows are read and written in separate phases of a wave whose size is fixed, so the outcome does
// not depend on the threads' number or timing.
template <class Cell>
void improve_rows(Estimates<Cell>& estimates, std::span<const Vertex> owners, Workers& workers,
                  const Improver<Cell>& improve, const WaveListener& listener) {
  const auto& packing = PackingKernels<Cell>::best();
  const uint32_t blocks = block_count(estimates.graph().size());
  estimates.add_rows(owners, workers);
  std::vector<Vertex> sorted(owners.begin(), owners.end());
  std::ranges::sort(sorted);
  std::vector<Array<Tile<Cell>>>& strips = estimates.wave_scratch;
  strips.resize(kRowsPerWave / kBlock);
  PerThread<Expander<Cell>> expanders(workers);
  std::vector<std::vector<FallenLine>> fallen(blocks);
  for (size_t index = 0; index < divide_up(sorted.size(), kRowsPerWave); ++index) {
    const std::span<const Vertex> wave = nth_batch(sorted, index, kRowsPerWave);
    workers.for_each(block_count(wave.size()), [&](size_t strip, unsigned thread) {
      Expander<Cell>& expander = expanders.get(thread, estimates);
      expander.select(nth_batch(wave, strip, kBlock));
      strips[strip].resize(blocks);
      for (uint32_t block = 0; block < blocks; ++block) {
        workers.poll();
        strips[strip][block].prefetch();
        expander.expand_turned(block, strips[strip][block]);
      }
      improve(strips[strip], thread);
    });
    workers.for_each(blocks, [&](size_t block, unsigned) {
      Tile<Cell> tile;
      fallen[block].clear();
      for (uint32_t strip = 0; strip < block_count(wave.size()); ++strip) {
        strips[strip][block].prefetch();
        packing.transpose(strips[strip][block], tile);
        estimates.lower_rows(nth_batch(wave, strip, kBlock), block, tile,
                             listener ? &fallen[block] : nullptr);
      }
    });
    if (listener) listener(index, fallen);
  }
}

template <class Cell>
void relax_rows(Estimates<Cell>& estimates, const WeightedGraph& arcs,
                std::span<const Vertex> owners, Workers& workers, const WaveListener& listener) {
  const auto settle = [&](Array<Tile<Cell>>& tiles, unsigned) {
    relax_until_settled(arcs, reinterpret_cast<Cell*>(tiles.data()), workers);
  };
  improve_rows<Cell>(estimates, owners, workers, settle, listener);
}

// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses.
#define APSP2_INSTANTIATE(Cell)                                                                \
  template void search_rows(Estimates<Cell>&, const Graph&, std::span<const Vertex>, Distance, \
                            Workers&);                                                         \
  template void improve_rows(Estimates<Cell>&, std::span<const Vertex>, Workers&,              \
                             const Improver<Cell>&, const WaveListener&);                      \
  template void relax_rows(Estimates<Cell>&, const WeightedGraph&, std::span<const Vertex>,    \
                           Workers&, const WaveListener&);
// NOLINTEND(bugprone-macro-parentheses)
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)

}  // namespace apsp2
