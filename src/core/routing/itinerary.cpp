#include "core/routing/itinerary.h"

#include <deque>

#include "core/routing/alternatives.h"
#include "core/routing/turns.h"
#include "core/search/breadth_first.h"

namespace apsp2 {
namespace {

using Legs = std::vector<Route>;

// Each is the shortest, given how the one before it has arrived.
Legs legs_in_turn(RuledGraph& graph, const Journey& journey) {
  Legs legs;
  MemoryClaim claim = graph.stored().claim();
  Bans bans{.has_direct_ways = !journey.allows_direct};
  Length left = graph.limit();
  for (size_t stop = 0; stop + 1 < journey.stops.size(); ++stop) {
    graph.stored().poll();
    RouteFinder finder(graph, journey.stops[stop + 1]);
    // The limit must not hide that there is another way than back.
    const bool may_turn = bans.first_ways.empty();
    std::optional<Route> leg =
        finder.find(journey.stops[stop], bans, may_turn ? left : kLongestRoute);
    if (!leg && !may_turn) {
      bans.first_ways.clear();
      leg = finder.find(journey.stops[stop], bans, left);
    }
    if (!leg || leg->length > left) return {};
    left -= leg->length;
    if (!journey.allows_u_turns && !leg->ways.empty())
      bans.first_ways = {{0, leg->ways.back().edge, leg->vertex_at(leg->ways.size() - 1)}};
    claim.add(2 * sizeof(Route) + leg->ways.capacity() * sizeof(Way));
    legs.push_back(*std::move(leg));
  }
  return legs;
}

// A restriction can run through a stop, so all the legs are found by one search.
class RestrictedJourney {
 public:
  RestrictedJourney(RuledGraph& graph, const Journey& journey)
      : graph_(graph),
        journey_(journey),
        stops_(journey.stops),
        leg_count_(stops_.size() - 1),
        claim_(graph.stored().claim(leg_count_ * kBytesPerGuide)),
        turns_(graph),
        least_after_(leg_count_, 0),
        may_turn_(leg_count_, journey.allows_u_turns),
        // The limit must not hide that there is another way than back.
        searched_(journey.allows_u_turns || leg_count_ == 1 ? graph.limit() : kLongestRoute) {
    for (uint32_t leg = 0; leg < leg_count_; ++leg) {
      graph.stored().poll();
      guides_.emplace_back(graph, stops_[leg], stops_[leg + 1], searched_);
    }
    for (uint32_t leg = leg_count_ - 1; leg > 0; --leg)
      least_after_[leg - 1] = least_left({stops_[leg], leg});
  }

  Legs find() {
    std::optional<Route> whole = search();
    while (!whole && allow_another_u_turn()) whole = search();
    if (!whole || whole->length > graph_.limit()) return {};
    Legs legs = {{stops_[0]}};
    for (Way way : whole->ways) {
      way.head = turns_.place(way.head).vertex;
      way.is_edge ? legs.back().add(way) : legs.push_back({way.head});
    }
    legs.pop_back();
    return legs;
  }

 private:
  static constexpr uint64_t kBytesPerGuide = 32 << 10;

  // At the last stop that the search could not get away from.
  bool allow_another_u_turn() {
    for (uint32_t leg = farthest_leg_; leg > 0; --leg) {
      if (mark(may_turn_, leg)) return true;
    }
    return false;
  }

  std::optional<Route> search() {
    const Vertex start = turns_.node_of({stops_.front()});
    const Vertex goal = turns_.node_of({stops_.back(), leg_count_});
    return GuidedSearch(graph_).find(
        start, goal, searched_, [&](Vertex node) { return ways_from(turns_.place(node)); },
        [&](Vertex node) { return least_left(turns_.place(node)); });
  }

  Length least_left(const RoutePlace& place) {
    if (place.leg == leg_count_) return 0;
    return std::min(guides_[place.leg](place.vertex) + least_after_[place.leg], kFar<Length>);
  }

  RoutePlace in_next_leg(const RoutePlace& place, std::span<const Way> onward) const {
    const uint32_t leg = place.leg + 1;
    if (leg == leg_count_) return {place.vertex, leg};
    const auto is_back = [&](const Way& way) { return place.is_turning_back(way); };
    if (may_turn_[leg] || std::ranges::all_of(onward, is_back))
      return {place.vertex, leg, place.state};
    return {place.vertex, leg, place.state, place.previous, place.edge};
  }

  std::span<const Way> ways_from(const RoutePlace& place) {
    ways_.clear();
    if (place.leg == leg_count_) return ways_;
    farthest_leg_ = std::max(farthest_leg_, place.leg);
    const std::span<const Way> onward = graph_.open_ways(place.vertex, kForward);
    const Vertex from = stops_[place.leg];
    const Vertex to = stops_[place.leg + 1];
    if (place.vertex == to)
      ways_.push_back(Way::link_to(turns_.node_of(in_next_leg(place, onward))));
    for (const Way& way : onward) {
      const bool is_direct = std::minmax(place.vertex, way.head) == std::minmax(from, to);
      if (journey_.allows_direct || !is_direct) turns_.follow(place, way, ways_);
    }
    return ways_;
  }

  RuledGraph& graph_;
  const Journey& journey_;
  std::span<const Vertex> stops_;
  uint32_t leg_count_;
  MemoryClaim claim_;
  Turns turns_;
  std::deque<Guide> guides_;
  std::vector<Length> least_after_;  // Of all the later legs.
  std::vector<bool> may_turn_;       // At the start of each leg.
  Length searched_;
  uint32_t farthest_leg_ = 0;
  std::vector<Way> ways_;
};

void list_alternatives(RuledGraph& graph, const Journey& journey, const RouteVisitor& visit) {
  RouteFinder finder(graph, journey.stops[1]);
  std::optional<Route> shortest =
      finder.find(journey.stops[0], {.has_direct_ways = !journey.allows_direct}, graph.limit());
  if (!shortest) return;
  const Alternatives wanted{*std::move(shortest), journey.routes, !journey.allows_direct};
  if (journey.max_overlap < 1) return distinct_routes(graph, wanted, journey.max_overlap, visit);
  cheapest_routes(graph, finder, wanted, visit);
}

}  // namespace

void plan_itinerary(RuledGraph& graph, const Journey& journey, const LegsVisitor& visit) {
  for (const Vertex stop : journey.stops) {
    graph.stored().part_at(stop);
    if (graph.is_avoided(stop)) return;
  }
  if (journey.routes > 1)
    return list_alternatives(graph, journey, [&](const Route& route) { visit({&route, 1}); });
  const Legs legs = graph.restrictions().empty() ? legs_in_turn(graph, journey)
                                                 : RestrictedJourney(graph, journey).find();
  if (!legs.empty()) visit(legs);
}

}  // namespace apsp2
