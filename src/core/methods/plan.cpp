#include "core/methods/plan.h"

#include "core/graph/ball_walker.h"
#include "core/oracle/landmark_rows.h"
#include "core/pipeline/settings.h"

namespace apsp2 {
namespace {

// Sources are sampled evenly, which in breadth-first order takes in the core and the fringe. The
// first is the hub, and is counted apart since it is unlike the rest.
uint64_t estimate_pairs_within(const Graph& graph, const Part& part, Distance limit,
                               const Workers& workers) {
  constexpr uint64_t kMostSamples = 1024;
  constexpr uint64_t kFewestSamples = 16;
  constexpr uint64_t kVisitBudget = 1'000'000;
  BallWalker walker(graph, workers);
  const uint64_t first_ball = walker.walk(0, limit).size();
  const uint64_t others = part.sources - 1;
  if (others == 0) return first_ball;
  const uint64_t samples = std::min(others, kMostSamples);
  uint64_t visited = 0;
  uint64_t taken = 0;
  while (taken < samples && (taken < kFewestSamples || visited < kVisitBudget)) {
    // A stride coprime to the count keeps the sample even wherever it stops.
    constexpr uint64_t kStride = 1'000'000'007;
    const uint64_t slot = taken++ * kStride % samples;
    visited += walker.walk(1 + (2 * slot + 1) * others / (2 * samples), limit).size();
  }
  return first_ball + visited * others / taken;
}

uint64_t estimate_pairs(const Arrangement& arrangement, Distance limit, Workers& workers) {
  if (limit == kNoLimit) return arrangement.connected_pairs;
  std::atomic<uint64_t> pairs = 0;
  workers.for_each(arrangement.parts.size(), [&](size_t index, unsigned) {
    const Part& part = arrangement.parts[index];
    if (part.sources == 0) return;
    pairs += estimate_pairs_within(arrangement.graph_of(part), part, limit, workers);
  });
  return pairs;
}

Layout choose_layout(const Arrangement& arrangement, const Request& request, uint64_t pairs) {
  // About the size of a list's entry over that of a cell.
  constexpr uint64_t kCellsPerEntry = 32;
  if (request.method == Method::kOracle) return Layout::kLandmarks;
  const bool few = pairs < arrangement.connected_pairs / kCellsPerEntry;
  return request.method == Method::kExact && few ? Layout::kLists : Layout::kTiles;
}

}  // namespace

bool is_staged(Method method, const Part& part, size_t index) {
  if (method != Method::kPipeline && method != Method::kPaper) return false;
  // `paper` is there to be watched, so it takes a lone component however small.
  return part.size > kBlock || (method == Method::kPaper && index == 0 && part.components == 1);
}

Plan make_plan(const Arrangement& arrangement, const Request& request, Workers& workers) {
  Plan plan{};
  plan.pairs = estimate_pairs(arrangement, request.max_distance, workers);
  plan.layout = choose_layout(arrangement, request, plan.pairs);
  uint64_t next = 0;
  for (const Part& part : arrangement.parts) {
    const bool approximate =
        plan.layout == Layout::kLandmarks || is_staged(request.method, part, plan.parts.size());
    const uint64_t bound = approximate ? estimate_bound(part.diameter_bound) : part.diameter_bound;
    const auto limit = static_cast<Distance>(std::min<uint64_t>(bound, request.max_distance));
    StoredPart stored{next, part.first, part.size, part.sources, limit, 0, 0};
    if (plan.layout == Layout::kLists) stored.distance_bits = 8 * bytes_to_hold(limit);
    if (plan.layout == Layout::kLandmarks && part.sources > 0)
      size_landmarks(part, request, stored);
    next += directory_entries(plan.layout, stored) + stored.size * stored.landmark_row_bytes();
    plan.parts.push_back(stored);
  }
  return plan;
}

}  // namespace apsp2
