// Paths and neighborhoods from the stored graph.
#include "core/search/graph_search.h"

#include <gtest/gtest.h>

#include "support/result.h"

namespace apsp2::test {
namespace {

EdgeList mixed_graph() {
  return renumbered(side_by_side({bridged(power_law(200, 2, 1), grid(4, 25)), cycle(131),
                                  small_components(15, 9, 2)}),
                    3);
}

// Landmarks and limits must not get in a search's way.
const Options kOptions[] = {{{kOracle}}, {{kExact, 1}}};

TEST(GraphSearch, FindsAShortestPathOrNone) {
  const EdgeList graph = mixed_graph();
  const Matrix truth = PlainSearch(graph).all_pairs();
  for (const Options& options : kOptions) {
    Result result(graph, options);
    GraphSearch search(result.stored());
    for (Vertex s = 0; s < graph.size; s += 11) {
      for (Vertex t = 0; t < graph.size; ++t) {
        std::vector<Vertex> path = search.path(result.position(s), result.position(t));
        ASSERT_EQ(path.size(), truth[s][t] == kUnreachable ? 0 : truth[s][t] + 1);
        if (path.empty()) continue;
        for (Vertex& v : path) v = result.arrangement().vertex_at[v];
        ASSERT_EQ(path.front(), s);
        ASSERT_EQ(path.back(), t);
        for (size_t i = 1; i < path.size(); ++i) ASSERT_EQ(truth[path[i - 1]][path[i]], 1U);
      }
    }
  }
}

TEST(GraphSearch, ListsExactlyTheVerticesWithinSomeHops) {
  const EdgeList graph = mixed_graph();
  const Matrix truth = PlainSearch(graph).all_pairs();
  for (const Options& options : kOptions) {
    Result result(graph, options);
    GraphSearch search(result.stored());
    for (Vertex s = 0; s < graph.size; s += 3) {
      for (const Distance hops : {0U, 1U, 5U, kNoLimit}) {
        std::vector<Reached> expected;
        for (Vertex position = 0; position < graph.size; ++position) {
          const Distance distance = truth[s][result.arrangement().vertex_at[position]];
          if (distance <= hops) expected.push_back({position, distance});
        }
        std::vector<Reached> found = search.within(result.position(s), hops);
        ASSERT_TRUE(std::ranges::is_sorted(found, {}, &Reached::distance));
        std::ranges::sort(found, {}, &Reached::vertex);
        ASSERT_EQ(found, expected);
      }
    }
  }
}

struct CountingSource : ChunkSource {
  explicit CountingSource(MemoryStore& store) : store(store) {}
  void fetch(Stream stream, uint64_t chunk, std::span<uint8_t> out) override {
    ++fetches;
    store.fetch(stream, chunk, out);
  }
  MemoryStore& store;
  size_t fetches = 0;
};

TEST(GraphSearch, ReadsOnlyWhatItVisits) {
  Result result(path(60'000), {{kExact, 0}});
  ASSERT_GT(result.store().bytes(Stream::kArcStarts).size(), 50 * kChunkBytes);
  CountingSource source(result.store());
  StoredResult stored(source, kFormatVersion);
  GraphSearch search(stored);
  EXPECT_EQ(search.within(result.position(30'000), 5).size(), 11U);
  EXPECT_EQ(search.path(result.position(30'000), result.position(30'009)).size(), 10U);
  EXPECT_LE(source.fetches, 7U);
}

TEST(GraphSearch, RefusesPositionsThatAreNotThere) {
  Result result(path(5), kExact);
  GraphSearch search(result.stored());
  EXPECT_THROW(search.path(0, 5), DamagedResult);
  EXPECT_THROW(search.path(5, 5), DamagedResult);
  EXPECT_THROW(search.within(kNoVertex, 1), DamagedResult);
  EXPECT_THROW(result.distances().between(0, 5), DamagedResult);
  EXPECT_THROW(result.distances().between(5, 0), DamagedResult);
}

}  // namespace
}  // namespace apsp2::test
