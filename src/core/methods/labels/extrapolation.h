#pragma once

#include "core/methods/labels/forecast.h"
#include "core/methods/labels/hierarchy.h"

namespace apsp2 {

// What the size of a part's labels, and the memory for making them, follow from.
struct HubCounts {
  Forecast label;
  Forecast row;
  double core = 0;
  double core_arcs = 0;
  double ranking_bytes = 0;

  template <class L>
  static HubCounts of(const HubRanking<L>& hierarchy, const LabelForecast& forecast) {
    return {forecast.label, forecast.row, static_cast<double>(hierarchy.core.size()),
            static_cast<double>(hierarchy.core.items.size()),
            static_cast<double>(hierarchy.bytes())};
  }
};

// Without ranking the whole graph, whose vertices are in breadth-first order. Empty unless it is
// large and like a road map.
template <class L>
std::optional<HubCounts> extrapolate_hubs(const CostGraph<L>& graph, L limit, Workers& workers);

}  // namespace apsp2
