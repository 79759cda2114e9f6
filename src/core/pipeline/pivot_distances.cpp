// Gupta's distances between pivots, reconstructed from their contract. The top level's come within
// +2. Closeness then puts a path vertex within 7 of a higher pivot into u's ball, so each level
// down costs a detour of 2 * 7 + 4 = 18.
#include <cmath>

#include "core/pipeline/degrees.h"
#include "core/pipeline/stages.h"

namespace apsp2 {
namespace {

// Returns the number of dominators.
template <class Cell>
size_t connect_top_pivots(Run<Cell>& run) {
  const Level& top = run.levels.back();
  const auto gamma = static_cast<uint64_t>(std::sqrt(run.graph.size()));
  search_rows(run.estimates, light_subgraph(run.graph, gamma, run.workers), top.pivots,
              run.search_depth(), run.workers);
  std::vector<Vertex> dominators;
  const auto search = [&](const DegreeClass& heavy) {
    search_rows(run.estimates, heavy.graph, heavy.dominators, run.search_depth(), run.workers);
    dominators.insert(dominators.end(), heavy.dominators.begin(), heavy.dominators.end());
  };
  for_each_degree_class(run.graph, gamma, run.random.next(), run.workers, search);
  run.estimates.add_gates(run.workers, [&](Vertex u, auto add) {
    if (top.radius[u] != 0) return;
    for (const Vertex z : dominators) add(z, run.estimates.cell(run.estimates.row_of(z), u));
  });
  return dominators.size();
}

// est(u, v) <= d(u, x) + r(x) + est(p(x), v), for each pivot u and each x in its ball one level up.
template <class Cell>
size_t scan_balls(Run<Cell>& run, const Level& level, const Level& above) {
  BallWalker walker(run.graph, run.workers);
  return run.estimates.add_gates(run.workers, [&](Vertex u, auto add) {
    if (level.radius[u] != 0) return;
    for (const Reached& x : above.ball(u, walker)) {
      add(above.pivot(x.vertex), uint64_t{x.distance} + above.radius[x.vertex]);
    }
  });
}

}  // namespace

template <class Cell>
std::string pivot_distances(Run<Cell>& run) {
  const size_t dominators = connect_top_pivots(run);
  size_t detours = 0;
  for (size_t level = run.levels.size() - 1; level-- > 0;) {
    update_from_pivots_twice(run, level + 1);
    detours += scan_balls(run, run.levels[level], run.levels[level + 1]);
  }
  return sentence(describe_passes(run), "; joined ", run.levels.back().pivots.size(),
                  " top pivots through ", dominators, " dominators; the ball scans opened ",
                  detours, " detours");
}

APSP2_INSTANTIATE_STAGE(pivot_distances)

}  // namespace apsp2
