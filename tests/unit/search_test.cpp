// The method `search`, labels of hops and the directed gate form, against a plain search.
#include <gtest/gtest.h>

#include "core/analysis/centrality.h"
#include "core/analysis/histogram.h"
#include "core/analysis/verify.h"
#include "core/layouts/gates/gate_records.h"
#include "core/layouts/search/search_layout.h"
#include "support/pairs.h"
#include "support/true_costs.h"

namespace apsp2::test {
namespace {

// With hubs, long enough for cells of two bytes, and with neither.
std::vector<EdgeList> search_shapes() {
  return {side_by_side({power_law(200, 3, 1), small_components(9, 9, 1)}),
          bridged(grid(3, 50), path(130)), random_graph(170, 400, 1)};
}

// In this order no two lookups share an end, so each is a search of its own.
void expect_true_scattered_pairs(Result& result, const ArcList& graph) {
  const Request& request = result.options().request;
  const Cost limit = graph.kind.has_costs ? request.max_cost : request.max_distance;
  const std::vector<CostRow> truth = PlainDijkstra(graph).all_pairs();
  for (Vertex gap = 0; gap < graph.size; gap += 3) {
    for (Vertex s = 0; s < graph.size; ++s) {
      const Vertex t = (s + gap) % graph.size;
      const Cost expected = result.is_source(s) && truth[s][t] <= limit ? truth[s][t] : kNoCost;
      if (!is_close(result.cost(s, t), expected)) {
        FAIL() << s << " to " << t << ": " << result.cost(s, t) << " for " << expected;
      }
    }
  }
}

TEST(Search, FindsTrueHopsAsLabelsAndGatesDo) {
  for (const EdgeList& shape : search_shapes()) {
    for (const ArcList& graph :
         {as_arcs(shape), with_direction(shape, 90, 1), with_direction(shape, 20, 1)}) {
      for (const Method* method : {kSearch, kLabels, kPipeline}) {
        for (const Options& options :
             {Options{{method}}, {{method, 5}, random_sources(graph.size, 2, 1)}}) {
          SCOPED_TRACE(sentence(method->name(), " on ", graph.size, " vertices, ",
                                graph.arcs.size(), " arcs, to ", options.request.max_distance));
          Result result(graph, options);
          ASSERT_TRUE(result.is_exact());
          expect_true_scattered_pairs(result, graph);
          expect_true_costs(result, graph);
        }
      }
    }
  }
}

TEST(Search, FindsTrueCosts) {
  uint64_t seed = 0;
  for (const EdgeList& shape : search_shapes()) {
    for (const CostStyle style : kCostStyles) {
      for (const bool is_directed : {false, true}) {
        SCOPED_TRACE(sentence(shape.size, " vertices, style ", style, ", directed ", is_directed));
        ++seed;
        const ArcList graph =
            with_costs(is_directed ? with_direction(shape, 80, seed) : as_arcs(shape), style, seed);
        const bool is_partial = style == kTies || (style == kZeros && is_directed);
        Result result(graph, is_partial ? Options{{.method = kSearch, .max_cost = 7},
                                                  random_sources(graph.size, 2, seed)}
                                        : Options{{kSearch}});
        expect_true_scattered_pairs(result, graph);
        if (style <= kZeros) expect_true_costs(result, graph);
      }
    }
  }
}

// Only here does so much wait that a round runs ahead, and vertices have to start again.
TEST(Search, FindsTrueCostsWithWideFrontiers) {
  for (const EdgeList& shape : {power_law(3000, 4, 1), random_graph(3000, 9000, 1), grid(50, 60)}) {
    for (const CostStyle style : kCostStyles) {
      const ArcList graph = with_costs(with_direction(shape, 60, style), style, 1);
      Result result(graph, {{kSearch}});
      const PlainDijkstra plain(graph);
      std::vector<CostRow> truth;
      for (Vertex s = 0; s < 4; ++s) truth.push_back(plain.from(700 * s + 9));
      for (Vertex t = 0; t < graph.size; t += 7) {
        ASSERT_TRUE(is_close(result.cost(700 * (t % 4) + 9, t), truth[t % 4][t]))
            << shape.edges.size() << " edges, style " << style << ", to " << t;
      }
    }
  }
}

TEST(DirectedGates, HaveFewerPivotsThanVerticesAndGiveTiles) {
  for (const EdgeList& shape : {power_law(500, 3, 1), grid(3, 150)}) {
    const ArcList graph = with_direction(shape, 70, 1);
    Result result(graph, {{kPipeline}});
    ASSERT_EQ(result.layout(), kDirectedGateLayout);
    EXPECT_LT(pivot_count(result.stored().part(0)), graph.size / 2);
    expect_true_costs(result, graph);
    EXPECT_TRUE(pairs_by_cursor(result.stored(), {}) == pairs_by_lookups(result.stored(), {}));
  }
}

TEST(DirectedGates, LeaveADenseGraphToTheExactMethod) {
  const ArcList graph = with_direction(random_graph(1300, 200'000, 1), 10, 1);
  Workers workers(2);
  const Request request{.method = kPipeline, .completes = Completes::kWhereItPays};
  const Plan plan = prepare(graph, {request}, workers).plan;
  EXPECT_EQ(plan.method, kExact);
  EXPECT_EQ(plan.layout, kTileLayout);
}

uint64_t work_for(Result& result, Vertex from, Vertex to, Value most) {
  StoredResult& stored = result.stored();
  const auto pairs = stored.metric().has_costs ? cost_pair_search(stored) : hop_pair_search(stored);
  pairs->find(stored.part(0), result.position(from), result.position(to), most);
  return pairs->work();
}

TEST(Search, StopsAtABoundOrAtTheLimit) {
  const ArcList hops = as_arcs(random_graph(6000, 12'000, 1));
  const ArcList costs = with_costs(hops, kTies, 1);
  const Value any = ValueRange{}.most;
  const auto total = [](Result&& result, Value most) {
    uint64_t work = 0;
    for (Vertex position = 100; position < 200; ++position) {
      work += work_for(result, result.vertex_at(position), result.vertex_at(position + 4000), most);
    }
    return work;
  };
  const uint64_t by_hops = total(Result(hops, {{kSearch}}), any);
  EXPECT_LT(total(Result(hops, {{kSearch}}), 2), by_hops / 4);
  EXPECT_LT(total(Result(hops, {{kSearch, 2}}), any), by_hops / 4);
  const uint64_t by_costs = total(Result(costs, {{kSearch}}), any);
  EXPECT_LT(total(Result(costs, {{kSearch}}), value_of(3.0)), by_costs / 4);
  EXPECT_LT(total(Result(costs, {{.method = kSearch, .max_cost = 3}}), any), by_costs / 4);
}

TEST(Search, ReadsFewOfAHubsArcs) {
  for (const ArcList& graph :
       {as_arcs(star(20'000)), with_costs(as_arcs(star(20'000)), kDecimals, 1)}) {
    Result result(graph, {{kSearch}});
    const CostRow from_hub = PlainDijkstra(graph).from(result.vertex_at(0));
    std::vector<Vertex> by_cost = to_graph(star(graph.size)).vertices();
    std::ranges::stable_sort(by_cost, {}, [&](Vertex v) { return from_hub[v]; });
    EXPECT_LT(work_for(result, by_cost[50], by_cost[60], ValueRange{}.most), 1000);
  }
}

// The searches poll as they go, so the polls count their work.
class CountedPolls : public ChunkSource {
 public:
  explicit CountedPolls(MemoryStore& store) : store_(store) {}
  void fetch(Stream stream, uint64_t chunk, std::span<uint8_t> out) override {
    store_.fetch(stream, chunk, out);
  }
  void poll() override { ++polls; }
  uint64_t memory_limit() const override { return store_.memory_budget; }

  uint64_t polls = 0;

 private:
  MemoryStore& store_;
};

TEST(Search, SharesOneSearchAmongThePairsOfAVertexIfMemoryAllows) {
  const ArcList graph = with_costs(with_direction(grid(50, 50), 95, 1), kTies, 1);
  Result result(graph, {{kSearch}});
  for (const End end : kEnds) {
    const auto look_up = [&](uint64_t memory) {
      result.store().memory_budget = memory;
      CountedPolls source(result.store());
      StoredResult stored(source, kFormatVersion);
      std::vector<Value> values;
      for (Vertex other = 0; other < 2400; other += 12) {
        const Pair pair = pair_with(end, 2000, other, 0);
        values.push_back(stored.distances().between(pair.ends[kSource], pair.ends[kTarget]));
      }
      return std::pair(values, source.polls);
    };
    const auto [shared, few] = look_up(UINT64_MAX);
    const auto [apart, many] = look_up(0);
    EXPECT_EQ(shared, apart);
    EXPECT_LT(few, many / 20);
  }
}

TEST(Search, ReadsTheLinesThatItExpectsByOneLaneSearch) {
  const ArcList graph = with_direction(random_graph(9000, 36'000, 1), 50, 1);
  Result result(graph, {{kSearch}});
  std::vector<Vertex> vertices;
  for (Vertex position = 0; position < 100; ++position) vertices.push_back(position * 50);
  for (const End end : kEnds) {
    const auto read = [&](bool expects) {
      CountedPolls source(result.store());
      StoredResult stored(source, kFormatVersion);
      if (expects) stored.distances().expect(vertices);
      std::vector<Pair> pairs;
      for (const Vertex vertex : vertices) stored.distances().read(end, vertex, {}, pairs);
      return std::pair(pairs, source.polls);
    };
    const auto [together, few] = read(true);
    const auto [apart, many] = read(false);
    EXPECT_TRUE(together == apart);
    EXPECT_LT(few, many / 2);
  }
}

TEST(Search, IsCaughtByVerifyWhenItsLandmarksAreWrong) {
  Result result(power_law(600, 2, 1), kSearch);
  const auto violations = [&] {
    StoredResult stored(result.store(), kFormatVersion);
    return verify(stored, stored.distances(), {kExact}, 5, 1000).violations;
  };
  EXPECT_EQ(violations(), 0);
  std::ranges::fill(result.store().bytes(Stream::kDistances), 1);
  EXPECT_GT(violations(), 0);
}

struct Summary {
  double pairs = 0;
  double mean = 0;
  std::vector<Centrality> centralities;
};

Summary summary_of(Result&& result) {
  Summary summary;
  Buckets buckets(1);
  count_into(result.stored(), buckets);
  buckets.for_each([&](Cost distance, uint64_t pairs) {
    summary.pairs += static_cast<double>(pairs);
    summary.mean += distance * static_cast<double>(pairs);
  });
  summary.mean /= summary.pairs;
  summary.centralities.resize(result.arrangement().graph.size());
  centrality(result.stored(), [&](Vertex position, const Centrality& totals) {
    summary.centralities[result.vertex_at(position)] = totals;
  });
  return summary;
}

// A tail of vertices leads into the rest, so that rows and columns differ.
TEST(Summaries, OfASearchAreExactUnlessTheResultAsksForSamples) {
  ArcList hops = with_direction(power_law(700, 4, 1), 80, 1);
  for (Vertex tail = 0; tail < 50; ++tail) hops.arcs.push_back({hops.size++, tail, 1, 0});
  for (const ArcList& graph : {hops, with_costs(hops, kTies, 1)}) {
    const Summary truth = summary_of(Result(graph));
    const Summary whole = summary_of(Result(graph, {{kSearch}}));
    EXPECT_EQ(whole.pairs, truth.pairs);
    EXPECT_EQ(whole.mean, truth.mean);
    const Summary sampled = summary_of(Result(graph, {{kSearch}, {}, 2, true}));
    EXPECT_NE(sampled.mean, truth.mean);
    EXPECT_NEAR(sampled.mean / truth.mean, 1, 0.1);
    EXPECT_NEAR(sampled.pairs / truth.pairs, 1, 0.1);
    for (Vertex v = 0; v < graph.size; ++v) {
      const Centrality& exact = truth.centralities[v];
      ASSERT_EQ(whole.centralities[v].distance_sum, exact.distance_sum) << v;
      ASSERT_NEAR(sampled.centralities[v].reachable, exact.reachable, 0.15 * graph.size) << v;
    }
  }
}

}  // namespace
}  // namespace apsp2::test
