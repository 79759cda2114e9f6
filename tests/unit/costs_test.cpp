// Results with direction or costs, against a plain Dijkstra's search.
#include <gtest/gtest.h>

#include <cmath>

#include "core/analysis/centrality.h"
#include "core/analysis/verify.h"
#include "core/base/random.h"
#include "core/layouts/labels/label.h"
#include "support/result.h"
#include "support/shared_graphs.h"
#include "support/true_costs.h"

namespace apsp2::test {
namespace {

// Contracted whole, with a core ordered by paths, with one ordered by degree, and too small for
// hubs.
std::vector<EdgeList> shapes() {
  return {side_by_side({renumbered(tree(170, 4, 1), 1), small_components(12, 9, 1)}), grid(17, 16),
          random_graph(220, 1100, 1), bridged(star(90), power_law(200, 5, 1))};
}

uint32_t form_of(Result& result) {
  return result.stored().part(0).layout_word;
}

TEST(Costs, AreThoseOfAPlainSearch) {
  uint64_t seed = 0;
  for (const EdgeList& shape : shapes()) {
    for (const CostStyle style : kCostStyles) {
      for (const bool is_directed : {false, true}) {
        SCOPED_TRACE(sentence(shape.size, " vertices, style ", style, ", directed ", is_directed));
        ++seed;
        const ArcList graph =
            with_costs(is_directed ? with_direction(shape, 97, seed) : as_arcs(shape), style, seed);
        Result result(graph);
        expect_true_costs(result, graph);
        if (!is_directed) {
          EXPECT_EQ(form_of(result), kOneLabelEach);
        }
      }
    }
  }
}

TEST(Costs, FollowOneWayStreets) {
  for (const uint32_t two_way_percent : {0, 30, 60}) {
    const ArcList graph = with_costs(with_direction(grid(20, 20), two_way_percent, 1), kZeros, 1);
    Result result(graph);
    expect_true_costs(result, graph);
    if (two_way_percent == 60) {
      EXPECT_EQ(form_of(result), kTwoLabelsEach);
    }
  }
}

TEST(Costs, KeepToSourcesAndToTheLimit) {
  const ArcList graph = with_costs(with_direction(grid(24, 24), 80, 1), kTies, 1);
  const std::tuple<uint32_t, Cost, LabelForm> cases[] = {
      {2, kNoCost, kTwoLabelsEach}, {1, 30, kTwoLabelsEach}, {2, 40.5, kTwoLabelsEach},
      {60, kNoCost, kWholeRows},    {1, 7, kWholeRows},      {5, 0, kWholeRows}};
  for (const auto& [spacing, max_cost, form] : cases) {
    SCOPED_TRACE(sentence("one source in ", spacing, ", up to ", max_cost));
    Result result(graph, {{.max_cost = max_cost}, random_sources(graph.size, spacing, 1)});
    EXPECT_EQ(form_of(result), form);
    expect_true_costs(result, graph);
  }
}

TEST(Costs, WorkOnGraphsWithNothingToAdd) {
  ArcList free = with_costs(as_arcs(grid(13, 13)), kTies, 1);
  for (Arc& arc : free.arcs) arc.cost = 0;
  for (const ArcList& graph : {ArcList{0, {}, free.kind}, {3, {{1, 1, 5, 0}}, free.kind}, free}) {
    Result result(graph);
    if (graph.size > 0) expect_true_costs(result, graph);
    EXPECT_TRUE(result.stored().metric().has_costs);
  }
}

TEST(Costs, AreTheSameBytesWhateverTheOrderAndTheThreads) {
  for (const EdgeList& shape : {grid(40, 40), power_law(1500, 4, 1)}) {
    ArcList graph = with_costs(with_direction(shape, 80, 1), kFractions, 1);
    Result first(graph, {.threads = 1});
    graph.arcs = Random(1).sample(graph.arcs, graph.arcs.size());
    Result second(graph, {.threads = 3});
    for (uint8_t tag = 0; tag <= static_cast<uint8_t>(Stream::kCostExponent); ++tag) {
      EXPECT_TRUE(first.store().bytes(Stream{tag}) == second.store().bytes(Stream{tag})) << +tag;
    }
  }
}

ArcList chain(const std::vector<Cost>& costs) {
  ArcList graph = as_arcs(path(costs.size() + 1));
  graph.kind.has_costs = true;
  for (size_t i = 0; i < costs.size(); ++i) graph.arcs[i].cost = costs[i];
  return graph;
}

TEST(Costs, AreAddedExactlyAndRoundedOnce) {
  EXPECT_EQ(Result(chain({0.1, 0.2})).cost(0, 2), 0.3);
  EXPECT_EQ(Result(chain({0.1, 0.2}), {{.max_cost = 0.3}}).cost(0, 2), 0.3);
  EXPECT_EQ(Result(chain({0.1, 0.2}), {{.max_cost = std::nextafter(0.3, 0)}}).cost(0, 2), kNoCost);
  // Added one by one, each 1 would be lost.
  EXPECT_EQ(Result(chain({0x1p53, 1, 1, 1, 1})).cost(0, 5), 0x1p53 + 4);
  for (const auto& [first, second, sum] : {std::tuple{1e-9, 1e12, 1e12},
                                           {1e-9, 1e18, 1e18},
                                           {1.0 / 3, std::sqrt(2), 1.7475468957064284},
                                           {5e-324, 1e-320, 1.0005e-320},
                                           {1e300, 3e301, 3.1e301}}) {
    Result result(chain({first, second}));
    EXPECT_EQ(result.cost(0, 1), first);
    EXPECT_EQ(result.cost(2, 1), second);
    EXPECT_EQ(result.cost(0, 2), sum);
  }
  // Too far apart for a decimal unit.
  EXPECT_NEAR(Result(chain({1e-9 / 3, 1e18})).cost(0, 1), 1e-9 / 3, 1e-18);
}

TEST(Costs, DoNotDependOnFarEdges) {
  for (const CostStyle style : {kTies, kDecimals, kFractions}) {
    ArcList graph = with_costs(as_arcs(grid(6, 6)), style, 1);
    graph.size += 2;
    Result alone(graph);
    graph.arcs.push_back({36, 37, 0, 0});
    for (const Cost far : {1.0 / 3, 1e-7 / 3, 1e-25, 123456789012.345, 0x1p60}) {
      graph.arcs.back().cost = far;
      Result beside(graph);
      for (Vertex pair = 0; pair < 36 * 36; ++pair) {
        ASSERT_EQ(beside.cost(pair / 36, pair % 36), alone.cost(pair / 36, pair % 36)) << far;
      }
    }
  }
}

TEST(Costs, HaveAnExponentOnlyWhereADivisorWillNotDo) {
  EXPECT_TRUE(Result(chain({0.001, 1e9})).store().bytes(Stream::kCostExponent).empty());
  Result result(chain({1.0 / 3, 1}));
  EXPECT_EQ(result.stored().metric().exponent, -16);
  result.store().bytes(Stream::kCostExponent).at(3) = 0x80;
  EXPECT_THROW(StoredResult(result.store(), kFormatVersion), DamagedResult);
}

TEST(Costs, AreRefusedWhereTheyCannotBeAdded) {
  EXPECT_THROW(Result(chain({1.7e308, 1.7e308})), CostsOutOfRange);
  try {
    Result result(chain({0, 2.5, 1e300}));
    ADD_FAILURE() << "the small cost was lost";
  } catch (const CostsOutOfRange& range) {
    EXPECT_EQ(std::pair(range.least, range.greatest), std::pair(2.5, 1e300));
  }
}

TEST(Network, CountsItsEdgesAndTellsChangesApart) {
  Workers workers(1);
  const auto network = [&](std::vector<Arc> arcs, bool is_directed) {
    return Network(3, arcs, {is_directed, true, true}, workers);
  };
  const std::vector<Arc> arcs = {
      {0, 1, 2, 7}, {1, 0, 3, 8}, {0, 1, 5, 9}, {2, 2, 1, 1}, {1, 2, 1, 2}};
  EXPECT_EQ(network(arcs, true).edge_count(), 3);
  EXPECT_EQ(network(arcs, false).edge_count(), 2);
  const uint64_t fingerprint = network(arcs, true).fingerprint(workers);
  EXPECT_EQ(network({arcs.rbegin(), arcs.rend()}, true).fingerprint(workers), fingerprint);
  for (const Arc& last : {Arc{2, 1, 1, 2}, {1, 2, 1.5, 2}, {1, 2, 1, 3}}) {
    EXPECT_NE(network({arcs[0], arcs[1], last}, true).fingerprint(workers), fingerprint);
  }
}

TEST(DirectedHops, AreThoseOfAPlainSearch) {
  ArcList ring = as_arcs(cycle(300));
  ring.kind.is_directed = true;
  std::vector<ArcList> graphs = {ring, with_direction(random_graph(600, 2400, 1), 10, 1)};
  for (const EdgeList& shape : shapes()) graphs.push_back(with_direction(shape, 40, 1));
  std::vector<const Layout*> layouts;
  for (const ArcList& graph : graphs) {
    for (const Options& options :
         {Options{}, {{.max_distance = 2}}, {{}, random_sources(graph.size, 2, 1)}}) {
      SCOPED_TRACE(sentence(graph.size, " vertices, variant ", layouts.size() % 3));
      Result result(graph, options);
      layouts.push_back(result.layout());
      expect_true_costs(result, graph);
      EXPECT_EQ(
          verify(result.stored(), result.distances(), result.options().request, 20, UINT64_MAX)
              .violations,
          0);
    }
  }
  EXPECT_GT(std::ranges::count(layouts, kTileLayout), 2);
  EXPECT_GT(std::ranges::count(layouts, kListLayout), 2);
}

TEST(Methods, TakeOnlyTheGraphsThatTheyCanServe) {
  const ArcKind directed{.is_directed = true};
  const ArcKind costs{.has_costs = true};
  EXPECT_EQ(method_for(kPipeline, directed), kPipeline);
  EXPECT_EQ(method_for(kPipeline, costs), kLabels);
  EXPECT_EQ(method_for(kExact, costs), kLabels);
  EXPECT_EQ(method_for(kLabels, directed), kLabels);
  for (const Method* method : {kPaper, kOracle}) {
    EXPECT_EQ(method_for(method, {.has_edge_ids = true}), method);
    EXPECT_EQ(method_for(method, directed), nullptr);
    EXPECT_THROW(Result(chain({1}), {{method}}), std::invalid_argument);
  }
}

class LargeNetwork : public testing::TestWithParam<const char*> {};

TEST_P(LargeNetwork, HasItsKnownFigures) {
  const NetworkFacts facts = shared_network_facts(GetParam());
  const ArcList graph = shared_network(GetParam());
  Result result(graph);
  NetworkFacts found{graph.size, graph.size, 0, 0};
  const auto add = [&](Vertex, const Centrality& totals) {
    found.pairs += std::llround(totals.reachable);
    found.cost_sum += totals.distance_sum;
    found.diameter = std::max(found.diameter, totals.eccentricity);
  };
  centrality(result.stored(), add);
  EXPECT_EQ(found.vertices, facts.vertices);
  EXPECT_EQ(found.pairs, facts.pairs);
  EXPECT_NEAR(found.cost_sum, facts.cost_sum, 1e-12 * facts.cost_sum);
  EXPECT_TRUE(is_close(found.diameter, facts.diameter)) << found.diameter;
  if (graph.kind.has_costs) {
    EXPECT_EQ(verify(result.stored(), result.distances(), {}, 300, 0).violations, 0);
  }
}

INSTANTIATE_TEST_SUITE_P(Large, LargeNetwork,
                         testing::Values("flights", "large/slashdot", "weighted/liechtenstein",
                                         "weighted/campo-grande"),
                         [](const auto& info) {
                           std::string name = info.param;
                           std::erase_if(name,
                                         [](char letter) { return std::isalpha(letter) == 0; });
                           return name;
                         });

}  // namespace
}  // namespace apsp2::test
