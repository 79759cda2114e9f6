#pragma once

#include "core/routing/ruled_graph.h"

namespace apsp2 {

struct Journey {
  std::vector<Vertex> stops;  // At least two.
  uint64_t routes = 1;        // More only for two stops, and without restrictions.
  double max_overlap = 1;
  bool allows_direct = true;
  bool allows_u_turns = true;
};

// Calls `visit(legs)` for each route, cheapest first. A way's length includes its penalties.
using LegsVisitor = std::function<void(std::span<const Route>)>;
void plan_itinerary(RuledGraph& graph, const Journey& journey, const LegsVisitor& visit);

}  // namespace apsp2
