#include "core/methods/compute.h"

#include "core/methods/exact.h"
#include "core/oracle/landmark_rows.h"
#include "core/pipeline/pipeline.h"

namespace apsp2 {
namespace {

void run_method(const Job& job, Layout layout) {
  if (layout == Layout::kLandmarks) return write_landmark_rows(job);
  if (layout == Layout::kLists) return search_lists(job);
  if (is_staged(job.request.method, job.part, job.index)) return run_pipeline(job);
  if (job.request.method != Method::kExact) report_idle_stages(job);
  search_tiles(job);
}

}  // namespace

void compute(const Arrangement& arrangement, const Request& request, const Plan& plan,
             ChunkSink& sink, StageLog& log, Workers& workers) {
  const std::vector<Part>& parts = arrangement.parts;
  const auto weight = [](const Part& part) {
    return static_cast<double>(part.sources) * part.size;
  };
  double total_weight = 0;
  for (const Part& part : parts) total_weight += weight(part);

  ResultWriter writer(arrangement, plan.layout, plan.parts, sink);
  const auto run_part = [&](size_t index, Workers& with) {
    const Part& part = parts[index];
    if (part.sources == 0) return;
    run_method({request, part, index, arrangement.graph_of(part), writer, log, with,
                weight(part) / total_weight},
               plan.layout);
  };
  // Landmark rows have no directory, so their parts go strictly in turn.
  size_t in_turn = 0;
  for (; in_turn < parts.size(); ++in_turn) {
    if (plan.layout != Layout::kLandmarks && parts[in_turn].size <= kLargestSingleThreadPart) break;
    workers.poll();
    run_part(in_turn, workers);
  }
  workers.for_each(parts.size() - in_turn, [&](size_t offset, unsigned) {
    Workers alone(1, workers.poller());
    run_part(in_turn + offset, alone);
  });

  if (arrangement.connected_pairs == 0) {
    log.record(Stage::kSearch, 0, 0, "nothing to do: there is no vertex to start from");
  }
  writer.finish(workers);
}

}  // namespace apsp2
