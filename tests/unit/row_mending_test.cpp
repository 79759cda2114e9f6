// Two passes that follow the fallen cells must leave just what two whole passes do.
#include <gtest/gtest.h>

#include "core/methods/pipeline/stages.h"
#include "support/families.h"

namespace apsp2::test {
namespace {

// Over half of the vertices are pivots, so a pass takes two waves.
class Passes {
 public:
  using Cell = uint16_t;

  explicit Passes(const EdgeList& edges)
      : graph_(to_graph(edges)),
        level_(Level::around(graph_, Random(1).sample(graph_.vertices(), kRowsPerWave + 200), 1,
                             workers_)),
        known_(graph_, UINT64_MAX),
        arcs_(WeightedGraph::grouped(
            graph_.size(), [&](auto emit) { for_each_arc_off_pivots(graph_, level_, emit); })) {
    known_.add_rows(level_.pivots, workers_);
    known_.add_links(workers_, [&](Vertex v, auto add) {
      add(level_.pivot(v), level_.radius[v]);
      if (v % 3 == 0) add(level_.pivots[v % level_.pivots.size()], 20);
    });
  }

  void search() { search_rows(known_, graph_, level_.pivots, kNoLimit, workers_); }
  void once() { relax_rows(known_, arcs_, level_.pivots, workers_); }
  bool twice() { return relax_rows_twice(known_, arcs_, level_.pivots, workers_); }
  // The passes do not mind that these are no distances.
  void lower_some_cells(uint64_t seed) {
    Random random(seed);
    for (int i = 0; i < 12; ++i) {
      Cell& cell = known_.cell(random.below(known_.row_count()), random.below(graph_.size()));
      cell -= std::min<Cell>(cell, 2);
    }
  }
  std::vector<Cell> cells() const {
    std::vector<Cell> all;
    for (uint32_t row = 0; row < known_.row_count(); ++row) {
      for (Vertex v = 0; v < graph_.size(); ++v) all.push_back(known_.cell(row, v));
    }
    return all;
  }

 private:
  Workers workers_{2};
  Graph graph_;
  Level level_;
  Estimates<Cell> known_;
  WeightedGraph arcs_;
};

// From bare edges most cells fall, and whole passes take over. From exact rows only a few do.
TEST(RowMending, GivesWhatWholePassesDo) {
  for (const EdgeList& shape : {power_law(2000, 2, 1), renumbered(grid(40, 50), 1)}) {
    for (const bool starts_exact : {false, true}) {
      Passes mended(shape);
      Passes whole(shape);
      int second_passes_that_lowered = 0;
      for (int round = 0; round < 5; ++round) {
        for (Passes* passes : {&mended, &whole}) {
          if (starts_exact && round == 0) passes->search();
          if (starts_exact) passes->lower_some_cells(round);
        }
        const auto before = whole.cells();
        whole.once();
        const auto between = whole.cells();
        whole.once();
        const auto after = whole.cells();
        second_passes_that_lowered += after != between ? 1 : 0;
        ASSERT_EQ(mended.twice(), between != before);
        ASSERT_TRUE(mended.cells() == after) << "round " << round;
      }
      EXPECT_GE(second_passes_that_lowered, 3);
    }
  }
}

}  // namespace
}  // namespace apsp2::test
