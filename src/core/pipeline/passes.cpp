// The steps that several stages share.
#include "core/pipeline/stages.h"

namespace apsp2 {
namespace {

// The paper's G(w) without the edges from w, which are the starting values.
template <class Cell>
WeightedGraph pass_graph(const Graph& graph, const Hierarchy& levels, size_t level) {
  return WeightedGraph::grouped(graph.size(), [&](auto emit) {
    for_each_arc_off_pivots(graph, levels[level], emit);
    for (Vertex v = 0; v < graph.size(); ++v) {
      Vertex previous = v;
      for (const Level& each : levels) {
        const Vertex pivot = each.pivot(v);
        if (std::exchange(previous, pivot) == pivot) continue;
        const Distance length = to_cell<Cell>(each.radius[v]);
        emit(v, Gate{pivot, length});
        emit(pivot, Gate{v, length});
      }
    }
  });
}

}  // namespace

template <class Cell>
void update_from_pivots_twice(Run<Cell>& run, size_t level) {
  std::optional<WeightedGraph>& arcs = run.pass_graphs[level];
  if (!arcs) arcs = pass_graph<Cell>(run.graph, run.levels, level);
  const auto pass = [&] {
    ++run.passes_run;
    return relax_rows(run.estimates, *arcs, run.levels[level].pivots, run.workers);
  };
  // A pass that lowered nothing would be repeated from the very same estimates.
  if (pass() || run.settings.as_published) {
    pass();
  } else {
    ++run.passes_skipped;
  }
}

template <class Cell>
void triangulate(Run<Cell>& run, const Level& level) {
  run.estimates.add_rows(level.pivots, run.workers);
  run.estimates.add_gates(run.workers, [&](Vertex v, auto add) {
    for (const Vertex pivot : level.nearest[v]) add(pivot, level.radius[v]);
  });
}

template <class Cell>
std::string describe_passes(Run<Cell>& run) {
  std::string text = sentence("passes run: ", std::exchange(run.passes_run, 0));
  if (const uint32_t skipped = std::exchange(run.passes_skipped, 0); skipped > 0) {
    text += sentence(", skipped as the one before changed nothing: ", skipped);
  }
  return text;
}

#define APSP2_INSTANTIATE(Cell)                               \
  template void update_from_pivots_twice(Run<Cell>&, size_t); \
  template void triangulate(Run<Cell>&, const Level&);
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)
APSP2_INSTANTIATE_STAGE(describe_passes)

}  // namespace apsp2
