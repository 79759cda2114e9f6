// Further routes between two vertices. They pass no vertex twice, and come cheapest first.
#pragma once

#include "core/routing/route_finder.h"

namespace apsp2 {

struct Alternatives {
  Route shortest;
  uint64_t count;  // With the shortest.
  bool bans_direct_ways;
};

using RouteVisitor = std::function<void(const Route&)>;

// The very cheapest. The finder is the one that found the shortest.
void cheapest_routes(RuledGraph& graph, RouteFinder& finder, const Alternatives& wanted,
                     const RouteVisitor& visit);

// Each shares at most `max_overlap` of its length with any earlier one. This is a heuristic.
void distinct_routes(RuledGraph& graph, const Alternatives& wanted, double max_overlap,
                     const RouteVisitor& visit);

}  // namespace apsp2
