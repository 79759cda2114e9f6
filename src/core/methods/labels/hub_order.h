#pragma once

#include "core/search/cost_search.h"

namespace apsp2 {

// Whether a few vertices have so many of the arcs that degree alone is a good order.
template <class L>
bool has_skewed_degrees(const CostGraph<L>& graph) {
  constexpr double kLeastSkew = 4;
  double squares = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    const auto degree = static_cast<double>(graph[v].size());
    squares += degree * degree;
  }
  const auto arcs = static_cast<double>(graph.items.size());
  return squares * static_cast<double>(graph.size()) > kLeastSkew * arcs * arcs;
}

struct OrderingTerms {
  // How many times its part goes into the whole graph. A small whole affords more sampled paths.
  uint64_t copies = 1;
  // Hears the graph's size and the fewest entries that its labels are likely to have.
  std::function<bool(double vertices, double arcs, double entries)> is_hopeless =
      [](double, double, double) { return false; };
};

// In the unit of Effort::work, for a large graph.
double work_of_ordering(double vertices, double arcs);

// All the vertices, starting with those that lie on the most shortest paths of up to `limit`.
// Nothing if that is given up as hopeless.
template <class L>
std::optional<std::vector<Vertex>> order_by_paths(const CostGraph<L>& graph, L limit,
                                                  const OrderingTerms& terms, Workers& workers);

template <class L>
std::vector<Vertex> order_by_degree(const CostGraph<L>& graph);

}  // namespace apsp2
