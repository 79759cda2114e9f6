// One rule for ties: routes, betweenness, nearest and reach, against whole numbers and each other.
#include <gtest/gtest.h>

#include <set>

#include "core/analysis/betweenness.h"
#include "core/analysis/nearest.h"
#include "core/analysis/routes.h"
#include "core/base/random.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

using Route = std::vector<Vertex>;

ArcList small_graph(uint64_t seed, uint32_t free_percent) {
  Random random(seed);
  ArcList graph{10, {}, {.is_directed = seed % 2 == 0, .has_costs = true, .has_edge_ids = true}};
  for (int64_t id = 0; id < (graph.kind.is_directed ? 22 : 16); ++id) {
    const auto from = static_cast<Vertex>(random.below(graph.size));
    const auto to = static_cast<Vertex>(random.below(graph.size));
    const auto cost = static_cast<Cost>(random.below(100) < free_percent ? 0 : 1 + random.below(3));
    graph.arcs.push_back({from, to, cost, id});
    if (seed % 4 == 0 && id % 2 == 0) graph.arcs.push_back({to, from, cost, -id});
  }
  return graph;
}

ArcList divided(ArcList graph, Cost divisor) {
  for (Arc& arc : graph.arcs) arc.cost /= divisor;
  return graph;
}

// Checks each step's edge and cost, and that the very shortest routes come first.
std::set<Route> routes_of(Result& result, const PlainDijkstra& plain, Vertex from, Vertex to) {
  std::set<Route> routes;
  Router router(result.stored());
  router.for_each_route(
      result.position(from), result.position(to), UINT64_MAX,
      [&](std::span<const RouteStep> steps) {
        Route route;
        for (const RouteStep& step : steps) route.push_back(result.vertex_at(step.vertex));
        Cost total = 0;
        for (size_t i = 0; i + 1 < route.size(); ++i) {
          const std::vector<Arc>& arcs = plain.arcs_from(route[i]);
          const auto arc = std::ranges::find(arcs, route[i + 1], &Arc::to);
          ASSERT_TRUE(arc != arcs.end() && steps[i].edge == arc->edge_id &&
                      steps[i].cost == arc->cost && is_close(steps[i].total, total));
          total += arc->cost;
        }
        if (const Cost least = result.cost(from, to); routes.empty() && least != kNoCost) {
          EXPECT_EQ(steps.back().total, least);
        }
        EXPECT_TRUE(routes.insert(route).second);
      });
  return routes;
}

// Whether a vertex reaches, and is reached from, a cycle of three or more, all at no cost.
std::vector<bool> tangled_vertices(const PlainDijkstra& plain, const std::vector<CostRow>& costs) {
  std::vector<bool> is_tangled(costs.size());
  const std::function<void(Route)> extend = [&](Route route) {
    for (const Arc& arc : plain.arcs_from(route.back())) {
      if (arc.cost > 0) continue;
      if (arc.to == route[0] && route.size() >= 3) {
        for (Vertex v = 0; v < costs.size(); ++v) {
          if (costs[v][arc.to] + costs[arc.to][v] == 0) is_tangled[v] = true;
        }
      } else if (std::ranges::count(route, arc.to) == 0) {
        route.push_back(arc.to);
        extend(route);
        route.pop_back();
      }
    }
  };
  for (Vertex v = 0; v < costs.size(); ++v) extend({v});
  return is_tangled;
}

// Tells whether the graph has a cycle of no cost.
bool expect_betweenness_of_routes(const ArcList& graph) {
  Result result(graph);
  const PlainDijkstra plain(graph);
  const std::vector<CostRow> costs = plain.all_pairs();
  const std::vector<bool> is_tangled = tangled_vertices(plain, costs);
  const auto tangled_steps = [&](const Route& route) {
    size_t steps = 0;
    for (size_t i = 0; i + 1 < route.size(); ++i) {
      const Cost round_trip = costs[route[i]][route[i + 1]] + costs[route[i + 1]][route[i]];
      steps += is_tangled[route[i]] && round_trip == 0 ? 1 : 0;
    }
    return steps;
  };
  std::vector<double> expected(graph.size);
  for (Vertex pair = 0; pair < graph.size * graph.size; ++pair) {
    std::set<Route> routes = routes_of(result, plain, pair / graph.size, pair % graph.size);
    if (routes.empty()) continue;
    const size_t fewest = tangled_steps(std::ranges::min(routes, {}, tangled_steps));
    std::erase_if(routes, [&](const Route& route) { return tangled_steps(route) > fewest; });
    const double share = (graph.kind.is_directed ? 1 : 0.5) / static_cast<double>(routes.size());
    for (const Route& route : routes) {
      for (size_t i = 1; i + 1 < route.size(); ++i) expected[route[i]] += share;
    }
  }
  Workers workers(1);
  const std::vector<double> found =
      Betweenness(result.stored(), workers.threads()).run({}, workers);
  for (Vertex v = 0; v < graph.size; ++v) {
    EXPECT_NEAR(found[result.position(v)], expected[v], 1e-12 * expected[v]) << v;
  }
  return std::ranges::count(is_tangled, true) > 0;
}

TEST(Ties, BetweennessCountsTheListedRoutes) {
  size_t with_cycles = 0;
  for (uint64_t seed = 0; seed < 240 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const ArcList graph = divided(small_graph(seed, 15 + seed % 5 * 10), seed % 3 == 0 ? 1 : 3);
    with_cycles += expect_betweenness_of_routes(graph) ? 1 : 0;
  }
  EXPECT_GT(with_cycles, 30);
  EXPECT_LT(with_cycles, 150);
}

// Each stage is two free edges side by side, which doubles the routes, to 2^1000.
TEST(Ties, FreeEdgesShareMoreRoutesThanADoubleHolds) {
  constexpr Vertex kStages = 1000;
  ArcList graph{5 * kStages + 1, {}, {.is_directed = true, .has_costs = true}};
  for (Vertex at = 0; at < 5 * kStages; at += 5) {
    for (const Vertex side : {at + 1, at + 3}) {
      graph.arcs.insert(graph.arcs.end(), {{at, side, 1, 0},
                                           {side, side + 1, 0, 0},
                                           {side + 1, side, 0, 0},
                                           {side + 1, at + 5, 1, 0}});
    }
  }
  Result result(graph, {{.max_cost = 0}});
  Workers workers(1);
  const std::vector<double> found =
      Betweenness(result.stored(), workers.threads()).run({}, workers);
  // Half the routes from the 51 vertices before it to those after, and all from or to its twin.
  const double after = graph.size - 55;
  EXPECT_NEAR(found[result.position(51)], 51 * after / 2 + 51, 1e-4);
  EXPECT_NEAR(found[result.position(52)], 51 * after / 2 + after, 1e-4);
}

TEST(Ties, AreThoseOfWholeNumbersInAnyUnit) {
  for (uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Cost divisor = std::array{3.0, 7e-9, 11e20}[seed % 3];
    const ArcList whole = small_graph(seed, 15);
    const ArcList rounded = divided(whole, divisor);
    Result exact(whole);
    // Without all the pairs, searches guide the routes.
    Result result(rounded, {{.max_cost = seed % 5 < 2 ? 2 / divisor : kNoCost}});
    const PlainDijkstra plain_whole(whole);
    const PlainDijkstra plain_rounded(rounded);
    for (Vertex from = 0; from < whole.size; ++from) {
      for (Vertex to = 0; to < whole.size; ++to) {
        EXPECT_EQ(routes_of(result, plain_rounded, from, to),
                  routes_of(exact, plain_whole, from, to));
      }
      for (const Cost limit : {1, 2, 3, 4, 5}) {
        EXPECT_EQ(Router(result.stored()).reach(result.position(from), limit / divisor).size(),
                  Router(exact.stored()).reach(exact.position(from), limit).size());
      }
    }
    const auto nearest_in = [](Result& in) {
      std::vector<Vertex> targets(in.arrangement().graph.size(), kNoVertex);
      nearest(
          in.stored(), std::array{in.position(0), in.position(1), in.position(2)},
          [&](Vertex v, Vertex target, Cost) { targets[in.vertex_at(v)] = in.vertex_at(target); });
      return targets;
    };
    EXPECT_EQ(nearest_in(result), nearest_in(exact));
  }
}

TEST(Ties, EndAtOnePartIn2To50) {
  for (const auto& [excess, count] : {std::pair{4.0, 2U}, {5.0, 1U}}) {
    const ArcList graph{
        3, {{0, 1, 0x1p51, 0}, {1, 2, 0x1p51, 1}, {0, 2, 0x1p52 + excess, 2}}, {true, true, true}};
    Result result(graph);
    EXPECT_EQ(routes_of(result, PlainDijkstra(graph), 0, 2).size(), count);
    expect_betweenness_of_routes(graph);
  }
}

// From 0, the way round 1, 2 and 3 costs too little to tell.
TEST(Ties, NeverGoRoundACycleOfAlmostNoCost) {
  const ArcList graph{
      5,
      {{0, 1, 1, 0}, {1, 2, 1e-17, 1}, {2, 3, 1e-17, 2}, {3, 1, 0, 3}, {3, 4, 1, 4}},
      {true, true, true}};
  Result result(graph);
  EXPECT_EQ(routes_of(result, PlainDijkstra(graph), 0, 4), (std::set<Route>{{0, 1, 2, 3, 4}}));
  expect_betweenness_of_routes(graph);
}

}  // namespace
}  // namespace apsp2::test
