// Gupta and Shandilya's 2-approximation of all pairs, as the methods `paper` and `pipeline`.
// `run_stages` is its outline, and stages.h says what each stage promises.
#include "core/graph/lane_search.h"
#include "core/layouts/gates/gate_records.h"
#include "core/layouts/tiles/tile_streams.h"
#include "core/methods/exact/exact.h"
#include "core/methods/pipeline/completion.h"
#include "core/methods/pipeline/expander.h"
#include "core/methods/pipeline/memory.h"
#include "core/methods/pipeline/sampling.h"
#include "core/methods/pipeline/stages.h"

namespace apsp2 {
namespace {

void report_idle(const Job& job, Stage first, const std::string& why) {
  for (auto stage = static_cast<int>(first); stage <= static_cast<int>(Stage::kClosePairs);
       ++stage) {
    job.log.record(static_cast<Stage>(stage), job.index, 0, "nothing to do: " + why);
  }
}

std::string describe(const Hierarchy& levels) {
  std::string sizes;
  for (const Level& level : levels)
    sizes += sentence(sizes.empty() ? "" : ", ", level.pivots.size());
  return sentence("pivots by level: ", sizes, " of ", levels.front().radius.size(), " vertices");
}

// Beyond the paper: near pairs are the ones that people look at, so a search makes them exact.
const LaneSearch& search_near(LaneSearch& search, const Part& part, uint32_t band) {
  std::vector<Vertex> sources(block_size(part.sources, band));
  std::iota(sources.begin(), sources.end(), band * kBlock);
  search.run(sources, kAlwaysExact);
  return search;
}

template <class Cell>
void lower_to_search(const LaneSearch& search, uint32_t block, Tile<Cell>& tile) {
  Tile<Cell> found;
  search.tile_by_source(0, block, kInfinity<Cell>, found);
  for (size_t i = 0; i < kTileCells; ++i) tile.cells[i] = std::min(tile.cells[i], found.cells[i]);
}

template <class Cell>
std::string expand(const Job& job, const Estimates<Cell>& estimates, const Settings& settings,
                   double share) {
  const uint32_t blocks = block_count(job.part.size);
  const uint32_t bands = block_count(job.part.sources);
  const Cell beyond = to_cell<Cell>(uint64_t{job.stored.limit} + 1);
  const bool limited = job.request.max_distance != kNoLimit;
  const auto tiles = static_cast<double>(tile_count(job.stored));
  PerThread<Expander<Cell>> expanders(job.workers);
  PerThread<LaneSearch> searches(job.workers);
  job.workers.for_each(bands, [&](size_t band, unsigned thread) {
    Expander<Cell>& expander = expanders.get(thread, estimates);
    expander.select_band(band, band);
    const LaneSearch* near =
        settings.as_published
            ? nullptr
            : &search_near(searches.get(thread, job.graph, kBlock, job.workers), job.part, band);
    Tile<Cell> tile;
    for (uint32_t block = band; block < blocks; ++block) {
      job.workers.poll();
      expander.expand(block, tile);
      if (near != nullptr) lower_to_search(*near, block, tile);
      if (limited) {
        for (Cell& cell : tile.cells) cell = std::min(cell, beyond);
      }
      put_tile(job.writer, job.part, job.stored, band, block, tile);
    }
    job.advance(share * static_cast<double>(blocks - band) / tiles);
  });
  return sentence("made ", tile_count(job.stored), " tiles from ", estimates.row_count(),
                  " rows and ", estimates.links().items.size(), " links");
}

template <class Cell>
void run_stages(const Job& job, const Settings& settings) {
  Random random(job.request.seed);
  double left = 1;
  const auto stage = [&](Stage name, double share, auto body) {
    job.log.run(name, job.index, body);
    job.advance(share);
    left -= share;
  };

  Hierarchy levels;
  stage(Stage::kSampling, 0.02, [&] {
    levels = sampling(job.graph, settings, random, job.workers);
    return describe(levels);
  });
  Estimates<Cell> estimates(job.graph, job.request.memory_limit);
  StageState<Cell> state{job.graph, settings,   levels, estimates, job.part.diameter_bound,
                         random,    job.workers};
  stage(Stage::kLowDegree, 0.2, [&] { return low_degree(state); });

  if (settings.exact_rows) {
    report_idle(job, Stage::kInitialEstimate,
                "the pivots' rows are exact, so every pair is already within 2d");
  } else {
    Closeness close;
    stage(Stage::kInitialEstimate, 0.03, [&] { return initial_estimate(state); });
    stage(Stage::kEnsureCloseness, 0.2, [&] { return ensure_closeness(state); });
    stage(Stage::kPivotDistances, 0.1, [&] { return pivot_distances(state); });
    stage(Stage::kBallProximity, 0.1, [&] { return ball_proximity(state); });
    stage(Stage::kSparseCase, 0.05, [&] {
      close = build_close(state);
      return sparse_case(state, close.sparse);
    });
    stage(Stage::kDenseCase, 0.02, [&] { return dense_case(state, close.dense); });
    stage(Stage::kClosePairs, 0.02, [&] {
      return settings.as_published ? "nothing to do: this stage is not in the paper"
                                   : close_pairs(state);
    });
    estimates.wave_scratch.clear();
  }
  job.log.run(Stage::kExpand, job.index, [&] { return expand(job, estimates, settings, left); });
}

// All that `pipeline` and `paper` share.
struct Staged : Method {
  virtual Settings settings(const Graph& graph) const = 0;
  // Whether a part goes through the stages, or is small enough for one exact search.
  virtual bool is_staged(const Part& part, size_t index) const = 0;
  virtual double roughness() const = 0;
  // The work of the stages, over that of a search from every source.
  virtual double slowness() const = 0;

  bool takes_landmarks() const final { return false; }

  void plan(const Arrangement& arrangement, const Request& request, Plan& plan,
            Workers&) const override {
    plan.layout = kTileLayout;
    for (size_t index = 0; index < plan.parts.size(); ++index) {
      const Part& part = arrangement.parts[index];
      if (!is_staged(part, index)) continue;
      Part whole = part;
      whole.sources = part.size;
      plan.effort.work += slowness() * effort_of_tiles(arrangement.graph_of(part), whole).work;
      plan.parts[index].limit = limit_of_estimates(part, request);
      plan.may_estimate = true;
    }
  }
  uint64_t memory(const PlannedPart& planned, unsigned threads) const override {
    if (!is_staged(planned.part, planned.index)) return search_tiles_memory(planned, threads);
    return pipeline_memory(planned, settings(planned.graph), threads);
  }
  uint64_t least_memory(const Plan& plan, const Graph& graph, const Part& largest) const final {
    return plan.layout == kTileLayout && is_staged(largest, 0)
               ? least_pipeline_memory(largest, settings(graph))
               : 0;
  }
  uint64_t most_bytes(const Arrangement&, const Plan& plan) const override {
    return most_bytes_in_tiles(plan);
  }
  uint64_t likely_bytes(const Arrangement& arrangement, const Plan& plan,
                        Workers& workers) const override {
    return likely_bytes_in_tiles(arrangement, plan, plan.may_estimate ? roughness() : 0, workers);
  }
  bool compute(const Job& job) const override {
    if (is_staged(job.part, job.index)) {
      with_cell(cell_bytes(estimate_bound(job.part.diameter_bound)),
                [&]<class Cell>(Cell) { run_stages<Cell>(job, settings(job.graph)); });
      return false;
    }
    report_idle(job, Stage::kSampling,
                sentence("components of at most ", kBlock, " vertices take a single exact search"));
    search_tiles(job);
    return true;
  }
};

struct Pipeline final : Staged {
  const char* name() const override { return "pipeline"; }
  const char* guarantee() const override { return "d <= distance <= 2d"; }
  uint64_t promised_bound(uint64_t d) const override { return 2 * d; }
  Settings settings(const Graph& graph) const override { return Settings::pipeline(graph); }
  bool is_staged(const Part& part, size_t) const override { return part.size > kBlock; }
  double roughness() const override { return 1; }
  double slowness() const override { return 2; }
  GraphKinds takes() const override { return kAllHops; }

  void plan(const Arrangement& arrangement, const Request& request, Plan& plan,
            Workers& workers) const override {
    if (plan_completion(arrangement, request, plan, workers)) return;
    // The passes need edges that lead both ways.
    if (arrangement.metric().is_directed) return plan_exact(arrangement, plan);
    Staged::plan(arrangement, request, plan, workers);
  }
  double least_work(const Arrangement& arrangement) const override {
    return least_completion_work(arrangement);
  }
  uint64_t memory(const PlannedPart& planned, unsigned threads) const override {
    return has_gates(planned.plan.layout) ? completion_memory(planned, threads)
                                          : Staged::memory(planned, threads);
  }
  uint64_t most_bytes(const Arrangement& arrangement, const Plan& plan) const override {
    if (!has_gates(plan.layout)) return Staged::most_bytes(arrangement, plan);
    uint64_t bytes = 0;
    for (const StoredPart& part : plan.parts) {
      const uint64_t pivots = pivot_count(part);
      const uint64_t others = part.size - pivots;
      const bool is_directed = arrangement.metric().is_directed;
      const uint64_t sides = is_directed ? 2 : 1;
      bytes += gate_bytes(part, is_directed, sides * (pivots + others * pivots),
                          others * others / 2 * sides);
    }
    return bytes;
  }
  uint64_t likely_bytes(const Arrangement& arrangement, const Plan& plan,
                        Workers& workers) const override {
    if (!has_gates(plan.layout)) return Staged::likely_bytes(arrangement, plan, workers);
    uint64_t bytes = 0;
    for (size_t index = 0; index < plan.parts.size(); ++index) {
      const PivotChoice& choice = pivots_of(plan, index);
      bytes += gate_bytes(plan.parts[index], arrangement.metric().is_directed, choice.gates * 3 / 2,
                          choice.local_pairs * 2);
    }
    return std::min(bytes, most_bytes(arrangement, plan));
  }
  bool compute(const Job& job) const override {
    if (!has_gates(job.plan.layout)) return Staged::compute(job);
    report_idle(job, Stage::kLowDegree, "completion makes every distance exact");
    job.log.record(
        Stage::kSampling, job.index, 0,
        sentence("pivots: ", pivot_count(job.stored), " of ", job.part.size, " vertices"));
    job.log.run(Stage::kCompletion, job.index, [&] { return completion(job); });
    return true;
  }
};

struct Paper final : Staged {
  const char* name() const override { return "paper"; }
  const char* guarantee() const override { return "d <= distance <= 2d + 1, and 2d from 906 hops"; }
  uint64_t promised_bound(uint64_t d) const override { return 2 * d + (d > 0 && d < 906 ? 1 : 0); }
  Settings settings(const Graph& graph) const override { return Settings::paper(graph); }
  // It is there to be watched, so it takes a lone component however small.
  bool is_staged(const Part& part, size_t index) const override {
    return part.size > kBlock || (index == 0 && part.components == 1);
  }
  double roughness() const override { return 2; }
  double slowness() const override { return 15; }
};

constexpr Pipeline kPipelineInstance;
constexpr Paper kPaperInstance;

}  // namespace

extern const Method* const kPipeline = &kPipelineInstance;
extern const Method* const kPaper = &kPaperInstance;

}  // namespace apsp2
