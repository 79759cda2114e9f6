#pragma once

#include "core/graph/graph.h"

namespace apsp2 {

// The members of each strongly connected component. Each comes after all that lead to it.
// Each member but the first has an arc to an earlier member.
Lists<Vertex> strong_components(const Graph& graph, const Workers& workers);

// For each vertex that is asked about, how many counted vertices it reaches, itself among them.
// The others get 0.
std::vector<Vertex> count_reached(const Graph& graph, const std::vector<bool>& is_asked,
                                  const std::vector<bool>& is_counted, const Workers& workers);

}  // namespace apsp2
