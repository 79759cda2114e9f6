// The local pairs of the gate form: the walk that finds them, their runs, and the bits that spare a
// reader from looking for them.
#include "core/methods/pipeline/completion.h"
#include "support/gate_checks.h"
#include "support/targets.h"

namespace apsp2::test {
namespace {

// The plan of `pipeline`, with these positions of its first part as the pivots.
Options with_pivots(Stretch pivots) {
  const auto choose = [pivots](Plan& plan) {
    auto& choice = std::any_cast<std::vector<PivotChoice>&>(plan.prepared).at(0);
    choice.pivots.resize(pivots.size());
    std::iota(choice.pivots.begin(), choice.pivots.end(), pivots.first);
    plan.parts[0].layout_word = pivots.size();
  };
  return {.request = {kPipeline}, .adjust = choose};
}

uint64_t stored_bytes(Result& result, Stream stream) {
  return result.store().bytes(stream).size();
}

// The leaves' 244,650 pairs are all local, and one leaf's would fill three runs.
TEST(LocalPairs, AreStoredAsRunsOnEachTarget) {
  const EdgeList graph = bridged(star(700), path(5));
  const Matrix truth = PlainSearch(graph).all_pairs();
  on_each_target([&] {
    Result result(graph, with_pivots({704, 705}));
    expect_exact(result, truth);
    EXPECT_LT(stored_bytes(result, kLocalPairs), 244'650 / 10);
    expect_the_same_by_peeking(result, std::array{0U, 1U, 127U, 128U, 443U, 703U}, 1);
  });
}

TEST(LocalPairs, AreStoredSinglyWhereRunsWouldTakeMore) {
  Result result(path(1000), with_pivots({999, 1000}));
  expect_exact(result, PlainSearch(path(1000)).all_pairs());
  const uint64_t pairs = 999 * 998 / 2;
  const StoredPart part = result.stored().part(0);
  EXPECT_NEAR(stored_bytes(result, kLocalPairs),
              pairs * item_bytes(part, kLocalLists) + block_count(1000) * kListStartsBytes,
              block_count(1000));
}

TEST(LocalPairs, AreStoredAsRunsWithDirection) {
  const ArcList arcs = with_direction(bridged(star(400), grid(5, 5)), 90, 1);
  Result result(arcs, with_pivots({420, 425}));
  ASSERT_EQ(result.layout(), kDirectedGateLayout);
  Result searched(arcs, {{kExact}});
  EXPECT_TRUE(result.all_rows() == searched.all_rows());
  for (Vertex s = 0; s < arcs.size; ++s) {
    for (Vertex t = 0; t < arcs.size; ++t) ASSERT_EQ(result.between(s, t), searched.between(s, t));
  }
  EXPECT_TRUE(pairs_by_cursor(result.stored(), {}) == pairs_by_lookups(result.stored(), {}));
  EXPECT_LT(stored_bytes(result, kLocalPairs), 400 * 400);
  expect_the_same_by_peeking(result, std::array{0U, 64U, 399U, 410U}, 1);
}

// The first stars are far from the last.
TEST(LocalPairs, AreNotReadForBlocksThatHaveNone) {
  const EdgeList graph = hubs_with_legs(6, 4, 300, 1, 1);
  const Vertex last = graph.size - 1;
  Result result(graph, kPipeline);
  const Value far = result.distances().between(1, last);
  ASSERT_EQ(far, PlainSearch(graph).from(result.vertex_at(1))[result.vertex_at(last)]);
  std::ranges::fill(result.store().bytes(kLocalPairs), 0xff);
  StoredResult blind(result.store(), kFormatVersion);
  EXPECT_EQ(blind.distances().between(1, last), far);
  std::ranges::fill(result.store().bytes(kLocalBlocks), 0xff);
  EXPECT_THROW(StoredResult(result.store(), kFormatVersion).distances().between(1, last),
               DamagedResult);
}

// Release 1.1.0 wrote no such bits.
TEST(LocalPairs, AreFoundWithoutTheBitsOfTheirBlocks) {
  Result result(grid(20, 21), kPipeline);
  for (ManifestEntry& entry : result.store().manifest().streams) {
    if (Stream(entry.tag) == kLocalBlocks) entry.bytes = 0;
  }
  result.store().bytes(kLocalBlocks).clear();
  StoredResult older(result.store(), kFormatVersion);
  Result whole(grid(20, 21), kPipeline);
  EXPECT_TRUE(pairs_by_lookups(older, {}) == pairs_by_lookups(whole.stored(), {}));
  EXPECT_TRUE(pairs_by_cursor(older, {}) == pairs_by_cursor(whole.stored(), {}));
}

void expect_exact_from(Result& result, const EdgeList& graph, std::span<const Vertex> positions) {
  const PlainSearch search(graph);
  for (const Vertex position : positions) {
    const Vertex source = result.vertex_at(position);
    const Row truth = search.from(source);
    for (Vertex t = 0; t < graph.size; ++t) ASSERT_EQ(result.between(source, t), truth[t]) << t;
  }
}

// A walk then fills its panel by several lines of the table at a time.
TEST(LargeGates, HoldMoreLinesOfPivotsThanAWordHasBits) {
  const EdgeList graph = power_law(10'000, 2, 1);
  Result result(graph, with_pivots({1500, 10'000}));
  expect_exact_from(result, graph, std::array{0U, 63U, 64U, 700U, 1499U});
}

// Numbers have high bits here, and blocks share their bits.
TEST(LargeGates, HoldRunsAcrossSixteenBits) {
  const EdgeList graph = bridged(bridged(star(65'400), path(3)), star(400));
  Result result(graph, with_pivots({0, 1}));
  const Vertex positions[] = {5, 65'403, 65'410, 65'535, 65'536, 65'700};
  expect_exact_from(result, graph, positions);
  expect_the_same_by_peeking(result, positions, 1);
}

}  // namespace
}  // namespace apsp2::test
