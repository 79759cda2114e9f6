// Matrices, service areas, points and loads, on every kind of result.
#include <map>

#include "core/routing/edge_load.h"
#include "core/routing/points.h"
#include "core/routing/service_areas.h"
#include "support/memory_meter.h"
#include "support/routing_trial.h"

namespace apsp2::test {
namespace {

void expect_rows(const std::vector<CostRow>& found, const std::vector<CostRow>& truth) {
  ASSERT_EQ(found.size(), truth.size());
  for (size_t row = 0; row < truth.size(); ++row) {
    ASSERT_EQ(found[row].size(), truth[row].size()) << "row " << row;
    for (size_t column = 0; column < truth[row].size(); ++column)
      ASSERT_PRED2(is_close, found[row][column], truth[row][column]) << row << ", " << column;
  }
}

std::vector<CostRow> plain_matrix(const PlainRoutes& plain, std::span<const Vertex> sources,
                                  std::span<const Vertex> targets) {
  std::vector<CostRow> rows;
  for (const Vertex source : sources) {
    const CostRow all = plain.from(source);
    rows.emplace_back();
    for (const Vertex target : targets) rows.back().push_back(all[target]);
  }
  return rows;
}

// Keeps the least few of each row, in order.
std::vector<CostRow> least_of(std::vector<CostRow> rows, uint64_t count) {
  for (CostRow& row : rows) {
    std::erase(row, kNoCost);
    std::ranges::sort(row);
    row.resize(std::min(row.size(), count));
  }
  return rows;
}

CellVisitor filling(std::vector<CostRow>& rows) {
  return [&rows](size_t source, size_t target, Cost cost, std::span<const double>) {
    EXPECT_EQ(std::exchange(rows[source][target], cost), kNoCost);
  };
}

// By lookups, from the sources, and from the targets.
TEST(CostMatrix, HasEveryPairThatTheRulesAllow) {
  for_each_trial(Turning::kAlsoRestricted, [](RoutingTrial& trial) {
    for (const size_t columns : {2, 1000}) {
      std::vector<Vertex> sources = trial.some_vertices(3, 1);
      std::vector<Vertex> targets = trial.some_vertices(columns, 1);
      sources.push_back(17);
      std::vector found(sources.size(), CostRow(targets.size(), kNoCost));
      cost_matrix(trial.graph(), {trial.positions(sources), trial.positions(targets)},
                  trial.threads(), filling(found));
      expect_rows(found, plain_matrix(trial.plain, sources, targets));
    }
  });
}

// The sums tell tied routes apart.
TEST(CostMatrix, CarriesAlongTheRouteOfTheItinerary) {
  size_t compared = 0;
  for_each_trial(Turning::kAlsoRestricted, [&](RoutingTrial& trial) {
    const auto mark_of = [](int64_t edge) { return static_cast<double>(scramble(edge) >> 40); };
    Carry carry{2};
    for (size_t edge = 0; edge < trial.arcs.arcs.size(); ++edge) {
      carry.rows.find_or_add(edge, edge);
      carry.values.insert(carry.values.end(), {1, mark_of(edge)});
    }
    const std::vector<Vertex> stops = trial.some_vertices(6, 2);
    const std::vector<Vertex> positions = trial.positions(stops);
    std::map<std::vector<Vertex>, CostRow> sums;
    cost_matrix(trial.graph(), {positions, positions, &carry}, trial.threads(),
                [&](size_t source, size_t target, Cost, std::span<const double> carried) {
                  sums[{stops[source], stops[target]}].assign(carried.begin(), carried.end());
                });
    for (const auto& [ends, carried] : sums) {
      const ArcRoute route = trial.itineraries({ends}).at(0)[0];
      CostRow expected = {static_cast<double>(route.size()), 0};
      for (const Arc& arc : route) expected[1] += mark_of(arc.edge_id);
      ASSERT_EQ(carried, expected) << ends[0] << " to " << ends[1];
    }
    compared += sums.size();
  });
  EXPECT_GT(compared, 1000U);
}

TEST(CostMatrix, MissesOnlyWhatARouteWouldCarry) {
  const ArcList graph = as_arcs({4, {{0, 1}, {1, 2}, {0, 3}}});
  Result result(graph);
  RoutingTrial trial(graph, result, {});
  Carry carry{.width = 1, .values = {5}};
  carry.rows.find_or_add(2, 0);
  const auto carried_to = [&](Vertex target) {
    double sum = 0;
    cost_matrix(trial.graph(), {trial.positions({0}), trial.positions({target}), &carry},
                trial.threads(), [&](size_t, size_t, Cost, auto carried) { sum = carried[0]; });
    return sum;
  };
  EXPECT_EQ(carried_to(3), 5);
  EXPECT_THROW(carried_to(2), NothingToCarry);
}

void expect_areas(RoutingTrial& trial, const std::vector<Vertex>& centers, AreaRequest request) {
  ArcList facing = trial.arcs;
  for (Arc& arc : facing.arcs) {
    if (request.is_inward) std::swap(arc.from, arc.to);
  }
  const PlainRoutes plain(facing, trial.rules);
  std::vector truth(facing.size, CostRow(centers.size()));
  for (size_t center = 0; center < centers.size(); ++center) {
    const CostRow row = plain.from(centers[center]);
    for (Vertex v = 0; v < facing.size; ++v) truth[v][center] = row[v];
  }
  const std::vector<Vertex> positions = trial.positions(centers);
  request.centers = positions;
  std::vector<CostRow> found(facing.size);
  RuledGraph& graph = trial.graph();
  service_areas(graph, request, [&](const Served& served) {
    const Vertex v = trial.result.vertex_at(served.vertex);
    const Cost cost = found[v].emplace_back(graph.scale().cost_of(served.length));
    ASSERT_EQ(served.rank, found[v].size());
    ASSERT_PRED2(is_close, cost, truth[v][served.center]);
    ASSERT_EQ(served.way == nullptr, v == centers[served.center]);
    if (served.way == nullptr) return;
    const Vertex previous = trial.result.vertex_at(served.previous);
    ASSERT_TRUE(std::ranges::any_of(plain.arcs_from(previous), [&](const Arc& arc) {
      return arc.to == v && arc.edge_id == served.way->edge &&
             is_close(truth[previous][served.center] + arc.cost, cost);
    }));
  });
  for (size_t center = 0; center < centers.size() && !request.includes_self; ++center)
    truth[centers[center]][center] = kNoCost;
  expect_rows(found, least_of(truth, request.nearest));
}

TEST(ServiceAreas, HaveEachVertexsNearestCenters) {
  for_each_trial(Turning::kFree, [](RoutingTrial& trial) {
    const std::vector<Vertex> centers = {3, 17, 90, 91, 200, 239};
    expect_areas(trial, centers, {});
    expect_areas(trial, centers, {.nearest = 3, .is_inward = true});
    expect_areas(trial, centers, {.is_inward = true, .includes_self = false});
    expect_areas(trial, centers, {.nearest = 9, .includes_self = false});
  });
}

// Cuts the edges at the points, and gives each point's vertex.
std::vector<Vertex> cut_at(ArcList& graph, const std::vector<Point>& points) {
  std::map<int64_t, std::map<double, Vertex>> cuts;
  for (const auto& [edge, fraction] : points) cuts[edge][fraction] = kNoVertex;
  int64_t next_id = graph.arcs.size();
  for (const Arc& arc : std::exchange(graph.arcs, {})) {
    std::map<double, Vertex>& own = cuts[arc.edge_id];
    own[arc.is_reversed ? 1 : 0] = arc.from;
    own[arc.is_reversed ? 0 : 1] = arc.to;
    for (auto start = own.begin(), end = std::next(start); end != own.end(); start = end++) {
      if (end->second == kNoVertex) end->second = graph.size++;
      Arc piece{start->second, end->second, arc.cost * (end->first - start->first), next_id++};
      if (arc.is_reversed) std::swap(piece.from, piece.to);
      graph.arcs.push_back(piece);
    }
  }
  std::vector<Vertex> vertices;
  vertices.reserve(points.size());
  for (const auto& [edge, fraction] : points) vertices.push_back(cuts[edge][fraction]);
  return vertices;
}

// The last edges are loops and parallel ones. Many of the points share an edge, or lie at an end.
TEST(PointMatrix, IsThatOfAGraphCutAtThePoints) {
  for_each_trial(Turning::kFree, [](RoutingTrial& trial) {
    if (trial.graph().has_closures()) return;
    const int64_t last = std::ranges::max(trial.arcs.arcs, {}, &Arc::edge_id).edge_id;
    Random random(1);
    std::vector<Point> points(60);
    for (Point& point : points)
      point = {last - static_cast<int64_t>(random.below(24) * 2), random.below(9) / 8.0};
    ArcList cut = trial.arcs;
    const std::vector<Vertex> vertices = cut_at(cut, points);
    const std::vector<CostRow> truth = plain_matrix(
        PlainRoutes(cut, trial.rules), std::span(vertices).first(20), std::span(vertices).last(40));
    for (const uint64_t nearest : {1, 3, 25, 40}) {
      const PointRequest request{
          {points.begin(), points.begin() + 20}, {points.begin() + 20, points.end()}, nearest};
      std::vector found(20, CostRow(40, kNoCost));
      point_matrix(trial.graph(request.finer_digits()), request, trial.threads(), filling(found));
      if (nearest == 40) expect_rows(found, truth);
      expect_rows(least_of(found, 40), least_of(truth, nearest));
    }
  });
}

TEST(PointMatrix, TakesTheRulesOfTheWholeEdge) {
  const ArcList graph = as_arcs(cycle(5));
  Result result(graph);
  const auto cost_under = [&](const Rules& rules) {
    RoutingTrial trial(graph, result, rules);
    const PointRequest request{{{1, 0.9}}, {{2, 0.2}}};
    std::vector found(1, CostRow{kNoCost});
    point_matrix(trial.graph(request.finer_digits()), request, trial.threads(), filling(found));
    return found[0][0];
  };
  EXPECT_EQ(cost_under({}), 0.3);
  EXPECT_EQ(cost_under({.restrictions = {{{1, 2}, 0.01}, {{2}, 1}}}), 1.31);
  EXPECT_EQ(cost_under({.restrictions = {{{1, 2}, kNoCost}}}), 4.7);
  EXPECT_EQ(cost_under({.avoided_vertices = {graph.arcs[1].to}}), 4.7);
  EXPECT_EQ(cost_under({.avoided_edges = {2}}), kNoCost);
}

// By edge, and with direction also by tail.
using EdgeLoads = std::map<std::pair<int64_t, Vertex>, double>;

EdgeLoads loads_of(RoutingTrial& trial, const LoadRequest& request, unsigned threads = 2) {
  EdgeLoads loads;
  edge_loads(trial.graph(), request, trial.threads(threads),
             [&](Vertex from, Vertex, int64_t edge, double load) {
               const Vertex tail = trial.arcs.kind.is_directed ? trial.result.vertex_at(from) : 0;
               EXPECT_TRUE(loads.emplace(std::pair(edge, tail), load).second);
             });
  return loads;
}

void expect_loads(RoutingTrial& trial, const std::vector<Trip>& trips, const EdgeLoads& found) {
  const auto key_of = [&](const Arc& arc) {
    return std::pair(arc.edge_id, trial.arcs.kind.is_directed ? arc.from : 0);
  };
  EdgeLoads truth;
  for (const Arc& arc : trial.arcs.arcs) truth[key_of(arc)] = 0;
  for (const auto& [from, to, amount] : trips) {
    const Cost least = trial.plain.from(from)[to];
    if (least == kNoCost) continue;
    const std::vector<ArcRoute> tied = trial.plain.simple_routes(from, to, least);
    for (const ArcRoute& route : tied) {
      for (const Arc& arc : route) truth[key_of(arc)] += amount / static_cast<double>(tied.size());
    }
  }
  ASSERT_EQ(found.size(), truth.size());
  for (const auto& [key, load] : truth) ASSERT_NEAR(found.at(key), load, 1e-9) << key.first;
}

TEST(EdgeLoad, SharesEachTripAmongItsTiedRoutes) {
  for_each_trial(Turning::kFree, [](RoutingTrial& trial) {
    // Those have cycles of free edges, where not all the tied routes count.
    if (std::ranges::count(trial.arcs.arcs, 0, &Arc::cost) > 20) return;
    const std::vector<Trip> trips = {{35, 73, 2.5}, {35, 73, 1}, {35, 40, 4},
                                     {73, 35, 1},   {9, 9, 1},   {0, 11, 3},
                                     {17, 18, 1},   {3, 240, 1}, {35, 1, 0}};
    std::vector<Trip> placed = trips;
    for (auto& [from, to, amount] : placed) {
      from = trial.result.position(from);
      to = trial.result.position(to);
    }
    expect_loads(trial, trips, loads_of(trial, {placed}));
  });
}

TEST(EdgeLoad, WithoutDemandIsThatOfAllPairs) {
  // Free edges that form a tree, and free arcs that form no cycle.
  ArcList free_tree = with_costs(as_arcs(grid(5, 4)), kTies, 1);
  ArcList free_arcs = with_costs(with_direction(grid(5, 4), 60, 1), kTies, 2);
  for (Arc& arc : std::span(free_tree.arcs).first(6)) arc.cost = 0;
  for (Arc& arc : free_arcs.arcs) arc.cost *= arc.from < arc.to && arc.edge_id % 3 == 0 ? 0 : 1;
  for (const ArcList& graph : {as_hops(free_tree), as_hops(free_arcs), free_tree, free_arcs}) {
    Result result(graph);
    std::vector<Trip> trips;
    for (Vertex pair = 0; pair < graph.size * graph.size; ++pair)
      trips.push_back({pair / graph.size, pair % graph.size, graph.kind.is_directed ? 1 : 0.5});
    for (const Rules& rules : {Rules{}, some_closures(graph), Rules{.max_cost = 2}}) {
      RoutingTrial trial(graph, result, rules);
      const EdgeLoads loads = loads_of(trial, {});
      expect_loads(trial, trips, loads);
      EXPECT_EQ(loads_of(trial, {}, 3), loads);
    }
  }
}

// Every source of a ring adds the same total.
TEST(EdgeLoad, ScalesUpFromSamples) {
  const ArcList graph = as_arcs(cycle(21));
  Result result(graph);
  RoutingTrial trial(graph, result, {});
  const EdgeLoads sampled = loads_of(trial, {.samples = 4});
  double total = 0;
  for (const auto& [edge, load] : sampled) total += load;
  EXPECT_NEAR(total, 21 * 55, 1e-9);
  EXPECT_NE(sampled, loads_of(trial, {}));
}

// Each of these goes through most of a large graph.
std::vector<std::function<void(RoutingTrial&)>> heavy_routing() {
  const auto ignore = [](auto&&...) {};
  const auto plan = [=](const Journey& journey) {
    return [=](RoutingTrial& trial) {
      Journey placed = journey;
      placed.stops = trial.positions(journey.stops);
      plan_itinerary(trial.graph(), placed, ignore);
    };
  };
  return {
      plan({{0, 14'399}}),
      plan({{0, 14'399}, 2}),
      plan({{0, 14'399}, 3, 0.5}),
      [=](RoutingTrial& trial) {
        const std::vector<Vertex> stops = trial.some_vertices(5, 1);
        cost_matrix(trial.graph(), {stops, stops}, trial.threads(), ignore);
      },
      [=](RoutingTrial& trial) {
        service_areas(trial.graph(), {trial.some_vertices(5, 1), 3, true}, ignore);
      },
      [=](RoutingTrial& trial) {
        point_matrix(trial.graph(), {{{1, 0.5}, {9, 0.5}}, {{9000, 0.5}}}, trial.threads(), ignore);
      },
      [=](RoutingTrial& trial) {
        edge_loads(trial.graph(), {.samples = 3}, trial.threads(), ignore);
      }};
}

TEST(LargeRouting, IsRefusedUnderLessMemoryThanItTakes) {
  if (!can_meter_memory()) GTEST_SKIP() << "a sanitizer has the allocator";
  const ArcList graph = with_costs(with_direction(grid(120, 120), 95, 1), kDecimals, 1);
  Result result(graph, {{kSearch}});
  const auto all = heavy_routing();
  for (const Rules& rules : {Rules{}, Rules{.restrictions = {{{1, 2}, 1}}}}) {
    for (const auto& work : all) {
      SCOPED_TRACE(sentence("work ", &work - all.data(), ", ", rules.restrictions.size()));
      RoutingTrial trial(graph, result, rules);
      result.store().memory_budget = UINT64_MAX;
      work(trial);  // Fills the cache, which has a limit of its own.
      result.store().memory_budget = peak_memory_of([&] { work(trial); }) * 9 / 10;
      EXPECT_THROW(work(trial), OverMemoryLimit);
    }
  }
}

}  // namespace
}  // namespace apsp2::test
