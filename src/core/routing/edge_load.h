// How much of some demand passes along each edge, if it is shared evenly among tied routes.
#pragma once

#include "core/routing/ruled_graph.h"

namespace apsp2 {

struct Trip {
  Vertex source;
  Vertex target;
  double amount;
};

struct LoadRequest {
  // Without it every pair has an amount of 1, and without direction a pair counts once.
  std::optional<std::span<const Trip>> demand{};
  // Scales up from so many of the sources, the same ones each time.
  std::optional<uint64_t> samples{};
};

// Visits the edges as `for_each_listed_edge` does. The threads make no difference to any bit.
using LoadVisitor = std::function<void(Vertex from, Vertex to, int64_t edge, double load)>;
void edge_loads(RuledGraph& graph, const LoadRequest& request, const Threads& threads,
                const LoadVisitor& visit);

}  // namespace apsp2
