#pragma once

#include <gtest/gtest.h>

#include "core/routing/itinerary.h"
#include "support/plain_routes.h"
#include "support/result.h"

namespace apsp2::test {

using ArcRoute = PlainRoutes::Arcs;

// A result under some rules, beside the plain way. Vertices go by their numbers in the arcs.
class RoutingTrial {
 public:
  RoutingTrial(const ArcList& listed, Result& computed, const Rules& given)
      : arcs(listed), result(computed), rules(given), plain(listed, given), placed_(given) {
    placed_.avoided_vertices = positions(given.avoided_vertices);
  }

  RuledGraph& graph(int32_t finer_digits = 0) {
    const Request& request = result.options().request;
    const bool is_whole = result.options().is_source.empty() && request.max_cost == kNoCost &&
                          request.max_distance == kNoLimit;
    return graph_.emplace(result.stored(), placed_, result.is_exact() && is_whole, finer_digits);
  }

  Threads threads(unsigned count = 2) {
    return {count, [&pool = workers_.emplace(count)](const auto& work) { work(pool); }};
  }

  std::vector<Vertex> positions(std::vector<Vertex> vertices) const {
    for (Vertex& v : vertices) v = result.position(v);
    return vertices;
  }

  std::vector<Vertex> some_vertices(size_t count, uint64_t seed) const {
    std::vector<Vertex> all(arcs.size);
    std::iota(all.begin(), all.end(), 0);
    return Random(seed).sample(all, count);
  }

  // The legs of each route. Checks that each step is an open arc, and costs what it should.
  std::vector<std::vector<ArcRoute>> itineraries(Journey journey) {
    journey.stops = positions(journey.stops);
    std::vector<std::vector<ArcRoute>> routes;
    plan_itinerary(graph(), journey, [&](std::span<const apsp2::Route> legs) {
      ASSERT_EQ(legs.size() + 1, journey.stops.size());
      ArcRoute whole;
      for (std::vector<ArcRoute>& listed = routes.emplace_back(); const apsp2::Route& leg : legs) {
        EXPECT_EQ(leg.start, journey.stops[listed.size()]);
        EXPECT_EQ(leg.vertex_at(leg.ways.size()), journey.stops[listed.size() + 1]);
        listed.push_back(checked_steps(leg, whole));
      }
    });
    return routes;
  }

  Cost cost_of(const Journey& journey) {
    const std::vector<std::vector<ArcRoute>> routes = itineraries(journey);
    if (routes.empty()) return kNoCost;
    Cost total = 0;
    for (const ArcRoute& leg : routes[0]) total += total_cost(leg);
    return total;
  }

  const ArcList& arcs;
  Result& result;
  const Rules rules;
  const PlainRoutes plain;

 private:
  ArcRoute checked_steps(const apsp2::Route& leg, ArcRoute& whole) {
    ArcRoute steps;
    for (const Way& way : leg.ways) {
      const ArcRoute& open = plain.arcs_from(result.vertex_at(leg.vertex_at(steps.size())));
      const Cost cost = graph_->scale().cost_of(way.length);
      const bool is_open = std::ranges::any_of(open, [&](const Arc& arc) {
        if (arc.to != result.vertex_at(way.head) || arc.edge_id != way.edge) return false;
        whole.push_back(arc);
        if (is_close(plain.cost_of_last(whole), cost)) return true;
        whole.pop_back();
        return false;
      });
      if (!is_open) throw std::logic_error(sentence("no open edge ", way.edge, " costs ", cost));
      steps.emplace_back(whole.back()).cost = cost;
    }
    return steps;
  }

  Rules placed_;
  std::optional<RuledGraph> graph_;
  std::optional<Workers> workers_;
};

ArcList as_hops(ArcList graph);
Rules some_closures(const ArcList& graph);

enum class Turning : uint8_t { kFree, kAlsoRestricted };

// Every kind of result, under each kind of rules.
void for_each_trial(Turning turning, const std::function<void(RoutingTrial&)>& check);

}  // namespace apsp2::test
