// Costs between points that lie along edges.
#pragma once

#include "core/routing/matrix.h"

namespace apsp2 {

struct Point {
  int64_t edge;
  double fraction;  // From 0 at the source of the edge's row to 1 at its target.
};

struct PointRequest {
  std::vector<Point> origins;
  std::vector<Point> destinations;
  uint64_t nearest = UINT64_MAX;

  // For the RuledGraph.
  int32_t finer_digits() const;
};

// No edge has the point's id, or several have.
struct StrayPoint : std::runtime_error {
  StrayPoint(size_t point_index, bool has_several_edges)
      : std::runtime_error("a point is on no one edge"),
        index(point_index),
        has_several(has_several_edges) {}
  size_t index;  // The destinations follow the origins.
  bool has_several;
};

// The result must have its spare arcs.
void point_matrix(RuledGraph& graph, const PointRequest& request, const Threads& threads,
                  const CellVisitor& visit);

}  // namespace apsp2
