#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/graph/landmarks.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

Options with_landmarks(uint32_t count) {
  return {{.method = kOracle, .landmarks = count}};
}

uint64_t count_exact(Result& result, const Matrix& truth) {
  const Matrix found = result.all_rows();
  uint64_t exact = 0;
  for (size_t s = 0; s < truth.size(); ++s) {
    for (size_t t = 0; t < truth.size(); ++t) exact += found[s][t] == truth[s][t] ? 1 : 0;
  }
  return exact;
}

// The three graphs store their distances in 4, 8 and 16 bits.
TEST(Oracle, KeepsThePromiseWithAnyNumberOfLandmarks) {
  for (const auto& [graph, bits] :
       {std::pair(power_law(200, 2, 1), 4U), {grid(14, 14), 8U}, {cycle(200), 16U}}) {
    const Matrix truth = PlainSearch(graph).all_pairs();
    for (const uint32_t count : {1, 2, 7, 129, 1000}) {
      Result result(graph, with_landmarks(count));
      EXPECT_EQ(result.stored().part(0).distance_bits, bits);
      EXPECT_EQ(result.stored().part(0).layout_word, std::min(count, graph.size));
      EXPECT_EQ(first_fault(result, truth), "") << count << " landmarks";
    }
  }
}

TEST(Oracle, MoreLandmarksGiveMoreExactAnswers) {
  const EdgeList graph = random_graph(300, 600, 1);
  const Matrix truth = PlainSearch(graph).all_pairs();
  Result few(graph, with_landmarks(8));
  Result many(graph, with_landmarks(100));
  Result all(graph, with_landmarks(300));
  EXPECT_LT(count_exact(few, truth), count_exact(many, truth));
  EXPECT_EQ(count_exact(all, truth), 300U * 300U);
}

TEST(Oracle, PrefersALesserHubToTheTwinOfALandmark) {
  EdgeList graph = bridged(star(100), star(80));
  for (Vertex leaf = 1; leaf < 100; ++leaf) graph.edges.push_back({graph.size, leaf});
  ++graph.size;
  const std::vector<Vertex> landmarks = choose_landmarks(to_graph(graph), 2, 0, Workers(1));
  EXPECT_EQ(std::ranges::count(landmarks, 100), 1);
}

TEST(Oracle, TakesNoMoreLandmarksThanItsReadersAccept) {
  Result result(star(kMaxLandmarks + 100), with_landmarks(UINT32_MAX));
  EXPECT_EQ(result.stored().part(0).layout_word, kMaxLandmarks);
  EXPECT_EQ(result.between(1, 2), 2U);
}

TEST(Oracle, AnswersComponentsWithoutALandmarkExactly) {
  const EdgeList graph = side_by_side({path(128), cycle(101), small_components(30, 8, 1)});
  Result result(graph, kOracle);
  EXPECT_TRUE(result.store().bytes(Stream::kDistances).empty());
  EXPECT_EQ(result.all_rows(), PlainSearch(graph).all_pairs());
}

TEST(Oracle, AnswersDoNotDependOnEarlierLookups) {
  const EdgeList graph = side_by_side({grid(15, 15), power_law(200, 2, 1), path(150), star(9)});
  Result result(graph, with_landmarks(9));
  const Matrix in_order = result.all_rows();
  for (const auto [s, t] : random_graph(graph.size, 30'000, 2).edges) {
    ASSERT_EQ(result.between(s, t), in_order[s][t]) << s << " to " << t;
  }
}

TEST(LargeOracle, AnswersOnAPathOfAHundredThousandVertices) {
  const EdgeList graph = path(100'000);
  const PlainSearch search(graph);
  Result result(graph, kOracle);
  EXPECT_EQ(result.stored().part(0).distance_bits, 32U);
  for (const Vertex source : {0, 1, 390, 33'333, 50'000, 65'536, 99'998, 99'999}) {
    EXPECT_EQ(first_fault(result, source, search.from(source)), "");
  }
  // Near pairs are the ones that need a search.
  Random random(1);
  for (int i = 0; i < 20'000; ++i) {
    const Distance hops = random.below(1500);
    const Vertex s = random.below(graph.size - hops);
    const Distance found = result.between(s, s + hops);
    ASSERT_TRUE(hops <= found && found <= 2 * hops) << found << " for " << hops << " from " << s;
    ASSERT_EQ(result.between(s + hops, s), found);
  }
}

}  // namespace
}  // namespace apsp2::test
