#include "core/methods/compute.h"

namespace apsp2 {

bool compute(const Arrangement& arrangement, const Request& request, const Plan& plan,
             ChunkSink& sink, StageLog& log, Workers& workers) {
  const std::vector<Part>& parts = arrangement.parts;
  const auto weight = [](const Part& part) {
    return static_cast<double>(part.sources) * part.size;
  };
  double total_weight = 0;
  for (const Part& part : parts) total_weight += weight(part);

  ResultWriter writer(arrangement, plan.layout->streams(), plan.extent, sink);
  writer.limit_costs(request.max_cost);
  if (plan.samples_summaries) writer.sample_summaries();
  std::atomic<bool> is_exact = true;
  const auto compute_part = [&](size_t index, Workers& with) {
    const Part& part = parts[index];
    const Job job{{request, plan, part, plan.parts[index], index, arrangement.graph_of(part), with},
                  arrangement,
                  writer,
                  log,
                  weight(part) / total_weight};
    if (!plan.method->compute(job)) is_exact = false;
  };
  for_each_part_to_compute(*plan.method, parts, workers, compute_part);

  if (!plan.reason.empty() && !has_gates(plan.layout)) {
    log.record(Stage::kCompletion, 0, 0, "nothing to do: " + plan.reason);
  }
  if (arrangement.connected_pairs == 0) {
    log.record(Stage::kSearch, 0, 0, "nothing to do: there is no vertex to start from");
  }
  writer.finish(plan.layout->tag(), plan.parts, workers);
  return is_exact;
}

}  // namespace apsp2
