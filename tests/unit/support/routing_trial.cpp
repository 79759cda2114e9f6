#include "support/routing_trial.h"

namespace apsp2::test {
namespace {

// Some arcs get a way back, as from a reverse cost.
ArcList with_ways_back(ArcList graph) {
  for (Arc arc : Random(1).sample(graph.arcs, graph.arcs.size() * 3 / 4)) {
    if (arc.from != arc.to)
      graph.arcs.push_back({arc.to, arc.from, arc.cost + 1, arc.edge_id, true});
  }
  return graph;
}

// Random walks of one to three edges, so that they overlap. Their penalties have more digits than
// some of the costs.
Rules with_restrictions(const ArcList& graph, Rules rules) {
  const PlainRoutes plain(graph, {});
  Random random(3);
  for (Vertex count = 0; count < graph.size / 2; ++count) {
    Restriction restriction{{}, count % 2 == 0 ? kNoCost : count % 7 / 4.0};
    const size_t length = count % 10 == 0 ? 1 : 2 + random.below(2);
    for (Vertex v = random.below(graph.size);
         restriction.edges.size() < length && !plain.arcs_from(v).empty();) {
      const Arc& arc = plain.arcs_from(v)[random.below(plain.arcs_from(v).size())];
      restriction.edges.push_back(arc.edge_id);
      v = arc.to;
    }
    if (!restriction.edges.empty()) rules.restrictions.push_back(restriction);
  }
  return rules;
}

}  // namespace

ArcList as_hops(ArcList graph) {
  graph.kind.has_costs = false;
  for (Arc& arc : graph.arcs) arc.cost = 1;
  return graph;
}

Rules some_closures(const ArcList& graph) {
  Rules rules{.avoided_vertices = {17, graph.size / 2, graph.size / 3}};
  for (const Arc& arc : Random(2).sample(graph.arcs, graph.arcs.size() / 8))
    rules.avoided_edges.push_back(arc.edge_id);
  return rules;
}

// The graphs are large enough for a search to take up its guide.
void for_each_trial(Turning turning, const std::function<void(RoutingTrial&)>& check) {
  const EdgeList shape = side_by_side({grid(17, 14), small_components(3, 6, 1)});
  const ArcList both_ways = with_costs(as_arcs(shape), kTies, 1);
  const ArcList one_way = with_costs(with_direction(shape, 80, 1), kTies, 2);
  const ArcList roads = with_ways_back(with_costs(with_direction(shape, 0, 1), kDecimals, 3));
  const std::pair<ArcList, Options> kinds[] = {
      {as_hops(both_ways), {{kPipeline}}},
      {as_hops(both_ways), {{.method = kOracle, .landmarks = 1}}},
      {as_hops(one_way), {{kExact}}},
      {as_hops(one_way), {{kSearch}}},
      {both_ways, {}},
      {both_ways, {{.max_cost = 4}}},
      {roads, {}},
      {roads, {{kSearch}}},
      {one_way, {{}, random_sources(shape.size, 9, 1)}},
      {with_costs(as_arcs(shape), kZeros, 4), {}},
      {with_costs(with_direction(shape, 80, 1), kFractions, 5), {}}};
  for (const auto& kind : kinds) {
    const ArcList& graph = kind.first;
    Result result(graph, kind.second);
    CostRow costs = PlainRoutes(graph, {}).from(100);
    std::ranges::sort(costs);
    std::vector<Rules> all = {{}, some_closures(graph), {.max_cost = costs[graph.size / 2]}};
    if (turning == Turning::kAlsoRestricted)
      all.insert(all.end(), {with_restrictions(graph, all[0]), with_restrictions(graph, all[1])});
    for (const Rules& rules : all) {
      SCOPED_TRACE(sentence("kind ", &kind - kinds, ", rules ", &rules - all.data()));
      RoutingTrial trial(graph, result, rules);
      check(trial);
      if (testing::Test::HasFailure()) return;
    }
  }
}

}  // namespace apsp2::test
