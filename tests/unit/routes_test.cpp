// Routes, reach and nearest, on every kind of result.
#include "core/analysis/routes.h"

#include <gtest/gtest.h>

#include <set>

#include "core/analysis/edges.h"
#include "core/analysis/nearest.h"
#include "support/released.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

using Route = std::vector<Vertex>;

// Costs are whole numbers, so that a plain search sees the same ties.
void for_each_kind(const std::function<void(const ArcList&, Result&)>& check) {
  const EdgeList shape = side_by_side({random_graph(170, 330, 1), small_components(4, 6, 1)});
  const ArcList one_way = with_direction(shape, 85, 1);
  const std::pair<ArcList, Options> kinds[] = {
      {as_arcs(shape), {{kPipeline}}},
      {as_arcs(shape), {{kOracle}}},
      {one_way, {{.max_distance = 1}}},
      {with_costs(as_arcs(shape), kTies, 1), {}},
      {with_costs(as_arcs(shape), kZeros, 1), {}},
      {with_costs(one_way, kZeros, 2), {}},
      {with_costs(one_way, kZeros, 3), {{.max_cost = 2}}},
      {with_costs(one_way, kZeros, 4), {{}, random_sources(shape.size, 9, 1)}}};
  for (const auto& kind : kinds) {
    SCOPED_TRACE(sentence("kind ", &kind - kinds));
    Result result(kind.first, kind.second);
    check(kind.first, result);
  }
}

// Checks each step's edge and costs on the way.
std::vector<Route> routes_of(Result& result, Router& router, const PlainDijkstra& plain,
                             Vertex from, Vertex to, uint64_t most) {
  std::vector<Route> routes;
  router.for_each_route(
      result.position(from), result.position(to), most, [&](std::span<const RouteStep> steps) {
        Route& route = routes.emplace_back();
        Cost total = 0;
        for (size_t i = 0; i < steps.size(); ++i) {
          route.push_back(result.vertex_at(steps[i].vertex));
          ASSERT_TRUE(is_close(steps[i].total, total));
          if (i + 1 == steps.size()) break;
          const std::vector<Arc>& arcs = plain.arcs_from(route.back());
          const auto arc = std::ranges::find(arcs, result.vertex_at(steps[i + 1].vertex), &Arc::to);
          ASSERT_TRUE(arc != arcs.end() && steps[i].edge == arc->edge_id &&
                      steps[i].cost == arc->cost);
          total += arc->cost;
        }
        ASSERT_FALSE(steps.back().edge || steps.back().cost);
      });
  return routes;
}

void extend(const PlainDijkstra& plain, const std::vector<CostRow>& truth, Route& route, Vertex to,
            std::vector<Route>& all) {
  if (route.back() == to) return all.push_back(route);
  for (const Arc& arc : plain.arcs_from(route.back())) {
    if (arc.cost + truth[arc.to][to] != truth[arc.from][to] ||
        std::ranges::count(route, arc.to) > 0)
      continue;
    route.push_back(arc.to);
    extend(plain, truth, route, to, all);
    route.pop_back();
  }
}

TEST(Routes, AreAllTheTiedOnes) {
  for_each_kind([](const ArcList& graph, Result& result) {
    const PlainDijkstra plain(graph);
    const std::vector<CostRow> truth = plain.all_pairs();
    Router router(result.stored());
    size_t tied = 0;
    for (Vertex pair = 0; pair < graph.size * graph.size; pair += 41) {
      const Vertex from = pair / graph.size;
      const Vertex to = pair % graph.size;
      std::vector<Route> expected;
      Route start = {from};
      if (truth[from][to] != kNoCost) extend(plain, truth, start, to, expected);
      std::vector<Route> found = routes_of(result, router, plain, from, to, UINT64_MAX);
      tied += found.size() > 2 ? 1 : 0;
      const std::vector<Route> first_two(found.begin(),
                                         found.begin() + std::min<size_t>(found.size(), 2));
      ASSERT_EQ(routes_of(result, router, plain, from, to, 2), first_two);
      std::ranges::sort(found);
      ASSERT_EQ(found, expected) << from << " to " << to;
      Route path = router.path(result.position(from), result.position(to));
      for (Vertex& v : path) v = result.vertex_at(v);
      ASSERT_TRUE(expected.empty() ? path.empty() : std::ranges::binary_search(expected, path));
    }
    EXPECT_GT(tied, 0);
  });
}

TEST(Routes, EndAtThePairsOwnCost) {
  for (const CostStyle style : {kDecimals, kFractions}) {
    const ArcList graph = with_costs(as_arcs(grid(15, 15)), style, 1);
    Result result(graph);
    Router router(result.stored());
    for (Vertex to = 0; to < graph.size; ++to) {
      Cost total = kNoCost;
      router.for_each_route(7, to, 1, [&](auto steps) { total = steps.back().total; });
      ASSERT_EQ(total, result.cost(result.vertex_at(7), result.vertex_at(to)));
      ASSERT_EQ(router.reach(7, total).back().cost, total);
    }
  }
}

TEST(Routes, ComeAtOnceAmongCountlessTies) {
  // Whichever way the search turns first, it meets a clique of no cost that leads nowhere.
  ArcList traps = as_arcs(side_by_side({path(5), clique(40), clique(40)}));
  for (Arc& arc : traps.arcs) arc.cost = 0;
  traps.arcs.push_back({1, 5, 0, -1});
  traps.arcs.push_back({3, 45, 0, -2});
  traps.kind.has_costs = true;
  Result trapped(traps);
  Router out_of_traps(trapped.stored());
  EXPECT_EQ(routes_of(trapped, out_of_traps, PlainDijkstra(traps), 0, 4, 9),
            std::vector<Route>({{0, 1, 2, 3, 4}}));
  EXPECT_EQ(routes_of(trapped, out_of_traps, PlainDijkstra(traps), 6, 46, 500).size(), 500);

  const ArcList city = as_arcs(grid(40, 40));
  Result result(city, {{kOracle}});
  Router router(result.stored());
  const std::vector<Route> routes = routes_of(result, router, PlainDijkstra(city), 0, 1599, 500);
  EXPECT_EQ(std::set(routes.begin(), routes.end()).size(), 500);
}

TEST(Routes, AreFoundInResultsOfFormat1) {
  Released released("landmarks");
  StoredResult stored(released.store, released.format_version);
  Router router(stored);
  const std::vector<Costed> reached = router.reach(0, kNoCost);
  ASSERT_GT(reached.size(), 100);
  for (const Costed& at : reached) {
    std::vector<RouteStep> route;
    router.for_each_route(0, at.vertex, 1,
                          [&](auto steps) { route.assign(steps.begin(), steps.end()); });
    ASSERT_EQ(route.size(), GraphSearch(stored).path(0, at.vertex).size());
    EXPECT_TRUE(route.back().total == at.cost && !route.front().edge);
  }
}

TEST(Reach, GivesExactlyTheVerticesThatClose) {
  for_each_kind([](const ArcList& graph, Result& result) {
    const PlainDijkstra plain(graph);
    for (Vertex from = 0; from < graph.size; from += 7) {
      Router router(result.stored());
      for (const Cost limit : {-1.0, 0.0, 1.0, 2.5, 4.0, kNoCost}) {
        CostRow expected = plain.from(from);
        std::ranges::replace_if(
            expected, [&](Cost cost) { return cost > limit; }, kNoCost);
        const std::vector<Costed> reached = router.reach(result.position(from), limit);
        CostRow found(graph.size, kNoCost);
        for (const Costed& at : reached) found[result.vertex_at(at.vertex)] = at.cost;
        ASSERT_EQ(found, expected) << from << " within " << limit;
        ASSERT_TRUE(std::ranges::is_sorted(reached, {}, &Costed::cost));
      }
    }
  });
}

TEST(Nearest, IsTheFirstListedOfTheClosest) {
  for_each_kind([](const ArcList& graph, Result& result) {
    const std::vector<CostRow> truth = PlainDijkstra(graph).all_pairs();
    const std::vector<Vertex> targets = {90, 3, 41, 3, 160, 12, graph.size - 1};
    std::vector<Vertex> positions(targets.size());
    std::ranges::transform(targets, positions.begin(),
                           [&](Vertex t) { return result.position(t); });
    std::vector<Costed> expected(graph.size, {kNoVertex, kNoCost});
    std::vector<Costed> found = expected;
    for (Vertex v = 0; v < graph.size; ++v) {
      for (const Vertex t : targets) {
        if (truth[v][t] < expected[v].cost || t == v) expected[v] = {t, truth[v][t]};
      }
    }
    nearest(result.stored(), positions, [&](Vertex position, Vertex target, Cost cost) {
      found[result.vertex_at(position)] = {result.vertex_at(target), cost};
    });
    EXPECT_TRUE(found == expected);
  });
}

TEST(Edges, AreListedOnceEach) {
  for_each_kind([](const ArcList& graph, Result& result) {
    const auto ends = [&](Vertex a, Vertex b) {
      return graph.kind.is_directed || a < b ? std::pair(a, b) : std::pair(b, a);
    };
    std::set<std::pair<Vertex, Vertex>> expected;
    for (const Arc& arc : graph.arcs) {
      if (arc.from != arc.to)
        expected.insert(ends(result.position(arc.from), result.position(arc.to)));
    }
    for_each_edge(result.stored(),
                  [&](Vertex a, Vertex b) { EXPECT_EQ(expected.erase(ends(a, b)), 1); });
    EXPECT_TRUE(expected.empty());
  });
}

}  // namespace
}  // namespace apsp2::test
