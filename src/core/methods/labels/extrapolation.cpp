// A district of a map is like the whole, and labels grow as a power of the count of vertices. Two
// districts, one inside the other, show which power.
#include "core/methods/labels/extrapolation.h"

#include <cmath>

#include "core/methods/labels/hub_order.h"

namespace apsp2 {
namespace {

constexpr size_t kLeastVertices = 200'000;
// The whole is this many times the outer district, and that is so many times the inner one.
constexpr size_t kWholePerOuter = 8;
constexpr size_t kOuterPerInner = 4;
// The second is that of a full grid.
constexpr double kLeastPower = 0.15, kMostPower = 0.5;

template <class L>
CostGraph<L> district_of(const CostGraph<L>& graph, Vertex size, const Workers& workers) {
  CostGraph<L> district;
  for (Vertex v = 0; v < size; ++v) {
    workers.poll_at(v);
    for (const CostArc<L>& arc : graph[v]) {
      if (arc.head < size) district.add(arc);
    }
    district.close();
  }
  return district;
}

template <class L>
HubCounts counts_of(const CostGraph<L>& graph, L limit, Workers& workers) {
  const auto ranking = rank_hubs(graph, limit, {}, workers);
  return HubCounts::of(*ranking,
                       forecast_labels(graph, ranking->rank_of, graph.size(), limit, workers));
}

}  // namespace

template <class L>
std::optional<HubCounts> extrapolate_hubs(const CostGraph<L>& graph, L limit, Workers& workers) {
  constexpr uint64_t kLeastArcsPerLeaving = 32;
  if (graph.size() < kLeastVertices || has_skewed_degrees(graph)) return std::nullopt;
  const CostGraph<L> outer = district_of(graph, graph.size() / kWholePerOuter, workers);
  const uint64_t leaving = graph.starts[outer.size()] - outer.items.size();
  if (leaving * kLeastArcsPerLeaving > outer.items.size()) return std::nullopt;

  HubCounts counts = counts_of(outer, limit, workers);
  const HubCounts inner =
      counts_of(district_of(outer, outer.size() / kOuterPerInner, workers), limit, workers);
  const double power =
      std::log(counts.label.entries / inner.label.entries) / std::log(kOuterPerInner);
  const double growth = std::pow(kWholePerOuter, std::clamp(power, kLeastPower, kMostPower));
  counts.label = {counts.label.entries * growth, counts.label.length_bytes * growth};
  for (double* count : {&counts.row.entries, &counts.row.length_bytes, &counts.core,
                        &counts.core_arcs, &counts.ranking_bytes}) {
    *count *= kWholePerOuter;
  }
  return counts;
}

#define APSP2_INSTANTIATE(L) \
  template std::optional<HubCounts> extrapolate_hubs(const CostGraph<L>&, L, Workers&);
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
