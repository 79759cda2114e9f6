// Itineraries and their alternatives, on every kind of result.
#include <set>

#include "support/routing_trial.h"

namespace apsp2::test {
namespace {

std::vector<int64_t> edges_of(const ArcRoute& route) {
  std::vector<int64_t> edges;
  for (const Arc& arc : route) edges.push_back(arc.edge_id);
  return edges;
}

TEST(Itinerary, IsTheCheapestThatTheRulesAllow) {
  int found = 0;
  for_each_trial(Turning::kAlsoRestricted, [&](RoutingTrial& trial) {
    for (const Vertex from : trial.some_vertices(3, 1)) {
      const CostRow truth = trial.plain.from(from);
      for (const Vertex to : trial.some_vertices(20, from)) {
        ASSERT_PRED2(is_close, trial.cost_of({{from, to}}), truth[to]) << from << " to " << to;
        found += truth[to] != kNoCost ? 1 : 0;
      }
    }
  });
  EXPECT_GT(found, 2000);
}

TEST(Itinerary, CanLeaveOutTheDirectEdges) {
  for_each_trial(Turning::kAlsoRestricted, [](RoutingTrial& trial) {
    for (const Arc& direct : Random(1).sample(trial.arcs.arcs, 4)) {
      ArcList others = trial.arcs;
      std::erase_if(others.arcs, [&](const Arc& arc) {
        return std::minmax(arc.from, arc.to) == std::minmax(direct.from, direct.to);
      });
      ASSERT_PRED2(is_close,
                   trial.cost_of({.stops = {direct.from, direct.to}, .allows_direct = false}),
                   PlainRoutes(others, trial.rules).from(direct.from)[direct.to]);
    }
  });
}

TEST(Itinerary, GoesThroughItsStopsAndTurnsBackOnlyIfItMayOrMust) {
  int detours = 0;
  for_each_trial(Turning::kFree, [&](RoutingTrial& trial) {
    for (uint64_t seed = 0; seed < 6; ++seed) {
      std::vector<Vertex> stops = trial.some_vertices(3, seed);
      if (seed % 2 == 0) stops[2] = stops[0];
      const Cost first = trial.plain.from(stops[0])[stops[1]];
      const Cost second = trial.plain.from(stops[1])[stops[2]];
      const auto within_limit = [&](Cost cost) {
        return cost <= trial.rules.max_cost * (1 + 1e-13) ? cost : kNoCost;
      };
      ASSERT_PRED2(is_close, trial.cost_of({stops}), within_limit(first + second));
      if (first == kNoCost) continue;
      Rules onward = trial.rules;
      onward.max_cost = kNoCost;
      onward.avoided_edges.push_back(
          trial.itineraries({{stops[0], stops[1]}})[0][0].back().edge_id);
      const Cost detour = PlainRoutes(trial.arcs, onward).from(stops[1])[stops[2]];
      ASSERT_PRED2(is_close, trial.cost_of({.stops = stops, .allows_u_turns = false}),
                   within_limit(first + (detour == kNoCost ? second : detour)));
      detours += detour > second && detour != kNoCost ? 1 : 0;
    }
  });
  EXPECT_GT(detours, 10);
}

// A ring 0 - 1 - 2 - 3 - 0, with the dead end 1 - 4 - 5.
TEST(Itinerary, KeepsARestrictionThroughAStop) {
  const ArcList graph = as_arcs({6, {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {1, 4}, {4, 5}}});
  Result result(graph);
  RoutingTrial trial(graph, result, {.restrictions = {{{0, 1}, 0.25}}});
  EXPECT_EQ(trial.cost_of({{0, 1, 2}}), 2.25);
  EXPECT_EQ(trial.cost_of({{0, 1, 1, 2}}), 2.25);
  EXPECT_EQ(trial.cost_of({{0, 3, 0}}), 2);
  EXPECT_EQ(trial.cost_of({.stops = {0, 3, 0}, .allows_u_turns = false}), 4);
  // It must turn at 4. It comes to 3 the long way, so as not to turn there.
  EXPECT_EQ(trial.cost_of({.stops = {0, 3, 0, 4, 1}, .allows_u_turns = false}), 7.25);
}

TEST(Alternatives, AreTheCheapestRoutesThatPassNoVertexTwice) {
  constexpr uint64_t kWanted = 7;
  int dearer = 0;
  for_each_trial(Turning::kFree, [&](RoutingTrial& trial) {
    for (const auto [from, to] : {Edge{35, 73}, {0, 1}, {16, 2}, {239, 240}, {50, 50}}) {
      const auto routes = trial.itineraries({{from, to}, kWanted});
      const Cost most =
          routes.size() == kWanted ? total_cost(routes.back()[0]) : trial.rules.max_cost;
      std::vector<ArcRoute> all = trial.plain.simple_routes(from, to, most);
      std::ranges::sort(all, {}, [](const ArcRoute& route) { return total_cost(route); });
      ASSERT_EQ(routes.size(), std::min(all.size(), kWanted));
      std::set<std::vector<int64_t>> unused;
      for (const ArcRoute& route : all) unused.insert(edges_of(route));
      for (size_t index = 0; index < routes.size(); ++index) {
        ASSERT_PRED2(is_close, total_cost(routes[index][0]), total_cost(all[index]));
        ASSERT_EQ(unused.erase(edges_of(routes[index][0])), 1U);
        dearer += total_cost(all[index]) > total_cost(all[0]) ? 1 : 0;
      }
    }
  });
  EXPECT_GT(dearer, 200);
}

// Long enough for the searches to share a guide.
TEST(Alternatives, OfALongRouteAreTheSameWhateverIsStored) {
  const ArcList graph = with_costs(with_direction(grid(40, 5), 90, 1), kDecimals, 1);
  for (const Method* method : {kLabels, kSearch}) {
    Result result(graph, {{method}});
    RoutingTrial trial(graph, result, {});
    const auto routes = trial.itineraries({{0, 199}, 25});
    ASSERT_EQ(routes.size(), 25U);
    std::set<std::vector<int64_t>> found;
    std::set<std::vector<int64_t>> expected;
    for (const auto& legs : routes) found.insert(edges_of(legs[0]));
    for (const ArcRoute& route : trial.plain.simple_routes(0, 199, total_cost(routes.back()[0])))
      expected.insert(edges_of(route));
    EXPECT_EQ(found, expected);
  }
}

TEST(Alternatives, ShareNoMoreThanTheyMay) {
  size_t further = 0;
  for_each_trial(Turning::kFree, [&](RoutingTrial& trial) {
    const auto routes = trial.itineraries({{20, 180}, 4, 0.5});
    ASSERT_PRED2(is_close, routes.empty() ? kNoCost : total_cost(routes[0][0]),
                 trial.plain.from(20)[180]);
    for (size_t index = 1; index < routes.size(); ++index, ++further) {
      const ArcRoute& route = routes[index][0];
      std::set<Vertex> passed = {20};
      for (const Arc& arc : route) ASSERT_TRUE(passed.insert(arc.to).second);
      ASSERT_LE(total_cost(routes[index - 1][0]), total_cost(route) * (1 + 1e-13));
      ASSERT_LE(total_cost(route), trial.rules.max_cost * (1 + 1e-13));
      for (const auto& earlier : std::span(routes).first(index)) {
        ArcRoute shared = route;
        std::erase_if(shared, [&](const Arc& arc) {
          return std::ranges::count(earlier[0], arc.edge_id, &Arc::edge_id) == 0;
        });
        ASSERT_LE(total_cost(shared), total_cost(route) * 0.5000001);
      }
    }
  });
  EXPECT_GT(further, 50U);
}

}  // namespace
}  // namespace apsp2::test
