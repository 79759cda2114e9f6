// The steps that several stages share.
#include "core/methods/pipeline/stages.h"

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
        emit(v, Link{pivot, length});
        emit(pivot, Link{v, length});
      }
    }
  });
}

}  // namespace

template <class Cell>
void update_from_pivots_twice(StageState<Cell>& state, size_t level) {
  const WeightedGraph arcs = pass_graph<Cell>(state.graph, state.levels, level);
  const std::vector<Vertex>& pivots = state.levels[level].pivots;
  ++state.passes_run;
  // A pass that lowered nothing leaves the next one nothing to start from.
  if (relax_rows_twice(state.estimates, arcs, pivots, state.workers) ||
      state.settings.as_published) {
    ++state.passes_run;
  } else {
    ++state.passes_skipped;
  }
}

template <class Cell>
void triangulate(StageState<Cell>& state, const Level& level) {
  state.estimates.add_rows(level.pivots, state.workers);
  state.estimates.add_links(state.workers, [&](Vertex v, auto add) {
    for (const Vertex pivot : level.nearest[v]) add(pivot, level.radius[v]);
  });
}

template <class Cell>
std::string describe_passes(StageState<Cell>& state) {
  std::string text = sentence("passes run: ", std::exchange(state.passes_run, 0));
  if (const uint32_t skipped = std::exchange(state.passes_skipped, 0); skipped > 0) {
    text += sentence(", skipped as the one before changed nothing: ", skipped);
  }
  return text;
}

#define APSP2_INSTANTIATE(Cell)                                      \
  template void update_from_pivots_twice(StageState<Cell>&, size_t); \
  template void triangulate(StageState<Cell>&, const Level&);
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)
APSP2_INSTANTIATE_STAGE(describe_passes)

}  // namespace apsp2
