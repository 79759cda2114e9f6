// Routes under rules by the plainest means, to judge the engine's by. Vertices go by their numbers
// in the list of arcs.
#pragma once

#include "core/routing/ruled_graph.h"
#include "support/networks.h"

namespace apsp2::test {

class PlainRoutes {
 public:
  using Arcs = std::vector<Arc>;

  PlainRoutes(const ArcList& graph, const Rules& rules);

  // With parallel arcs and loops, and without what is closed.
  const Arcs& arcs_from(Vertex v) const { return arcs_[v]; }
  // Of a route's last arc, with its penalties.
  Cost cost_of_last(std::span<const Arc> route) const;
  // kNoCost where no route is within the limit.
  CostRow from(Vertex source) const;
  // Every route that passes no vertex twice and costs at most so much. Ignores restrictions.
  std::vector<Arcs> simple_routes(Vertex from, Vertex to, Cost most) const;

 private:
  bool is_avoided(Vertex v) const;

  Rules rules_;
  std::vector<Arcs> arcs_;
  size_t remembered_arcs_ = 0;
};

Cost total_cost(std::span<const Arc> route);

}  // namespace apsp2::test
