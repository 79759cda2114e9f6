// The same edges and seed give the same answers, however they are computed.
#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/methods/pipeline/gate_search.h"
#include "support/result.h"
#include "support/targets.h"

namespace apsp2::test {
namespace {

// Equal streams spare reading the pairs, but threads may write tiles in any order.
bool same_answers(Result& a, Result& b) {
  if (a.arrangement().vertex_at != b.arrangement().vertex_at) return false;
  for (size_t index = 0; index < kStreamTags; ++index) {
    const auto stream = static_cast<Stream>(index);
    if (a.store().bytes(stream) != b.store().bytes(stream)) return a.all_rows() == b.all_rows();
  }
  return true;
}

Options options_for(const Method* method, unsigned threads) {
  return {{.method = method, .seed = 7}, {}, threads};
}

void expect_same_for_any_thread_count(const EdgeList& graph) {
  for (const Method* method : hop_methods()) {
    Result alone(graph, options_for(method, 1));
    for (const unsigned threads : {2, 5}) {
      Result shared(graph, options_for(method, threads));
      EXPECT_TRUE(same_answers(alone, shared)) << method->name() << " on " << threads;
    }
  }
}

// One part is large enough to be shared among the threads, and the others take one each.
TEST(Determinism, ThreadCountChangesNothing) {
  expect_same_for_any_thread_count(
      side_by_side({bridged(power_law(700, 2, 1), grid(18, 19)), cycle(150), tree(200, 9, 2)}));
}

TEST(Determinism, ThreadCountChangesNoTableThatIsWrittenEarly) {
  const EdgeList graph = side_by_side({grid(40, 40), cycle(150)});
  Result alone(graph, options_for(kPipeline, 1));
  Result shared(graph, options_for(kPipeline, 5));
  ASSERT_EQ(alone.layout(), kGateLayout);
  ASSERT_GT(pivot_count(alone.stored().part(0)), GateSearch::kLanes);
  EXPECT_TRUE(same_answers(alone, shared));
  EXPECT_EQ(first_fault(shared, 0, PlainSearch(graph).from(0)), "");
}

TEST(Determinism, ThreadCountChangesNoSharedLabel) {
  const ArcList graph = with_costs(with_direction(grid(70, 70), 90, 1), kDecimals, 1);
  const Request request{.method = kLabels, .most_unshared_bytes = 0};
  Result alone(graph, {request, {}, 1});
  Result shared(graph, {request, {}, 5});
  EXPECT_EQ(alone.store().bytes(Stream::kDistances).size(),
            shared.store().bytes(Stream::kDistances).size());
  for (Vertex v = 0; v < graph.size; ++v) ASSERT_EQ(alone.cost(v, 7), shared.cost(v, 7)) << v;
}

TEST(LargeDeterminism, ThreadCountChangesNothingInThePasses) {
  const EdgeList graph = bridged(random_graph(700, 200'000, 1), grid(4, 400));
  Result alone(graph, {passes(), {}, 1});
  ASSERT_TRUE(alone.detail(Stage::kBallProximity).starts_with("passes"));
  Result shared(graph, {passes(), {}, 5});
  EXPECT_TRUE(same_answers(alone, shared));
  expect_same_for_any_thread_count(graph);
}

TEST(Determinism, EdgeOrderDirectionAndRepeatsChangeNothing) {
  const EdgeList graph = side_by_side({bridged(clique(190), grid(12, 15)), tree(150, 9, 2)});
  EdgeList shuffled = graph;
  for (const Edge& edge : graph.edges) {
    if (edge.from % 3 == 0) shuffled.edges.push_back({edge.to, edge.from});
    if (edge.from % 50 == 0) shuffled.edges.push_back({edge.to, edge.to});
  }
  shuffled.edges = Random(1).sample(shuffled.edges, shuffled.edges.size());
  for (const Method* method : hop_methods()) {
    Result first(graph, options_for(method, 1));
    Result second(shuffled, options_for(method, 1));
    EXPECT_TRUE(same_answers(first, second)) << method->name();
  }
}

TEST(Determinism, SimdTargetChangesNothing) {
  for (const EdgeList& graph : {bridged(clique(190), grid(12, 12)), grid(3, 140)}) {
    for (const Method* method : hop_methods()) {
      Result best(graph, options_for(method, 1));
      const Row row = best.row(graph.size - 1);
      on_each_target([&] {
        Result other(graph, options_for(method, 1));
        EXPECT_TRUE(same_answers(best, other)) << method->name();
        EXPECT_EQ(other.row(graph.size - 1), row) << method->name();
      });
    }
    Result best(graph, {passes(), {}, 1});
    on_each_target([&] {
      Result other(graph, {passes(), {}, 1});
      EXPECT_TRUE(same_answers(best, other)) << "the passes";
    });
  }
}

TEST(Determinism, SeedChangesTheSample) {
  Request request = passes();
  Result first(grid(20, 20), {request});
  ++request.seed;
  Result second(grid(20, 20), {request});
  EXPECT_FALSE(same_answers(first, second));
}

}  // namespace
}  // namespace apsp2::test
