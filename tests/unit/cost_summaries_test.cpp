// Betweenness, and the other summaries where there is direction or cost.
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "core/analysis/betweenness.h"
#include "core/analysis/centrality.h"
#include "core/analysis/drawing.h"
#include "core/analysis/histogram.h"
#include "core/analysis/verify.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

std::vector<double> betweenness_of(Result& result, unsigned threads = 2,
                                   std::optional<uint64_t> samples = {}) {
  Workers workers(threads);
  const std::vector<double> by_position =
      Betweenness(result.stored(), workers.threads()).run(samples, workers);
  std::vector<double> by_vertex(by_position.size());
  for (Vertex v = 0; v < by_vertex.size(); ++v) by_vertex[v] = by_position[result.position(v)];
  return by_vertex;
}

// By the definition, for whole costs above 0.
std::vector<double> plain_betweenness(const ArcList& graph) {
  const PlainDijkstra plain(graph);
  const std::vector<CostRow> costs = plain.all_pairs();
  std::vector<std::vector<double>> routes(graph.size, std::vector<double>(graph.size));
  std::vector<Vertex> order(graph.size);
  std::iota(order.begin(), order.end(), 0);
  for (Vertex s = 0; s < graph.size; ++s) {
    std::ranges::sort(order, {}, [&](Vertex v) { return costs[s][v]; });
    routes[s][s] = 1;
    for (const Vertex v : order) {
      for (const Arc& arc : plain.arcs_from(v)) {
        if (costs[s][v] + arc.cost == costs[s][arc.to]) routes[s][arc.to] += routes[s][v];
      }
    }
  }
  std::vector<double> shares(graph.size);
  for (Vertex s = 0; s < graph.size; ++s) {
    for (Vertex v = 0; v < graph.size; ++v) {
      for (Vertex t = 0; t < graph.size; ++t) {
        if (v == s || v == t || routes[s][t] == 0 || costs[s][v] + costs[v][t] != costs[s][t])
          continue;
        shares[v] += routes[s][v] * routes[v][t] / routes[s][t] / (graph.kind.is_directed ? 1 : 2);
      }
    }
  }
  return shares;
}

void expect_near(const std::vector<double>& found, const std::vector<double>& expected) {
  ASSERT_EQ(found.size(), expected.size());
  for (size_t v = 0; v < found.size(); ++v)
    ASSERT_NEAR(found[v], expected[v], 1e-9 * expected[v]) << v;
}

TEST(Betweenness, FollowsItsDefinition) {
  const EdgeList shape = side_by_side({grid(7, 7), power_law(90, 2, 1), small_components(4, 6, 1)});
  for (const ArcList& hops : {as_arcs(shape), with_direction(shape, 50, 1)}) {
    for (const ArcList& graph : {hops, with_costs(hops, kTies, 1), with_costs(hops, kZeros, 1)}) {
      Result result(graph, {{}, random_sources(graph.size, 9, 1)});
      // The tests of ties judge free arcs, by the routes.
      if (std::ranges::count(graph.arcs, 0, &Arc::cost) == 0)
        expect_near(betweenness_of(result), plain_betweenness(graph));
      EXPECT_EQ(betweenness_of(result, 1), betweenness_of(result, 3));
    }
  }
}

TEST(Betweenness, SeesTiesThroughRoundedCosts) {
  const ArcList whole = with_costs(as_arcs(grid(9, 9)), kTies, 1);
  ArcList thirds = whole;
  for (Arc& arc : thirds.arcs) arc.cost /= 3;
  Result result(thirds);
  expect_near(betweenness_of(result), plain_betweenness(whole));
}

// Each layer of three triples the routes, to 3^700.
TEST(Betweenness, CountsMoreRoutesThanADoubleHolds) {
  constexpr Vertex kLayers = 700;
  Result result(block_chain(kLayers, 3, 100, 1), {{kOracle}});
  const std::vector<double> found = betweenness_of(result);
  for (const Vertex layer : {2U, 100U, 350U}) {
    // A third of the pairs on either side, and a sixth of those within each neighboring layer.
    const double expected = 3.0 * layer * (kLayers - 1 - layer) + 1;
    EXPECT_NEAR(found[3 * layer], expected, 1e-9 * expected);
  }
}

TEST(Betweenness, IsEstimatedFromSamples) {
  Result result(power_law(1200, 2, 1), kOracle);
  const std::vector<double> exact = betweenness_of(result);
  EXPECT_EQ(betweenness_of(result, 2, 5000), exact);
  const std::vector<double> sampled = betweenness_of(result, 2, 300);
  const size_t top = std::ranges::max_element(exact) - exact.begin();
  EXPECT_NE(sampled[top], exact[top]);
  EXPECT_NEAR(sampled[top], exact[top], 0.2 * exact[top]);
}

TEST(Betweenness, CanBeCancelled) {
  Result result(path(50), kExact);
  Workers workers(2, [] { throw Cancelled(); });
  EXPECT_THROW(Betweenness(result.stored(), workers.threads()).run({}, workers), Cancelled);
}

using Counts = std::vector<std::pair<Cost, uint64_t>>;

Counts counts_in(const Buckets& buckets) {
  Counts counts;
  buckets.for_each([&](Cost lower_end, uint64_t pairs) { counts.emplace_back(lower_end, pairs); });
  return counts;
}

TEST(Buckets, StartAtMultiplesOfTheWidth) {
  Buckets tenths(0.1);
  for (const Cost cost : {0.0, 0.3, std::nextafter(0.3, 0), 0.35, 0.7, 1e12}) tenths.add(cost);
  EXPECT_EQ(counts_in(tenths), (Counts{{0, 1}, {0.2, 1}, {0.3, 2}, {0.7, 1}, {1e12, 1}}));
  EXPECT_THROW(tenths.add(1e300), TooManyBuckets);
  Buckets huge(1e308);
  huge.add(1.5e308, 2);
  EXPECT_EQ(counts_in(huge), (Counts{{1e308, 2}}));
}

TEST(Summaries, FollowDirectionAndCost) {
  const ArcList hops =
      with_direction(side_by_side({grid(18, 17), small_components(5, 7, 1)}), 70, 1);
  for (const ArcList& graph : {hops, with_costs(hops, kZeros, 1)}) {
    for (const uint32_t spacing : {1, 2, 30}) {
      Result result(graph, {{}, random_sources(graph.size, spacing, 1)});
      const PlainDijkstra plain(graph);
      std::map<Cost, uint64_t> counts;
      centrality(result.stored(), [&](Vertex position, const Centrality& found) {
        Centrality expected{-1, 0, 0, 0};
        for (const Cost cost : plain.from(result.vertex_at(position))) {
          if (cost == kNoCost) continue;
          ++counts[std::floor(cost / 2.5) * 2.5];
          expected = {expected.reachable + 1, expected.distance_sum + cost,
                      expected.harmonic + (cost > 0 ? 1 / cost : 0),
                      std::max(expected.eccentricity, cost)};
        }
        expect_near(
            {found.reachable, found.distance_sum, found.harmonic, found.eccentricity},
            {expected.reachable, expected.distance_sum, expected.harmonic, expected.eccentricity});
      });
      Buckets buckets(2.5);
      count_into(result.stored(), buckets);
      EXPECT_EQ(counts_in(buckets), Counts(counts.begin(), counts.end()));
    }
  }
}

TEST(Verify, FindsAWrongLabel) {
  Result result(with_costs(as_arcs(grid(14, 14)), kDecimals, 1));
  const Verdict sound = verify(result.stored(), result.distances(), {}, 1000, 0);
  EXPECT_EQ(sound.pairs, 196 * 195);
  EXPECT_EQ(sound.exact, sound.pairs);
  EXPECT_EQ(sound.violations, 0);
  // The lowest byte of the first label's first length.
  result.store().bytes(Stream::kDistances)[2] ^= 1;
  StoredResult damaged(result.store(), kFormatVersion);
  EXPECT_GT(verify(damaged, damaged.distances(), {}, 1000, 0).violations, 0);
}

TEST(Drawing, IsToTheScaleOfTheCosts) {
  for (const Cost unit : {1e-200, 0.25, 1e200}) {
    ArcList line = with_direction(path(30), 0, 1);
    line.kind.has_costs = true;
    for (Arc& arc : line.arcs) arc.cost = (std::min(arc.from, arc.to) < 10 ? 8 : 1) * unit;
    Result result(line);
    const std::vector<Place> places = draw_graph(result.stored());
    const auto apart = [&](Vertex a, Vertex b) {
      const Place p = places[result.position(a)];
      const Place q = places[result.position(b)];
      return std::hypot(p.x - q.x, p.y - q.y) / unit;
    };
    EXPECT_NEAR(apart(0, 10), 80, 0.1);
    EXPECT_NEAR(apart(10, 29), 19, 0.1);
  }
}

}  // namespace
}  // namespace apsp2::test
