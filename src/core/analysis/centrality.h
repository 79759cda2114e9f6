#pragma once

#include <functional>

#include "core/layouts/table/table.h"

namespace apsp2 {

// Totals over the other vertices that one source reaches.
struct Centrality {
  double reachable;
  double distance_sum;
  double harmonic;
  double eccentricity;
};

using CentralityVisitor = std::function<void(Vertex position, const Centrality&)>;

// Visits each source in order. The totals may be scaled up from samples, as the result says.
void centrality(StoredResult& result, const CentralityVisitor& visit);

// The same from one source's row. Another vertex at no cost is reachable, and adds nothing to the
// harmonic sum.
Centrality centrality_of(const ArcKind& kind, std::span<const Pair> row);

}  // namespace apsp2
