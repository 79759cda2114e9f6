#include "core/methods/pipeline/scaled_product.h"

#include <gtest/gtest.h>

#include <numeric>

#include "core/base/random.h"
#include "support/targets.h"

namespace apsp2::test {
namespace {

template <class Cell>
void expect_within_three_halves(uint32_t row_count, uint64_t least, uint64_t most) {
  SCOPED_TRACE(testing::Message() << row_count << " rows from " << least << " to " << most);
  Random random(most);
  std::vector<Tile<Cell>> tiles(5);
  for (Tile<Cell>& tile : tiles) {
    for (Cell& cell : tile.cells) {
      cell = random.below(9) == 0 ? kInfinity<Cell> : least + random.below(most - least + 1);
    }
  }
  const Tile<Cell>* sources[] = {&tiles[0], &tiles[1]};
  const Tile<Cell>* targets[] = {&tiles[2], &tiles[3]};
  Tile<Cell>& out = tiles[4];
  std::ranges::fill(out.cells, kInfinity<Cell>);
  std::vector<uint32_t> rows(row_count);
  std::iota(rows.begin(), rows.end(), 0);
  ScaledProduct<Cell>(rows, sources).lower(targets, out);

  for (uint32_t at = 0; at < kTileCells; at += 7) {
    uint64_t exact = kInfinity<Cell>;
    for (const uint32_t row : rows) {
      exact = std::min(exact, uint64_t{sources[row / kBlock]->line(row % kBlock)[at / kBlock]} +
                                  targets[row / kBlock]->line(row % kBlock)[at % kBlock]);
    }
    ASSERT_GE(out.cells[at], exact);
    ASSERT_LE(out.cells[at], exact * 3 / 2);
  }
}

TEST(ScaledProduct, IsWithinThreeHalvesOfTheExactOne) {
  on_each_target([] {
    expect_within_three_halves<uint8_t>(1, 0, 254);
    expect_within_three_halves<uint8_t>(5, 0, 20);
    expect_within_three_halves<uint16_t>(3, 0, 65'534);
    expect_within_three_halves<uint16_t>(200, 40, 3000);
    expect_within_three_halves<uint32_t>(2, 0, INT32_MAX - 1);
  });
}

// A sum of many equal powers must not pass for the next one.
TEST(ScaledProduct, SurvivesManyEqualTerms) {
  for (const uint64_t value : {0, 1, 8}) expect_within_three_halves<uint8_t>(256, value, value);
}

}  // namespace
}  // namespace apsp2::test
