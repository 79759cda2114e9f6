#pragma once

#include "core/search/cost_search.h"

namespace apsp2 {

// What searches from a sample of vertices show. The same graph gives the same sample.
struct Forecast {
  double entries = 0;       // In a row or a label, on average.
  double length_bytes = 0;  // Their lengths take this much together.
  bool is_cut_short = false;

  double bytes(uint32_t hub_bytes) const { return 1 + entries * hub_bytes + length_bytes; }
};

// For the rows of the first `sources` vertices. A search stops after `most_entries`.
template <class L>
Forecast forecast_rows(const CostGraph<L>& graph, Vertex sources, L limit, uint64_t most_entries,
                       Workers& workers);

struct LabelForecast {
  Forecast label;
  Forecast row;
  std::vector<Vertex> hubs;  // The ranks of all those in the sampled labels, in order.
};

template <class L>
LabelForecast forecast_labels(const CostGraph<L>& graph, std::span<const Vertex> rank_of,
                              Vertex sources, L limit, Workers& workers);

// The greatest limit that keeps the mean row to `entries`, or kFar if no limit does.
template <class L>
L limit_for_rows_of(const CostGraph<L>& graph, Vertex sources, L limit, uint64_t entries,
                    Workers& workers);

}  // namespace apsp2
