// Counts what the gate form would list for a sample of the vertices.
#pragma once

#include "core/methods/pipeline/gate_search.h"

namespace apsp2 {

struct GateCounts {
  uint64_t gates = 0;
  uint64_t local_pairs = 0;
  uint64_t runs = 0;  // Of those pairs.
  uint64_t walked_arcs = 0;
  uint64_t sources = 0;

  void operator+=(const GateCounts& more);
};

// For a source on average.
struct Allowance {
  double gates;
  double walked_arcs;

  bool covers(const GateCounts& counts, uint64_t sources) const;
};

// Goes along the arcs of one graph. The counts depend on no thread.
class GateCounter {
 public:
  static constexpr size_t kSampled = GateSearch::kLanes;

  GateCounter(const Graph& graph, Distance limit, const Workers& workers);

  // Nothing if the counts pass the allowance.
  std::optional<GateCounts> count(std::span<const Vertex> sample, std::span<const Pivot> pivot_at,
                                  const Allowance& allowance, Workers& workers);

 private:
  std::optional<GateCounts> count_together(std::span<const Vertex> sample,
                                           std::span<const Pivot> pivot_at, const Allowance&);
  std::optional<GateCounts> count_apart(std::span<const Vertex> sample,
                                        std::span<const Pivot> pivot_at, const Allowance&,
                                        Workers&);

  Graph graph_;
  Distance limit_;
  std::optional<GateSearch> lanes_;  // Unless they would share no work.
};

}  // namespace apsp2
