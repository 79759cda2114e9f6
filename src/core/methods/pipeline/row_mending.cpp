// After a pass, the next one over the same arcs lowers few cells. So it looks for those, and goes
// on from each of them alone. The outcome is that of `relax_rows`.
#include <atomic>

#include "core/methods/pipeline/expander.h"
#include "core/methods/pipeline/row_updates.h"

namespace apsp2 {
namespace {

// With more than one lower cell in so many, whole lines are quicker.
constexpr size_t kCellsPerLowered = 256;

struct Lowered {
  uint32_t row;
  Vertex vertex;
  Distance distance;
};

// Tells whether it found them all.
template <class Cell>
bool find_lowered(const Estimates<Cell>& estimates, std::span<const Vertex> owners,
                  Expander<Cell>& expander, std::vector<Lowered>& found, const Workers& workers) {
  const Vertex size = estimates.graph().size();
  expander.select(owners);
  Tile<Cell> tile;
  for (uint32_t block = 0; block < block_count(size); ++block) {
    workers.poll();
    expander.expand(block, tile);
    for (size_t line = 0; line < owners.size(); ++line) {
      const uint32_t row = estimates.row_of(owners[line]);
      const Cell* stored = estimates.line(row, block);
      const Cell* fresh = tile.line(line);
      if (std::equal(fresh, fresh + kBlock, stored)) continue;
      for (uint32_t column = 0; column < block_size(size, block); ++column) {
        if (fresh[column] < stored[column])
          found.push_back({row, block * kBlock + column, fresh[column]});
      }
    }
    if (found.size() * kCellsPerLowered > size_t{kBlock} * size) return false;
  }
  return true;
}

template <class Cell>
void spread_lowered(const Estimates<Cell>& estimates, const WeightedGraph& arcs,
                    std::vector<Lowered>& queue, const Workers& workers) {
  for (const Lowered& at : queue) estimates.cell(at.row, at.vertex) = at.distance;
  for (std::vector<Lowered> round; !queue.empty(); round.clear()) {
    round.swap(queue);
    for (size_t step = 0; const Lowered& at : round) {
      workers.poll_at(step++);
      if (estimates.cell(at.row, at.vertex) != at.distance) continue;
      for (const Link& arc : arcs[at.vertex]) {
        Cell& cell = estimates.cell(at.row, arc.row);
        if (uint64_t{at.distance} + arc.offset >= cell) continue;
        cell = at.distance + arc.offset;
        queue.push_back({at.row, arc.row, cell});
      }
    }
  }
}

}  // namespace

template <class Cell>
void relax_rows_again(Estimates<Cell>& estimates, const WeightedGraph& arcs,
                      std::span<const Vertex> owners, Workers& workers) {
  std::vector<Vertex> sorted(owners.begin(), owners.end());
  std::ranges::sort(sorted);
  PerThread<Expander<Cell>> expanders(workers);
  for (size_t index = 0; index < divide_up(sorted.size(), kRowsPerWave); ++index) {
    const std::span<const Vertex> wave = nth_batch(sorted, index, kRowsPerWave);
    std::vector<std::vector<Lowered>> found(block_count(wave.size()));
    std::atomic<bool> are_few = true;
    workers.for_each(found.size(), [&](size_t strip, unsigned thread) {
      if (are_few && !find_lowered(estimates, nth_batch(wave, strip, kBlock),
                                   expanders.get(thread, estimates), found[strip], workers)) {
        are_few = false;
      }
    });
    if (!are_few) {
      relax_rows(estimates, arcs, wave, workers);
      continue;
    }
    workers.for_each(found.size(), [&](size_t strip, unsigned) {
      spread_lowered(estimates, arcs, found[strip], workers);
    });
  }
}

// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses.
#define APSP2_INSTANTIATE(Cell)                                                                   \
  template void relax_rows_again(Estimates<Cell>&, const WeightedGraph&, std::span<const Vertex>, \
                                 Workers&);
// NOLINTEND(bugprone-macro-parentheses)
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)

}  // namespace apsp2
