#include "core/pipeline/pipeline.h"

#include "core/pipeline/expander.h"
#include "core/pipeline/sampling.h"
#include "core/pipeline/stages.h"
#include "core/tiles/tile_writer.h"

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

template <class Cell>
std::string expand(const Job& job, const Estimates<Cell>& estimates, double share) {
  const TileWriter tiles(job.writer, job.part, job.index);
  const uint32_t blocks = block_count(job.part.size);
  const uint32_t bands = block_count(job.part.sources);
  const Cell beyond = to_cell<Cell>(uint64_t{job.stored().limit} + 1);
  const bool limited = job.request.max_distance != kNoLimit;
  const auto tile_count = static_cast<double>(job.stored().tile_count());
  PerThread<Expander<Cell>> expanders(job.workers);
  job.workers.for_each(bands, [&](size_t band, unsigned thread) {
    Expander<Cell>& expander = expanders.get(thread, estimates);
    expander.select_band(band, band);
    Tile<Cell> tile;
    for (uint32_t block = band; block < blocks; ++block) {
      job.workers.poll();
      expander.expand(block, tile);
      if (limited) {
        for (Cell& cell : tile.cells) cell = std::min(cell, beyond);
      }
      tiles.put(band, block, tile);
    }
    job.advance(share * static_cast<double>(blocks - band) / tile_count);
  });
  return sentence("made ", job.stored().tile_count(), " tiles from ", estimates.row_count(),
                  " rows and ", estimates.gates().items.size(), " gates");
}

template <class Cell>
void run_stages(const Job& job) {
  const Settings settings = settings_for(job.request.method, job.graph);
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
  Run<Cell> run{job.graph, settings,   levels, estimates, job.part.diameter_bound,
                random,    job.workers};
  stage(Stage::kLowDegree, 0.2, [&] { return low_degree(run); });

  if (settings.exact_rows) {
    report_idle(job, Stage::kInitialEstimate,
                "the pivots' rows are exact, so every pair is already within 2d");
  } else {
    Closeness close;
    stage(Stage::kInitialEstimate, 0.03, [&] { return initial_estimate(run); });
    stage(Stage::kEnsureCloseness, 0.2, [&] { return ensure_closeness(run); });
    stage(Stage::kPivotDistances, 0.1, [&] { return pivot_distances(run); });
    stage(Stage::kBallProximity, 0.1, [&] { return ball_proximity(run); });
    stage(Stage::kSparseCase, 0.05, [&] {
      close = build_close(run);
      return sparse_case(run, close.sparse);
    });
    stage(Stage::kDenseCase, 0.02, [&] { return dense_case(run, close.dense); });
    stage(Stage::kClosePairs, 0.02, [&] {
      return settings.as_published ? "nothing to do: this stage is not in the paper"
                                   : close_pairs(run);
    });
    estimates.wave_scratch.clear();
  }
  job.log.run(Stage::kExpand, job.index, [&] { return expand(job, estimates, left); });
}

}  // namespace

Settings settings_for(Method method, const Graph& graph) {
  return method == Method::kPaper ? Settings::paper(graph) : Settings::pipeline(graph);
}

void run_pipeline(const Job& job) {
  with_cell(cell_bytes(estimate_bound(job.part.diameter_bound)),
            [&]<class Cell>(Cell) { run_stages<Cell>(job); });
}

void report_idle_stages(const Job& job) {
  report_idle(job, Stage::kSampling,
              sentence("components of at most ", kBlock, " vertices take a single exact search"));
}

}  // namespace apsp2
