#pragma once

#include "core/graph/graph.h"

namespace apsp2 {

// A graph without its unimportant vertices, which were taken out in rounds. Shortcuts keep the
// lengths between the others.
template <class L>
struct Contraction {
  // No two vertices of a round are neighbors.
  Lists<Vertex> rounds;
  // For each item of the rounds, its arcs to the vertices that outlasted it.
  CostGraph<L> arcs_up;
  // What is left, numbered anew, and each one's number in the whole graph.
  CostGraph<L> core;
  Array<Vertex> core_vertices;
};

// Calls `body` with a zero of the narrowest type that holds the lengths up to the limit.
template <class L, class Body>
decltype(auto) with_narrowest(L limit, Body body) {
  using Narrow = std::conditional_t<std::is_same_v<L, uint64_t>, uint32_t, L>;
  return limit < kFar<Narrow> ? body(Narrow{}) : body(L{});
}

// Keeps the lengths up to `limit`. The graph's lists need not be in order.
template <class L>
Contraction<L> contract(const CostGraph<L>& graph, L limit, Workers& workers);

}  // namespace apsp2
