// The cache that all the readers of a result share, and the claims on memory beside it.
#include <gtest/gtest.h>

#include <deque>

#include "core/analysis/drawing.h"
#include "core/analysis/histogram.h"
#include "core/analysis/nearest.h"
#include "core/analysis/routes.h"
#include "core/analysis/verify.h"
#include "support/pairs.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

constexpr size_t kPieceBytes = 10'000;

Piece piece_of(uint8_t byte) {
  Piece piece(kPieceBytes);
  std::fill_n(piece.bytes.get(), piece.size, byte);
  return piece;
}

TEST(Cache, KeepsWhatIsReadOftenAndNoMoreThanItMay) {
  Cache cache(20 * kPieceBytes);
  Shelf often(cache, 100);
  Shelf seldom(cache, 100);
  std::vector<int> loads(1000);
  const auto read = [&](Shelf& shelf, uint32_t index) {
    shelf.release();
    shelf.get(index, 0, [&] { return piece_of(++loads[index]); });
    EXPECT_LE(cache.bytes(), 20 * kPieceBytes);
  };
  for (uint32_t step = 0; step < 1980; ++step) {
    for (uint32_t index = 0; index < 3; ++index) read(often, index);
    read(seldom, 10 + step % 990);
  }
  EXPECT_EQ(loads[0] + loads[1] + loads[2], 3);
  EXPECT_GT(std::ranges::count(loads, 2), 980);
}

TEST(Cache, KeepsPiecesThatAreInUseUntilTheyAreReleased) {
  Cache cache(0);
  Shelf other(cache, 1);
  {
    Shelf shelf(cache, 1);
    std::vector<const uint8_t*> held(9);
    for (uint8_t i = 0; i < 9; ++i) held[i] = shelf.get(i, 0, [&] { return piece_of(i); });
    other.get(0, 0, [] { return piece_of(99); });
    for (uint8_t i = 0; i < 9; ++i) EXPECT_EQ(held[i][kPieceBytes - 1], i);
    EXPECT_EQ(*shelf.get(8, 1, [] { return piece_of(50); }), 50) << "another shape";
  }
  EXPECT_EQ(cache.bytes(), kPieceBytes);
}

TEST(Cache, EveryLayoutKeepsToOneBudgetAndAnswersAlike) {
  const EdgeList graph = side_by_side({power_law(2500, 3, 1), grid(2, 150), star(9)});
  const Options variants[] = {{{kExact}},    {{kExact, 1}}, {{kOracle}},
                              {{kPipeline}}, {{kLabels}},   {{kSearch}}};
  std::deque<Result> results;
  for (const Options& options : variants) results.emplace_back(graph, options);
  results.emplace_back(with_costs(as_arcs(graph), kTies, 1));
  results.emplace_back(with_costs(as_arcs(graph), kTies, 1), Options{{kSearch}});
  results.emplace_back(with_direction(graph, 80, 1), Options{{kPipeline}});
  results.emplace_back(with_costs(as_arcs(graph), kTies, 1), Options{{.most_unshared_bytes = 0}});
  ASSERT_EQ(results.size(), std::size(kLayouts));
  const std::vector<Vertex> some = {0, 700, 2499, 2600};
  for (Result& result : results) {
    const Pairs expected = pairs_by_lookups(result.stored(), {.sources = {some}});
    for (const size_t budget : {size_t{0}, 8 * kChunkBytes}) {
      SCOPED_TRACE(sentence("layout ", result.layout()->tag(), ", budget ", budget));
      result.store().cache_budget = budget;
      StoredResult starved(result.store(), kFormatVersion);
      EXPECT_TRUE(pairs_by_reader(starved, {.sources = {some}}) == expected);
      for (const auto [s, t] : random_graph(graph.size, 500, 2).edges) {
        ASSERT_EQ(starved.distances().between(s, t), result.distances().between(s, t));
      }
      // Each stream's last chunk counts as in use.
      EXPECT_LE(starved.cache().bytes(), std::max(budget, 7 * kChunkBytes));
    }
  }
}

TEST(MemoryClaim, AddsUpWhileItLasts) {
  Result result(path(5), kExact);
  result.store().memory_budget = 10 << 20;
  StoredGraph& graph = result.stored();
  MemoryClaim first = graph.claim(6 << 20);
  EXPECT_THROW(graph.claim().set(5 << 20), OverMemoryLimit);
  EXPECT_NO_THROW(graph.claim().set(4 << 20));
  EXPECT_NO_THROW(first.add(4 << 20));
  EXPECT_THROW(first.add(1), OverMemoryLimit);
}

TEST(MemoryClaim, StopsEachWorkOnAWholeGraph) {
  const EdgeList graph = star(60'000);
  Result hops(graph, {{.method = kOracle, .landmarks = 1}});
  Result costs(with_costs(as_arcs(graph), kTies, 1), {{}, random_sources(graph.size, 20'000, 1)});
  const std::function<void(StoredResult&)> works[] = {
      [](StoredResult& stored) { draw_graph(stored); },
      [](StoredResult& stored) { nearest(stored, std::array{0U}, [](auto...) {}); },
      [](StoredResult& stored) { verify(stored, stored.distances(), {kOracle}, 1, 1); },
      [](StoredResult& stored) { Router(stored).reach(0, kNoCost); },
      [](StoredResult& stored) {
        Buckets buckets(1);
        count_into(stored, buckets);
      }};
  for (Result* result : {&hops, &costs}) {
    result->store().memory_budget = 0;
    for (const auto& work : works) {
      EXPECT_THROW(work(result->stored()), OverMemoryLimit) << "work " << &work - works;
    }
    EXPECT_EQ(Router(result->stored()).reach(0, 0).size(), 1U);
  }
}

}  // namespace
}  // namespace apsp2::test
