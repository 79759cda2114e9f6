#pragma once

#include "core/graph/graph.h"

namespace apsp2 {

// No vertex is more hops than this from one that reaches it. Follows the arcs' direction.
Distance directed_diameter_bound(const Graph& graph, const Workers& workers);

}  // namespace apsp2
