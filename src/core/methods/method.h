#pragma once

#include <any>

#include "core/base/stage_log.h"
#include "core/format/chunks.h"
#include "core/layouts/table/table.h"

namespace apsp2 {

class Method;

// When `pipeline` runs the stage `completion` in place of its passes.
enum class Completes : uint8_t { kWhereItCan, kWhereItPays, kNever };

struct Request {
  const Method* method = nullptr;
  Distance max_distance = kNoLimit;
  uint64_t seed = 0;
  uint32_t landmarks = 0;  // 0 for the default.
  uint64_t memory_limit = UINT64_MAX;
  Cost max_cost = kNoCost;  // In place of max_distance, if the graph has costs.
  Completes completes = Completes::kWhereItCan;
  // Memory is to be forecast without trials, which is quicker and gives more.
  bool skips_trials = false;
  // The plan will not be computed, so it may rest on a piece of the graph.
  bool may_extrapolate = false;
  // A plan with a greater Effort::work is of no use.
  double most_work = kNoCost;
  // Vertices share their labels if a part's would take more. Smaller ones are read from the cache,
  // where a label of its own is quicker.
  uint64_t most_unshared_bytes = kLeastCacheBytes;
  // Plan::pairs, if it has been worked out already.
  std::optional<uint64_t> pairs = std::nullopt;
};

// A forecast from counts, without a margin.
struct Effort {
  double work = 0;   // A unit is about a nanosecond of one core.
  double bytes = 0;  // Of the distances.

  void operator+=(const Effort& more) {
    work += more.work;
    bytes += more.bytes;
  }
};

// How a request will be stored.
struct Plan {
  const Method* method = nullptr;  // The request's, unless that has handed over to another.
  const Layout* layout = nullptr;
  std::vector<StoredPart> parts;
  // The result's rows. Under a limit, or with direction, this is an estimate from a sample.
  uint64_t pairs = 0;
  // The sum of the parts' extents.
  uint64_t extent = 0;
  bool may_estimate = false;
  bool is_extrapolated = false;
  bool has_network = false;
  bool has_row_counts = false;
  bool samples_summaries = false;
  Effort effort;
  // Why the stage `completion` runs or not, if that was weighed.
  std::string reason;
  // What the method has worked out while it planned, in a type of its own.
  std::any prepared;
};

// One part with a source, as it is planned.
struct PlannedPart {
  const Request& request;
  const Plan& plan;
  const Part& part;
  const StoredPart& stored;
  size_t index;
  Graph graph;
  Workers& workers;
};

// The same, as a method gets it to compute.
struct Job : PlannedPart {
  const Arrangement& arrangement;
  ResultWriter& writer;
  StageLog& log;
  double share;  // Of the whole computation.

  void advance(double share_of_part) const { log.advance(share * share_of_part); }
};

inline constexpr Vertex kLargestSingleThreadPart = 1024;

// One way to compute distances. Each has a folder here, and a line in table/table.h.
class Method {
 public:
  virtual const char* name() const = 0;
  // The promise in words, and as the greatest distance that may be reported for a true one.
  virtual const char* guarantee() const = 0;
  virtual uint64_t promised_bound(uint64_t d) const = 0;
  virtual bool takes_landmarks() const = 0;
  virtual GraphKinds takes() const { return kUndirectedHops; }
  bool accepts(const ArcKind& kind) const { return kind.is_one_of(takes()); }

  // Chooses the layout, fits the parts to it, and forecasts the effort. The parts come with the
  // limits of exact distances.
  virtual void plan(const Arrangement&, const Request&, Plan&, Workers&) const = 0;
  // Under a smaller budget than this, even planning is a waste.
  virtual double least_work(const Arrangement&) const { return 0; }
  // Such parts are computed side by side, after the others have had all the threads in turn.
  virtual bool takes_one_thread(const Part& part) const {
    return part.size <= kLargestSingleThreadPart;
  }
  // The most that it holds at once for a part. The least is free to work out.
  virtual uint64_t memory(const PlannedPart&, unsigned threads) const = 0;
  virtual uint64_t least_memory(const Plan&, const Graph&, const Part& /*largest*/) const {
    return 0;
  }

  // The size of the streams that are appended to: at most, and from a trial, with a margin.
  virtual uint64_t most_bytes(const Arrangement&, const Plan&) const = 0;
  virtual uint64_t likely_bytes(const Arrangement& arrangement, const Plan& plan, Workers&) const {
    return most_bytes(arrangement, plan);
  }

  // Writes the part's distances, and tells whether they are all known to be exact.
  virtual bool compute(const Job&) const = 0;

 protected:
  ~Method() = default;
};

// Calls `body(index, workers)` for each part that has a source.
template <class Body>
void for_each_part_to_compute(const Method& method, std::span<const Part> parts, Workers& workers,
                              Body body) {
  size_t in_turn = 0;
  for (; in_turn < parts.size() && !method.takes_one_thread(parts[in_turn]); ++in_turn) {
    workers.poll();
    if (parts[in_turn].sources > 0) body(in_turn, workers);
  }
  workers.for_each(parts.size() - in_turn, [&](size_t offset, unsigned) {
    Workers alone(1, workers.poller());
    if (parts[in_turn + offset].sources > 0) body(in_turn + offset, alone);
  });
}

// No estimate that matters is greater, since every method ends within 2d + 1.
constexpr uint64_t estimate_bound(Distance diameter_bound) {
  return 2 * uint64_t{diameter_bound} + 1;
}

inline Distance limit_of_estimates(const Part& part, const Request& request) {
  return std::min<uint64_t>(estimate_bound(part.diameter_bound), request.max_distance);
}

}  // namespace apsp2
