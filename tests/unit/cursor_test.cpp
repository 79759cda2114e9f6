// The ways to read many pairs of each layout, against single lookups.
#include <gtest/gtest.h>

#include <set>

#include "core/layouts/tiles/tile_streams.h"
#include "support/pairs.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

std::vector<Vertex> some_positions(Vertex size, uint32_t spacing, uint64_t seed) {
  const std::vector<uint8_t> is_taken = random_sources(size, spacing, seed);
  std::vector<Vertex> positions;
  for (Vertex position = 0; position < size; ++position) {
    if (is_taken[position] != 0) positions.push_back(position);
  }
  return positions;
}

void expect_filters_to_hold(StoredResult& stored) {
  const Vertex size = stored.manifest().vertex_count;
  const std::vector<Vertex> lists[] = {
      {}, {0}, {127, 128, size - 1}, some_positions(size, 9, 1), some_positions(size, 9, 2)};
  const Positions all;
  const std::pair<Positions, Positions> ends[] = {
      {all, all},        {{lists[0]}, all}, {all, {lists[0]}},
      {{lists[1]}, all}, {all, {lists[1]}}, {{lists[2]}, {lists[2]}},
      {{lists[3]}, all}, {all, {lists[4]}}, {{lists[3]}, {lists[4]}}};
  const DistanceRange ranges[] = {{}, {0, 0}, {1, 1}, {2, 5}, {255, kUnreachable}, {5, 2}};
  for (size_t i = 0; i < std::size(ends); ++i) {
    for (const DistanceRange& range : ranges) {
      SCOPED_TRACE(sentence("ends ", i, ", from ", range.least, " to ", range.most));
      const WantedPairs choice{ends[i].first, ends[i].second, range};
      const Pairs expected = pairs_by_lookups(stored, choice);
      ASSERT_TRUE(pairs_by_reader(stored, choice) == expected);
      if (i > 0 || !stored.open_cursor()) continue;
      ASSERT_TRUE(pairs_by_cursor(stored, {range}) == expected);
    }
  }
}

// The path has cells of two bytes, and the batch has pairs with no path.
TEST(Cursor, GivesEachPairThatPassesOnce) {
  const EdgeList graph = side_by_side({path(270), power_law(140, 2, 1), small_components(9, 9, 2)});
  const Options variants[] = {{{kExact}},
                              {{kExact}, random_sources(graph.size, 2, 3)},
                              {{kExact, 40}},
                              {{kExact, 1}},
                              {{kExact, 1}, random_sources(graph.size, 2, 3)},
                              {passes()},
                              {{kPipeline}},
                              {{kPipeline, 40}, random_sources(graph.size, 2, 3)},
                              {{kOracle}, random_sources(graph.size, 5, 3)},
                              {{kLabels, 40}, random_sources(graph.size, 2, 3)},
                              {{kSearch}, random_sources(graph.size, 3, 3)}};
  std::set<const Layout*> layouts;
  for (const Options& options : variants) {
    SCOPED_TRACE(sentence("variant ", &options - variants));
    Result result(graph, options);
    layouts.insert(result.layout());
    ASSERT_FALSE(pairs_by_lookups(result.stored(), {}).empty());
    expect_filters_to_hold(result.stored());
  }
  for (const ArcList& arcs :
       {with_direction(graph, 80, 1), with_costs(with_direction(graph, 80, 1), kTies, 1)}) {
    for (const Options& options : {Options{},
                                   {{}, random_sources(graph.size, 2, 3)},
                                   {{kSearch}, random_sources(graph.size, 5, 3)}}) {
      Result result(arcs, options);
      layouts.insert(result.layout());
      expect_filters_to_hold(result.stored());
    }
  }
  Result gates(with_direction(graph, 80, 1), {{kPipeline}, random_sources(graph.size, 2, 3)});
  Result shared(with_costs(as_arcs(graph), kTies, 1),
                {{.most_unshared_bytes = 0}, random_sources(graph.size, 2, 3)});
  for (Result* result : {&gates, &shared}) {
    layouts.insert(result->layout());
    expect_filters_to_hold(result->stored());
  }
  EXPECT_EQ(layouts.size(), std::size(kLayouts)) << "a layout has no variant here";
}

TEST(Cursor, CoversMoreBandsThanItReadsTogether) {
  Result result(grid(27, 26), kExact);
  const std::vector<Vertex> listed = some_positions(27 * 26, 20, 1);
  for (const WantedPairs& choice : {WantedPairs{.distances = {0, 9}}, {{listed}}, {{}, {listed}}}) {
    EXPECT_TRUE(pairs_by_reader(result.stored(), choice) ==
                pairs_by_lookups(result.stored(), choice));
  }
}

// The tiles that it should skip are damaged, so that reading one would throw.
TEST(Cursor, SkipsTilesThatAreOutOfRange) {
  for (const DistanceRange& wanted : {DistanceRange{0, 3}, {600, kUnreachable}}) {
    Result result(path(700), kExact);
    const PairFilter filter{.distances = wanted};
    const Pairs expected = pairs_by_lookups(result.stored(), {.distances = wanted});
    ASSERT_FALSE(expected.empty());

    const StoredPart part = result.stored().part(0);
    std::set<uint64_t> needed;
    for (const auto& [source, target, distance] : expected) {
      if (source <= target) needed.insert(tile_entry(part, source / kBlock, target / kBlock));
    }
    uint8_t* directory = result.store().bytes(Stream::kDirectory).data();
    for (uint64_t entry = 0; entry < tile_count(part); ++entry) {
      if (needed.contains(entry)) continue;
      std::fill_n(directory + entry * sizeof(DirectoryEntry), sizeof(DirectoryEntry), 0);
    }
    StoredResult damaged(result.store(), kFormatVersion);
    EXPECT_TRUE(pairs_by_cursor(damaged, filter) == expected);
    EXPECT_THROW(pairs_by_cursor(damaged, {}), DamagedResult);
  }
}

}  // namespace
}  // namespace apsp2::test
