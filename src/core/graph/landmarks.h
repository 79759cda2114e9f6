#pragma once

#include <vector>

#include "core/graph/graph.h"

namespace apsp2 {

// Hubs where the graph has them, and otherwise vertices spread over its numbering, which in
// breadth-first order spreads them over the graph. At most `count`, all distinct.
std::vector<Vertex> choose_landmarks(const Graph& graph, uint32_t count, uint64_t seed,
                                     const Workers& workers);

}  // namespace apsp2
