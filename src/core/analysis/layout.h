#pragma once

#include "core/store/stored_graph.h"

namespace apsp2 {

struct Place {
  double x;
  double y;
};

inline constexpr uint32_t kLayoutPivots = 48;

// A place for each position, in hops, with the components side by side.
std::vector<Place> layout(StoredGraph& graph);

}  // namespace apsp2
