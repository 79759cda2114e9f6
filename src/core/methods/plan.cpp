#include "core/methods/compute.h"
#include "core/search/ball_walker.h"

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
  uint64_t giant_ball = 0;
  // Without a limit, the walks that get far all reach much the same vertices, so one is finished.
  const auto ball_size = [&](Vertex center) {
    const size_t far = std::max<size_t>(kVisitBudget / kFewestSamples, part.size / 32);
    const size_t most = giant_ball == 0 ? SIZE_MAX : far;
    const auto passes = [&](const Reached& at, size_t size) {
      return at.distance < limit && size < most;
    };
    const uint64_t size = walker.walk(center, passes).size();
    if (size < far || limit != kNoLimit) return size;
    return giant_ball = std::max(giant_ball, size);
  };
  const uint64_t first_ball = ball_size(0);
  const uint64_t others = part.sources - 1;
  if (others == 0) return first_ball;
  const uint64_t samples = std::min(others, kMostSamples);
  uint64_t visited = 0;
  uint64_t taken = 0;
  while (taken < samples && (taken < kFewestSamples || visited < kVisitBudget)) {
    // A stride coprime to the count keeps the sample even wherever it stops.
    constexpr uint64_t kStride = 1'000'000'007;
    const uint64_t slot = taken++ * kStride % samples;
    visited += ball_size(1 + (2 * slot + 1) * others / (2 * samples));
  }
  return first_ball + visited * others / taken;
}

// The streams that have a record for each directory entry.
uint64_t bytes_of_records(const Plan& plan) {
  uint64_t bytes = 0;
  for (const StreamSpec& stream : plan.layout->streams())
    bytes += stream.record_bytes * plan.extent;
  return bytes;
}

uint64_t bytes_beside_distances(const Arrangement& arrangement, const Plan& plan) {
  uint64_t network =
      arrangement.network ? sizeof(StoredMetric) + arrangement.network->held_bytes() : 0;
  if (arrangement.metric().has_edge_ids) network += SpareArcs::head_bytes(arrangement.graph.size());
  const uint64_t counts = arrangement.row_counts ? arrangement.row_counts->bytes() : 0;
  return network + counts + sizeof(Manifest) + plan.parts.size() * sizeof(StoredPart) +
         bytes_of_records(plan) + (arrangement.graph.size() + uint64_t{1}) * sizeof(uint64_t) +
         arrangement.graph.arc_count() * vertex_bytes_of(arrangement);
}

}  // namespace

uint64_t estimate_pairs(const Arrangement& arrangement, const Request& request, Workers& workers) {
  if (request.pairs) return *request.pairs;
  if (request.max_distance == kNoLimit && !arrangement.directed_hops.is_directed())
    return arrangement.connected_pairs;
  std::atomic<uint64_t> pairs = 0;
  workers.for_each(arrangement.parts.size(), [&](size_t index, unsigned) {
    const Part& part = arrangement.parts[index];
    if (part.sources == 0) return;
    pairs += estimate_pairs_within(arrangement.graph_of(part), part, request.max_distance, workers);
  });
  return pairs;
}

Plan make_plan(const Arrangement& arrangement, const Request& request, Workers& workers) {
  if (!request.method->accepts(arrangement.metric())) {
    throw std::invalid_argument("the method does not take this kind of graph");
  }
  Plan plan;
  plan.method = request.method;
  plan.has_network = arrangement.network != nullptr;
  plan.has_row_counts = arrangement.row_counts != nullptr;
  plan.pairs = estimate_pairs(arrangement, request, workers);
  for (const Part& part : arrangement.parts) {
    const Distance limit = std::min(part.diameter_bound, request.max_distance);
    plan.parts.push_back({0, part.first, part.size, part.sources, limit, 0, 0});
  }
  request.method->plan(arrangement, request, plan, workers);
  for (StoredPart& part : plan.parts) {
    part.start = plan.extent;
    plan.extent += plan.layout->extent(part);
  }
  return plan;
}

uint64_t least_working_memory(const Arrangement& arrangement, const Plan& plan) {
  if (arrangement.parts.empty() || arrangement.parts.front().sources == 0) return 0;
  const Part& largest = arrangement.parts.front();
  return plan.method->least_memory(plan, arrangement.graph_of(largest), largest);
}

uint64_t working_memory(const Arrangement& arrangement, const Request& request, const Plan& plan,
                        Workers& workers) {
  const Method& method = *plan.method;
  uint64_t most = 0;
  for (size_t index = 0; index < plan.parts.size(); ++index) {
    workers.poll();
    const Part& part = arrangement.parts[index];
    if (part.sources == 0) continue;
    const PlannedPart planned{
        request, plan, part, plan.parts[index], index, arrangement.graph_of(part), workers};
    const uint64_t side_by_side = std::min<uint64_t>(workers.threads(), plan.parts.size());
    most =
        std::max(most, method.takes_one_thread(part) ? side_by_side * method.memory(planned, 1)
                                                     : method.memory(planned, workers.threads()));
  }
  constexpr uint64_t kStackBytes = 256 << 10;
  // The other streams get their buffers after the method has let go of its memory.
  const uint64_t appended =
      std::ranges::count(plan.layout->streams(), 0, &StreamSpec::record_bytes);
  const uint64_t finishing =
      stream_count(plan) * kFlushBytes + uint64_t{arrangement.graph.max_degree()} * sizeof(Vertex);
  return std::max(most + appended * kFlushBytes, finishing) + bytes_of_records(plan) +
         arrangement.graph.size() + plan.parts.size() * sizeof(StoredPart) +
         workers.threads() * kStackBytes;
}

uint64_t most_stored_bytes(const Arrangement& arrangement, const Plan& plan) {
  return bytes_beside_distances(arrangement, plan) + plan.method->most_bytes(arrangement, plan);
}

uint64_t likely_stored_bytes(const Arrangement& arrangement, const Plan& plan, Workers& workers) {
  return bytes_beside_distances(arrangement, plan) +
         plan.method->likely_bytes(arrangement, plan, workers);
}

size_t stream_count(const Plan& plan) {
  return 1 + std::size(kGraphStreams) + plan.layout->streams().size() +
         (plan.has_network ? std::size(kNetworkStreams) + 1 : 0) +
         (plan.has_row_counts ? std::size(kRowCountStreams) : 0) + 1;
}

}  // namespace apsp2
