// The stage `completion` and the gate form. all_pairs_test.cpp has every pair of each family.
#include <gtest/gtest.h>

#include <cstring>

#include "core/base/random.h"
#include "core/layouts/gates/gate_reader.h"
#include "core/methods/pipeline/completion.h"
#include "core/methods/pipeline/gate_counts.h"
#include "core/methods/pipeline/twins.h"
#include "core/search/spread_search.h"
#include "support/gate_checks.h"
#include "support/result.h"
#include "support/targets.h"

namespace apsp2::test {
namespace {

uint32_t table_bits(Result& result) {
  StreamReader directory = result.stored().open(Stream::kDirectory, 1);
  return directory.record<DirectoryEntry>(0).size;
}

TEST(Gates, AreExactWithEachWidthOnEachTarget) {
  for (const auto& [graph, bits] :
       {std::pair(power_law(400, 4, 1), 4U), {grid(17, 16), 8U}, {grid(2, 150), 16U}}) {
    const Matrix truth = PlainSearch(graph).all_pairs();
    on_each_target([&, &graph = graph, bits = bits] {
      Result result(graph, kPipeline);
      EXPECT_EQ(table_bits(result), bits);
      EXPECT_LT(pivot_count(result.stored().part(0)), graph.size);
      expect_exact(result, truth);
    });
  }
}

// Of a table's cells, 15 is the greatest that fits four bits. One more than the limit is a cell.
TEST(Gates, AreExactWithSourcesLimitsAndManyComponents) {
  const EdgeList graph = renumbered(
      side_by_side({grid(3, 60), power_law(150, 2, 1), clique(130), small_components(30, 9, 2)}),
      1);
  const Matrix truth = PlainSearch(graph).all_pairs();
  for (const Distance limit : {0U, 1U, 2U, 14U, 15U, kNoLimit}) {
    for (const uint32_t spacing : {1, 3}) {
      SCOPED_TRACE(sentence("within ", limit, " from one in ", spacing));
      Result result(graph, {{kPipeline, limit}, random_sources(graph.size, spacing, 1)});
      expect_exact(result, truth);
      EXPECT_EQ(table_bits(result), limit < 15 ? 4U : 8U);
    }
  }
}

// Whether each vertex has no pivot inside any shortest path from the source.
std::vector<bool> direct_from(const Graph& graph, const Row& truth, Vertex source,
                              const std::vector<bool>& is_pivot) {
  std::vector<Vertex> order = graph.vertices();
  std::ranges::sort(order, {}, [&](Vertex v) { return truth[v]; });
  std::vector<bool> is_direct(graph.size(), true);
  for (const Vertex v : order) {
    for (const Vertex u : graph.neighbors(v)) {
      if (truth[u] + 1 != truth[v] || u == source) continue;
      if (is_pivot[u] || !is_direct[u]) is_direct[v] = false;
    }
  }
  return is_direct;
}

// More would give the same distances, so no other test would notice.
TEST(Gates, AndLocalPairsAreNoMoreThanTheirDefinitionAsks) {
  for (const EdgeList& edges : {power_law(600, 3, 2), grid(24, 25)}) {
    Workers workers(1);
    const Prepared prepared = prepare(edges, {{kPipeline}}, workers);
    const Graph& graph = prepared.arrangement.graph;
    std::vector<bool> is_pivot(graph.size());
    for (const Vertex pivot : pivots_of(prepared.plan, 0).pivots) is_pivot[pivot] = true;
    const PlainSearch search(edges);
    uint64_t gates = 0;
    uint64_t local_pairs = 0;
    for (Vertex s = 0; s < graph.size(); ++s) {
      gates += is_pivot[s] ? 1 : 0;
      if (is_pivot[s]) continue;
      const Row by_vertex = search.from(prepared.arrangement.vertex_at[s]);
      Row truth;
      for (const Vertex v : prepared.arrangement.vertex_at) truth.push_back(by_vertex[v]);
      const std::vector<bool> is_direct = direct_from(graph, truth, s, is_pivot);
      for (Vertex t = 0; t < graph.size(); ++t) {
        gates += is_direct[t] && is_pivot[t] ? 1 : 0;
        local_pairs += is_direct[t] && !is_pivot[t] && t > s ? 1 : 0;
      }
    }
    const std::string detail = Result(edges, kPipeline).detail(Stage::kCompletion);
    EXPECT_NE(detail.find(sentence(" ", gates, " gates and ", local_pairs, " local pairs")),
              std::string::npos)
        << detail;
  }
}

Plan plan_for(const EdgeList& graph, Completes completes, unsigned threads = 1) {
  Workers workers(threads);
  return prepare(graph, {{.method = kPipeline, .completes = completes}}, workers).plan;
}

TEST(Completion, RunsWhereItPaysAndSaysWhy) {
  for (const EdgeList& graph : {power_law(6000, 2, 1), grid(80, 80), tree(4000, 30, 1)}) {
    const Plan plan = plan_for(graph, Completes::kWhereItPays);
    EXPECT_EQ(plan.layout, kGateLayout) << plan.reason;
    EXPECT_TRUE(plan.reason.starts_with("a sample puts the gate form at ")) << plan.reason;
    const Plan shared = plan_for(graph, Completes::kWhereItPays, 3);
    EXPECT_EQ(shared.reason, plan.reason);
    EXPECT_EQ(pivots_of(shared, 0).pivots, pivots_of(plan, 0).pivots);
  }
  for (const EdgeList& graph : {random_graph(4000, 30'000, 1), random_graph(2000, 200'000, 1)}) {
    const Plan plan = plan_for(graph, Completes::kWhereItPays);
    EXPECT_EQ(plan.layout, kTileLayout);
    EXPECT_TRUE(plan.reason.starts_with("a sample shows long lists")) << plan.reason;
  }
}

TEST(Completion, LeavesADenseGraphToThePasses) {
  const EdgeList graph = random_graph(2200, 300'000, 1);
  Result result(graph, kPipeline);
  EXPECT_FALSE(result.is_exact());
  EXPECT_TRUE(result.detail(Stage::kEnsureCloseness).starts_with("passes run"));
  EXPECT_TRUE(result.detail(Stage::kCompletion).starts_with("nothing to do: a sample"));
  EXPECT_EQ(first_fault(result, 7, PlainSearch(graph).from(7)), "");
}

TEST(Completion, RefusesListsThatWouldPassTheMemoryLimit) {
  EXPECT_THROW(Result(grid(40, 40), {{.method = kPipeline, .memory_limit = 100'000}}),
               OverMemoryLimit);
}

TEST(Gates, AreSharedAmongCursorsWithoutGapOrOverlap) {
  Result result(grid(27, 26), kPipeline);
  Pairs all;
  for (uint32_t index = 0; index < 2; ++index) {
    const Pairs share =
        pairs_by_cursor(result.stored(), {.distances = {1, 6}, .share = {index, 2}});
    EXPECT_FALSE(share.empty());
    all.insert(all.end(), share.begin(), share.end());
  }
  std::ranges::sort(all);
  EXPECT_TRUE(all == pairs_by_lookups(result.stored(), {.distances = {1, 6}}));
}

TEST(Gates, RefuseEachKindOfDamageByName) {
  const auto refusal = [](Stream stream, size_t offset, auto value) -> std::string {
    Result result(power_law(200, 2, 1), {{kPipeline}, {}, 1});
    if (offset == SIZE_MAX) {
      uint32_t count = 0;
      std::memcpy(&count, &result.store().bytes(stream)[kBlock * sizeof(count)], sizeof(count));
      offset = numbers_start(count, 1);
    }
    std::memcpy(&result.store().bytes(stream)[offset], &value, sizeof(value));
    try {
      StoredResult(result.store(), kFormatVersion).distances().between(0, 199);
    } catch (const DamagedResult& error) {
      return error.what();
    }
    return "";
  };
  const size_t pivots = offsetof(StoredPart, layout_word);
  EXPECT_EQ(refusal(Stream::kParts, pivots, 0), "a part is inconsistent");
  EXPECT_EQ(refusal(Stream::kParts, pivots, 201), "a part is inconsistent");
  EXPECT_EQ(refusal(Stream::kParts, pivots, 200), "a table of pivots is cut short");
  EXPECT_EQ(refusal(Stream::kDirectory, 0, UINT64_MAX), "a table of pivots is cut short");
  EXPECT_EQ(refusal(Stream::kDirectory, 8, 16), "a table of pivots has an impossible width");
  EXPECT_EQ(refusal(Stream::kDirectory, 20, 9), "the lists of a block are inconsistent");
  EXPECT_EQ(refusal(Stream::kDirectory, 32, 9), "the lists of a block are inconsistent");
  EXPECT_EQ(refusal(kLocalPairs, 8, 9999), "the lists of a block are inconsistent");
  EXPECT_EQ(refusal(Stream::kDistances, 8, 9999), "the lists of a block are inconsistent");
  EXPECT_EQ(refusal(Stream::kDistances, SIZE_MAX, Pivot{199}), "a gate leads to no pivot");
}

// Each vertex of a grid becomes three twins, which in every other place are also joined.
TEST(Gates, AreExactAmongTwins) {
  const EdgeList shape = grid(13, 14);
  EdgeList graph{3 * shape.size, {}};
  for (const Edge& edge : shape.edges) {
    for (Vertex i = 0; i < 9; ++i)
      graph.edges.push_back({3 * edge.from + i / 3, 3 * edge.to + i % 3});
  }
  for (Vertex v = 0; v < shape.size; v += 2) {
    for (Vertex i = 0; i < 3; ++i) graph.edges.push_back({3 * v + i, 3 * v + (i + 1) % 3});
  }
  graph = renumbered(graph, 1);
  const Matrix truth = PlainSearch(graph).all_pairs();
  for (const Options& options : {Options{{kPipeline}}, Options{{kPipeline, 1}},
                                 Options{{kPipeline, 5}, random_sources(graph.size, 2, 1)}}) {
    Result result(graph, options);
    EXPECT_LT(pivot_count(result.stored().part(0)), graph.size / 2);
    expect_exact(result, truth);
  }
}

TEST(Twins, AreMergedUnlessTheyArePivots) {
  Workers workers(2);
  for (const bool is_clique : {false, true}) {
    const Graph graph = to_graph(is_clique ? clique(9) : star(9));
    const Twins twins(graph, index_pivots(9, std::array{0U, 4U}), workers);
    ASSERT_EQ(twins.merged().size(), 3);
    EXPECT_EQ(twins.merged().edge_count(), is_clique ? 3 : 2);
    for (Vertex v = 0; v < 9; ++v) EXPECT_EQ(twins.group_of(v), v == 0 ? 0 : v == 4 ? 2 : 1);
  }
  EXPECT_FALSE(Twins(to_graph(grid(9, 9)), index_pivots(81, {}), workers).are_merged());
}

// On a long graph each source has a search of its own, which leaves out the farthest few.
TEST(GateCounts, AreThoseOfALaneSearch) {
  Workers workers(2);
  const Graph graph = to_graph(grid(12, 300));
  const std::vector<Vertex> order = Random(1).sample(graph.vertices(), graph.size());
  const Array<Pivot> pivot_at = index_pivots(graph.size(), std::span(order).first(500));
  const auto sample = std::span(order).last(GateCounter::kSampled);
  const auto count = [&](Distance limit, double most_gates) {
    return GateCounter(graph, limit, workers)
        .count(sample, pivot_at, {most_gates, 1e6}, workers)
        .value_or(GateCounts{});
  };
  ASSERT_FALSE(has_thin_frontiers(graph, 90, workers));
  ASSERT_TRUE(has_thin_frontiers(graph, 600, workers));
  const GateCounts together = count(90, 1e6);
  const GateCounts apart = count(600, 1e6);
  EXPECT_EQ(apart.sources, together.sources);
  EXPECT_LE(apart.gates, together.gates);
  EXPECT_GT(apart.gates, together.gates * 9 / 10);
  EXPECT_LE(apart.local_pairs, together.local_pairs);
  EXPECT_GT(apart.local_pairs, together.local_pairs * 9 / 10);
  EXPECT_LE(together.runs, together.local_pairs);
  EXPECT_GT(apart.runs, together.runs * 9 / 10);
  for (const Distance limit : {90, 600}) EXPECT_EQ(count(limit, 2).sources, 0);
}

TEST(Gates, GiveTheSameByPeekingWithEachWidth) {
  std::vector<uint32_t> widths;
  for (const EdgeList& graph : {power_law(3000, 2, 1), grid(40, 40), grid(4, 400)}) {
    for (const ArcList& arcs : {as_arcs(graph), with_direction(graph, 95, 1)}) {
      Result result(arcs, {{kPipeline}});
      ASSERT_TRUE(has_gates(result.layout()));
      widths.push_back(table_bits(result));
      expect_the_same_by_peeking(result, std::array{0U, 700U, 1500U}, 1);
    }
  }
  for (const uint32_t bits : {4, 8, 16}) EXPECT_GT(std::ranges::count(widths, bits), 0) << bits;
}

// Its cells have 32 bits, and its vertices' numbers more than 16.
TEST(LargeGates, HoldAPathOfSeventyThousandVertices) {
  const EdgeList graph = bridged(path(70'000), grid(4, 4));
  const PlainSearch search(graph);
  Result result(graph, kPipeline);
  ASSERT_EQ(table_bits(result), 32U);
  for (const Vertex position : {0, 40, 4470, 65'535, 65'536, 65'576, 70'015}) {
    const Vertex source = result.arrangement().vertex_at[position];
    const Row truth = search.from(source);
    EXPECT_EQ(first_fault(result, source, truth), "");
    for (Vertex t = 0; t < graph.size; ++t) ASSERT_EQ(result.between(t, source), truth[t]);
  }
  const Vertex ends[] = {0, 70'015};
  const WantedPairs filter{{ends}, {}, {0, 66'000}};
  EXPECT_TRUE(pairs_by_reader(result.stored(), filter) ==
              pairs_by_lookups(result.stored(), filter));
  expect_the_same_by_peeking(result, std::array{40U, 65'535U, 65'576U}, 2);
}

}  // namespace
}  // namespace apsp2::test
