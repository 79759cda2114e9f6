// The kernels over cells, on every SIMD target and cell width, against plain loops.
#include <gtest/gtest.h>

#include <cstring>

#include <array>
#include <memory>
#include <numeric>
#include <set>

#include "core/base/lists.h"
#include "core/base/random.h"
#include "core/kernels/counting.h"
#include "core/kernels/min_plus.h"
#include "core/kernels/packing.h"
#include "support/targets.h"

namespace apsp2::test {
namespace {

template <class Cell>
class Kernels : public testing::Test {
 protected:
  using Cells = std::vector<Cell>;

  // Small values, large ones and infinity, so that sums both saturate and do not.
  Cell any_cell() {
    const uint64_t kind = random_.below(8);
    if (kind == 0) return kInfinity<Cell>;
    return random_.below(kind < 4 ? 6 : uint64_t{kInfinity<Cell>} + 1);
  }
  Cells any_cells(size_t count) {
    Cells cells(count);
    for (Cell& cell : cells) cell = any_cell();
    return cells;
  }
  std::unique_ptr<Tile<Cell>> any_tile() {
    auto tile = std::make_unique<Tile<Cell>>();
    for (Cell& cell : tile->cells) cell = any_cell();
    return tile;
  }
  static Cells cells_of(const Tile<Cell>& tile) { return {tile.cells, tile.cells + kTileCells}; }
  static Cell lowered(Cell old, uint64_t a, uint64_t b) { return std::min<uint64_t>(old, a + b); }

  Random random_{1};
};

using CellTypes = testing::Types<uint8_t, uint16_t, uint32_t>;
TYPED_TEST_SUITE(Kernels, CellTypes);

constexpr uint32_t kLineCounts[] = {1, 77, kBlock};

TEST(Targets, EachHasKernelsOfItsOwn) {
  std::set<const void*> tables;
  on_each_target([&] { tables.insert(&MinPlusKernels<uint8_t>::best()); });
  EXPECT_EQ(tables.size(), hwy::SupportedAndGeneratedTargets().size());
}

TYPED_TEST(Kernels, ThroughLinks) {
  using Cell = TypeParam;
  const std::unique_ptr<Tile<Cell>> rows[] = {this->any_tile(), this->any_tile()};
  const Tile<Cell>* panel[] = {rows[0].get(), rows[1].get()};
  Lists<Link> links;
  for (uint32_t line = 0; line < kBlock; ++line) {
    for (uint32_t count = line % 5; count > 0; --count) {
      links.add({static_cast<uint32_t>(this->random_.below(2 * kBlock)), this->any_cell()});
    }
    links.close();
  }
  const auto start = this->any_tile();
  for (const bool keep : {false, true}) {
    for (const uint32_t lines : kLineCounts) {
      auto expected = this->cells_of(*start);
      for (uint32_t at = 0; at < lines * kBlock; ++at) {
        if (!keep) expected[at] = kInfinity<Cell>;
        for (const Link& link : links[at / kBlock]) {
          const Cell* row = panel[link.row / kBlock]->line(link.row % kBlock);
          expected[at] = this->lowered(expected[at], link.offset, row[at % kBlock]);
        }
      }
      on_each_target([&] {
        Tile<Cell> out = *start;
        MinPlusKernels<Cell>::best().through_links(links.items.data(), links.starts.data(), lines,
                                                   panel, keep, out);
        EXPECT_EQ(this->cells_of(out), expected);
      });
    }
  }
}

TYPED_TEST(Kernels, Relax) {
  using Cell = TypeParam;
  const auto start = this->any_cells(6 * kBlock);
  const std::vector<Link> arcs = {{1, 1}, {5, 3}, {1, 2}, {0, kInfinity<Cell>}, {4, 0}, {5, 1}};
  auto expected = start;
  std::vector<Vertex> expected_lowered;
  for (const Link& arc : arcs) {
    const auto before = expected;
    for (uint32_t i = 0; i < kBlock; ++i) {
      Cell& cell = expected[arc.row * kBlock + i];
      cell = this->lowered(cell, start[2 * kBlock + i], arc.offset);
    }
    if (expected != before) expected_lowered.push_back(arc.row);
  }
  on_each_target([&] {
    auto lines = start;
    std::vector<Vertex> lowered(arcs.size());
    lowered.resize(MinPlusKernels<Cell>::best().relax(lines.data(), 2, arcs, lowered.data()));
    EXPECT_EQ(lines, expected);
    EXPECT_EQ(lowered, expected_lowered);
  });
}

TYPED_TEST(Kernels, LowerLine) {
  using Cell = TypeParam;
  on_each_target([&] {
    for (uint32_t column = 0; column < kBlock; ++column) {
      std::vector<Cell> line(kBlock, 200);
      std::vector<Cell> by(kBlock, kInfinity<Cell>);
      auto expected = line;
      ASSERT_FALSE(MinPlusKernels<Cell>::best().lower_line(line.data(), by.data()).any());
      expected[column] = by[column] = column;
      std::vector<uint32_t> fallen;
      MinPlusKernels<Cell>::best().lower_line(line.data(), by.data()).for_each([&](uint32_t at) {
        fallen.push_back(at);
      });
      ASSERT_EQ(fallen, std::vector{column});
      ASSERT_EQ(line, expected);
    }
  });
}

TYPED_TEST(Kernels, LandmarkBounds) {
  using Cell = TypeParam;
  for (uint32_t count = 1; count <= 2 * kBlock; ++count) {
    // The padding would win both bounds if it counted.
    std::vector<Cell> a(2 * kBlock, 0);
    std::vector<Cell> b(2 * kBlock, count % 2 == 0 ? 0 : kInfinity<Cell>);
    DistanceRange expected{0, kInfinity<Cell>};
    for (uint32_t i = 0; i < count; ++i) {
      a[i] = 1 + this->random_.below(kInfinity<Cell> - 1);
      b[i] = 1 + this->random_.below(kInfinity<Cell> - 1);
      expected.most = this->lowered(expected.most, a[i], b[i]);
      expected.least =
          std::max<Distance>(expected.least, std::max(a[i], b[i]) - std::min(a[i], b[i]));
    }
    on_each_target([&] {
      const DistanceRange found =
          MinPlusKernels<Cell>::best().landmark_bounds(a.data(), b.data(), count);
      EXPECT_EQ(found.most, expected.most) << count;
      EXPECT_EQ(found.least, expected.least) << count;
    });
  }
}

TYPED_TEST(Kernels, Transpose) {
  const auto tile = this->any_tile();
  std::vector<TypeParam> expected(kTileCells);
  for (uint32_t at = 0; at < kTileCells; ++at) expected[at] = tile->line(at % kBlock)[at / kBlock];
  on_each_target([&] {
    Tile<TypeParam> out{};
    PackingKernels<TypeParam>::best().transpose(*tile, out);
    EXPECT_EQ(this->cells_of(out), expected);
  });
}

// Each pick turns the first half of a piece round, from two tiles in turn.
TYPED_TEST(Kernels, PickColumns) {
  using Cell = TypeParam;
  constexpr size_t kHalf = ColumnPick::kBytes / 2;
  const auto first = this->any_tile();
  const auto second = this->any_tile();
  const Tile<Cell>* tiles[] = {first.get(), second.get()};
  std::vector<ColumnPick> picks;
  for (uint32_t to = 0; to < kBlock * sizeof(Cell); to += kHalf) {
    picks.push_back({{7, 6, 5, 4, 3, 2, 1, 0},
                     to / 8U % 2,
                     static_cast<uint16_t>(to / 16 * 16),
                     static_cast<uint16_t>(to)});
  }
  std::vector<uint8_t> expected(sizeof(Tile<Cell>));
  for (size_t at = 0; at < expected.size(); ++at)
    expected[at] =
        reinterpret_cast<const uint8_t*>(tiles[at / kHalf % 2])[at / 16 * 16 + 7 - at % kHalf];
  on_each_target([&] {
    Array<Tile<Cell>> out(2);
    PackingKernels<Cell>::best().pick_columns(picks, tiles, out[0]);
    EXPECT_EQ(std::memcmp(out.data(), expected.data(), expected.size()), 0);
  });
}

TYPED_TEST(Kernels, ColumnRangesAndSubtractLine) {
  using Cell = TypeParam;
  const auto tile = this->any_tile();
  for (const uint32_t lines : {1U, 3U, kBlock}) {
    std::vector<Cell> least(kBlock, kInfinity<Cell>);
    std::vector<Cell> most(kBlock, 0);
    auto rest = this->cells_of(*tile);
    for (uint32_t at = 0; at < lines * kBlock; ++at) {
      least[at % kBlock] = std::min(least[at % kBlock], rest[at]);
      most[at % kBlock] = std::max(most[at % kBlock], rest[at]);
    }
    for (uint32_t at = 0; at < lines * kBlock; ++at) rest[at] -= least[at % kBlock];
    on_each_target([&] {
      std::vector<Cell> low(kBlock);
      std::vector<Cell> high(kBlock);
      PackingKernels<Cell>::best().column_ranges(*tile, lines, low.data(), high.data());
      EXPECT_EQ(low, least);
      EXPECT_EQ(high, most);
      Tile<Cell> out = *tile;
      PackingKernels<Cell>::best().subtract_line(out, lines, least.data());
      EXPECT_EQ(this->cells_of(out), rest);
    });
  }
}

TYPED_TEST(Kernels, PackAndUnpack) {
  using Cell = TypeParam;
  constexpr uint32_t kLines = 8 * sizeof(Cell) + 1;
  const auto bases = this->any_cells(kLines);
  const auto reference = this->any_cells(kBlock);
  std::vector<uint8_t> widths(kLines);
  std::iota(widths.begin(), widths.end(), 0);
  std::vector<Cell> cells;
  std::vector<Cell> with_reference;
  std::vector<uint8_t> planes;
  for (uint32_t line = 0; line < kLines; ++line) {
    const size_t first = planes.size();
    planes.resize(first + widths[line] * kPlaneBytes);
    for (uint32_t column = 0; column < kBlock; ++column) {
      const uint64_t rest = this->random_.below(uint64_t{1} << widths[line]);
      cells.push_back(bases[line] + rest);
      with_reference.push_back(cells.back() + reference[column]);
      for (uint32_t digit = 0; digit < widths[line]; ++digit) {
        planes[first + digit * kPlaneBytes + column / 8] |= (rest >> digit & 1) << (column % 8);
      }
    }
  }
  on_each_target([&] {
    const auto& kernels = PackingKernels<Cell>::best();
    std::vector<uint8_t> packed(planes.size());
    EXPECT_EQ(kernels.pack(cells.data(), kLines, bases.data(), widths.data(), packed.data()),
              packed.data() + packed.size());
    EXPECT_EQ(packed, planes);
    std::vector<Cell> out(cells.size());
    kernels.unpack(planes.data(), kLines, bases.data(), widths.data(), reference.data(),
                   out.data());
    EXPECT_EQ(out, with_reference);
  });
}

TYPED_TEST(Kernels, UnpackSearch) {
  using Cell = TypeParam;
  constexpr size_t kWords = 4;
  constexpr size_t kFirstWord = 2;
  constexpr size_t kDigits = 8 * sizeof(Cell) - 1;
  constexpr Cell kUnseen = 201;
  std::vector<std::vector<uint64_t>> digits(kDigits, std::vector<uint64_t>(kBlock * kWords));
  std::vector<uint64_t> seen(kBlock * kWords);
  std::vector<Cell> expected(kTileCells, kUnseen);
  for (uint32_t at = 0; at < kTileCells; ++at) {
    if (this->random_.below(4) == 0) continue;
    const size_t word = kFirstWord + at / kBlock * kWords + at % kBlock / 64;
    expected[at] = this->random_.below(uint64_t{1} << kDigits);
    seen[word] |= uint64_t{1} << (at % 64);
    for (size_t digit = 0; digit < kDigits; ++digit) {
      digits[digit][word] |= (uint64_t{expected[at]} >> digit & 1) << (at % 64);
    }
  }
  std::vector<const uint64_t*> planes(kDigits);
  std::ranges::transform(digits, planes.begin(), [](const auto& digit) { return digit.data(); });
  on_each_target([&] {
    Tile<Cell> out{};
    PackingKernels<Cell>::best().unpack_search({planes, seen.data(), kWords}, kFirstWord, kBlock,
                                               kUnseen, out);
    EXPECT_EQ(this->cells_of(out), expected);
  });
}

TYPED_TEST(Kernels, CountEqual) {
  using Cell = TypeParam;
  const auto tile = this->any_tile();
  for (uint32_t line = 0; line < kBlock; ++line) tile->line(line)[9] = 3;
  for (const uint32_t lines : kLineCounts) {
    std::vector<Cell> expected(kBlock);
    for (uint32_t at = 0; at < lines * kBlock; ++at) {
      expected[at % kBlock] += tile->cells[at] == 3 ? 1 : 0;
    }
    on_each_target([&] {
      std::vector<Cell> counts(kBlock, 99);
      CountingKernels<Cell>::best().count_equal(*tile, lines, 3, counts.data());
      EXPECT_EQ(counts, expected);
    });
  }
}

// Columns are summed line by line on every target, so even the reciprocals agree to the bit.
TYPED_TEST(Kernels, SumColumns) {
  using Cell = TypeParam;
  using Totals = std::array<std::array<double, kBlock>, 4>;
  constexpr Distance kLimit = kInfinity<Cell> / 4 * 3;
  const auto tile = this->any_tile();
  Totals start{};
  for (auto& total : start) total.fill(2);
  for (const uint32_t lines : kLineCounts) {
    Totals expected = start;
    for (uint32_t at = 0; at < lines * kBlock; ++at) {
      const double cell = tile->cells[at];
      if (cell == 0 || cell > kLimit) continue;
      expected[0][at % kBlock] += 1;
      expected[1][at % kBlock] += cell;
      expected[2][at % kBlock] += 1 / cell;
      expected[3][at % kBlock] = std::max(expected[3][at % kBlock], cell);
    }
    on_each_target([&] {
      Totals found = start;
      CountingKernels<Cell>::best().sum_columns(*tile, lines, kLimit, found[0].data(),
                                                found[1].data(), found[2].data(), found[3].data());
      EXPECT_EQ(found, expected);
    });
  }
}

}  // namespace
}  // namespace apsp2::test
