// After a pass, the next one over the same arcs can start only from estimates that have fallen
// since the row was last expanded. So each cell that falls is followed along the links to its row
// at once, and the second pass goes on from those few cells alone. The outcome is that of two whole
// passes.
#include <atomic>

#include "core/methods/pipeline/row_updates.h"

namespace apsp2 {
namespace {

// For the cell of the owner with this index.
struct Offer {
  uint32_t owner;
  Vertex vertex;
  Distance distance;
};

Lists<Link> turned_round(const Lists<Link>& links, uint32_t rows, const Workers& workers) {
  return Lists<Link>::grouped(rows, [&](auto emit) {
    for (Vertex v = 0; v < links.size(); ++v) {
      workers.poll_at(v);
      for (const Link& link : links[v]) emit(link.row, Link{v, link.offset});
    }
  });
}

template <class Cell>
class Mender {
 public:
  // The owners are in order, and have their rows.
  Mender(Estimates<Cell>& estimates, const WeightedGraph& arcs, std::span<const Vertex> owners,
         Workers& workers)
      : estimates_(estimates),
        arcs_(arcs),
        owners_(owners),
        workers_(workers),
        size_(estimates.graph().size()),
        index_of_(size_, kNoVertex),
        linked_from_(turned_round(estimates.links(), estimates.row_count(), workers)),
        waiting_(block_count(owners.size())),
        is_given_up_(!estimates.landmarks.empty()) {
    for (uint32_t index = 0; index < owners.size(); ++index) index_of_[owners[index]] = index;
  }

  bool run() {
    bool fell = false;
    relax_rows(estimates_, arcs_, owners_, workers_, [&](size_t wave, auto fallen) {
      fell |= std::ranges::any_of(fallen, [](const auto& lines) { return !lines.empty(); });
      // The later waves will see these cells for themselves.
      const Range told{0, std::min(owners_.size(), (wave + 1) * kRowsPerWave)};
      gather(fallen.size(), [&](size_t block, Gathered& gathered) {
        for (const FallenLine& line : fallen[block]) {
          if (!goes_on(gathered)) return;
          follow(line, block, told, gathered);
        }
      });
    });
    size_t first = 0;
    for (; first < owners_.size() && !is_given_up_; first += kRowsPerWave) mend_wave(first);
    waiting_ = {};
    if (fell && first < owners_.size())
      relax_rows(estimates_, arcs_, owners_.subspan(first), workers_);
    return fell;
  }

 private:
  // Of the owners' indexes.
  struct Range {
    size_t first;
    size_t end;
    bool holds(uint32_t index) const { return index - first < end - first; }
  };
  // What one task finds.
  struct Gathered {
    std::vector<Offer> offers;
    uint64_t steps = 0;
    size_t counted_offers = 0;
    std::pair<const Cell*, Offer> proposed[256];
    size_t proposals = 0;

    // They are tested in batches, so that the cache misses overlap.
    void propose(const Cell* known, const Offer& offer) {
      prefetch(known);
      proposed[proposals++] = {known, offer};
      if (proposals == std::size(proposed)) test_proposals();
    }
    void test_proposals() {
      for (const auto& [known, offer] : std::span(proposed, std::exchange(proposals, 0))) {
        if (offer.distance < *known) offers.push_back(offer);
      }
    }
  };

  Cell& cell(uint32_t owner, Vertex v) const {
    return estimates_.cell(estimates_.row_of(owners_[owner]), v);
  }

  // A row's cell of x bounds the pairs of x with each vertex that has a link to the row.
  void follow(const FallenLine& fallen, uint32_t block, Range told, Gathered& gathered) const {
    const Cell* line = estimates_.line(fallen.row, block);
    // Those of told owners come first.
    uint8_t columns[kBlock];
    uint32_t rows[kBlock];
    size_t count = 0;
    size_t owners = 0;
    fallen.cells.for_each([&](uint32_t column) { columns[count++] = column; });
    for (size_t i = 0; i < count; ++i) {
      const uint8_t column = std::exchange(columns[i], columns[owners]);
      columns[owners] = column;
      rows[owners] = estimates_.row_of(block * kBlock + column);
      owners += told.holds(index_of_[block * kBlock + column]) ? 1 : 0;
    }
    for (const auto& [v, offset] : linked_from_[fallen.row]) {
      const typename Estimates<Cell>::Panel& panel = estimates_.panel(v / kBlock);
      for (size_t i = 0; i < owners; ++i) {
        const Cell* known = panel[rows[i] / kBlock]->line(rows[i] % kBlock) + v % kBlock;
        gathered.propose(known,
                         {index_of_[block * kBlock + columns[i]], v, line[columns[i]] + offset});
      }
      gathered.steps += 1 + owners;
      if (!told.holds(index_of_[v])) continue;
      const Cell* own = estimates_.line(estimates_.row_of(v), block);
      if (own == line) continue;
      for (const uint8_t column : std::span(columns, count)) {
        if (const Distance distance = line[column] + offset; distance < own[column])
          gathered.offers.push_back({index_of_[v], block * kBlock + column, distance});
      }
      gathered.steps += count / 8;
    }
  }

  // Where too many cells fall, whole lines are quicker, and need no lists.
  bool goes_on(Gathered& gathered) {
    constexpr uint64_t kStepsPerCount = 4096;
    if (gathered.steps >= kStepsPerCount) count(gathered);
    return !is_given_up_.load(std::memory_order_relaxed);
  }
  void count(Gathered& gathered) {
    constexpr uint64_t kCellsPerStep = 4;
    workers_.poll();
    const uint64_t cells = owners_.size() * size_;
    const size_t added =
        gathered.offers.size() - std::exchange(gathered.counted_offers, gathered.offers.size());
    if ((steps_ += std::exchange(gathered.steps, 0)) > cells / kCellsPerStep ||
        (offers_ += added) > cells / kCellsPerOffer) {
      is_given_up_ = true;
    }
  }

  // Runs the tasks, and lets what they have gathered wait for its owners.
  template <class Task>
  void gather(size_t tasks, Task task) {
    std::vector<std::vector<Offer>> found(tasks);
    workers_.for_each(tasks, [&](size_t index, unsigned) {
      Gathered gathered;
      task(index, gathered);
      gathered.test_proposals();
      count(gathered);
      found[index] = std::move(gathered.offers);
    });
    if (is_given_up_) return;
    for (std::vector<Offer>& offers : found) {
      for (const Offer& offer : std::exchange(offers, {}))
        waiting_[offer.owner / kBlock].push_back(offer);
    }
  }

  // No thread reads the rows of this wave but its own, since only the later ones are told.
  void mend_wave(size_t first) {
    const Range later{std::min(owners_.size(), first + kRowsPerWave), owners_.size()};
    gather(block_count(later.first - first), [&](size_t strip, Gathered& gathered) {
      std::vector<Offer> next = std::move(waiting_[first / kBlock + strip]);
      std::erase_if(next, [&](const Offer& at) { return !lowers(at); });
      for (std::vector<Offer> round; !next.empty(); round.clear()) {
        round.swap(next);
        for (size_t step = 0; const Offer& at : round) {
          workers_.poll_at(step++);
          if (cell(at.owner, at.vertex) != at.distance) continue;
          const FallenLine line{estimates_.row_of(owners_[at.owner]),
                                CellMarks::only(at.vertex % kBlock)};
          if (goes_on(gathered)) follow(line, at.vertex / kBlock, later, gathered);
          for (const Link& arc : arcs_[at.vertex]) {
            const Offer onward{at.owner, arc.row, at.distance + arc.offset};
            if (lowers(onward)) next.push_back(onward);
          }
        }
      }
    });
  }

  bool lowers(const Offer& offer) const {
    Cell& known = cell(offer.owner, offer.vertex);
    if (offer.distance >= known) return false;
    known = offer.distance;
    return true;
  }

  Estimates<Cell>& estimates_;
  const WeightedGraph& arcs_;
  std::span<const Vertex> owners_;
  Workers& workers_;
  Vertex size_;
  Array<uint32_t> index_of_;
  Lists<Link> linked_from_;                  // By row. Link::row is the vertex.
  std::vector<std::vector<Offer>> waiting_;  // For each strip of owners.
  std::atomic<uint64_t> steps_ = 0;
  std::atomic<uint64_t> offers_ = 0;
  std::atomic<bool> is_given_up_;
};

}  // namespace

template <class Cell>
bool relax_rows_twice(Estimates<Cell>& estimates, const WeightedGraph& arcs,
                      std::span<const Vertex> owners, Workers& workers) {
  estimates.add_rows(owners, workers);
  std::vector<Vertex> sorted(owners.begin(), owners.end());
  std::ranges::sort(sorted);
  return Mender<Cell>(estimates, arcs, sorted, workers).run();
}

// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses.
#define APSP2_INSTANTIATE(Cell)                                                                   \
  template bool relax_rows_twice(Estimates<Cell>&, const WeightedGraph&, std::span<const Vertex>, \
                                 Workers&);
// NOLINTEND(bugprone-macro-parentheses)
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)

}  // namespace apsp2
