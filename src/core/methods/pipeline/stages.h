// Stages 2 to 9, with what each one promises. In the comments, d is the true distance of s and t,
// r_i(s) the distance from s to its pivot at level i, and a_i and b_i the first and last vertices
// of their shortest path that are next to a pivot of that level, u_i and v_i.
// Each stage returns a sentence on what it did.
#pragma once

#include "core/base/random.h"
#include "core/methods/method.h"
#include "core/methods/pipeline/estimates.h"
#include "core/methods/pipeline/level.h"
#include "core/methods/pipeline/row_updates.h"
#include "core/methods/pipeline/settings.h"

namespace apsp2 {

// What the stages of one connected graph share.
template <class Cell>
struct StageState {
  const Graph& graph;
  const Settings& settings;
  const Hierarchy& levels;
  Estimates<Cell>& estimates;
  Distance diameter_bound;
  Random& random;
  Workers& workers;

  // Kept by `update_from_pivots_twice`.
  uint32_t passes_run = 0;
  uint32_t passes_skipped = 0;

  Distance search_depth() const { return estimate_bound(diameter_bound); }
};

// The paper's UpdateFrom(w) for each pivot w of the level, twice: the first pass carries a far
// pivot to the source's pivot, and the second goes on to the target.
template <class Cell>
void update_from_pivots_twice(StageState<Cell>& state, size_t level);

// est(s, t) <= r(s) + est(p(s), t), through each of the level's nearest pivots p(s).
template <class Cell>
void triangulate(StageState<Cell>& state, const Level& level);

// Tells of the passes since the last call.
template <class Cell>
std::string describe_passes(StageState<Cell>& state);

// H: the edges with an end that is not next to a pivot, as arcs of length 1.
template <class Emit>
void for_each_arc_off_pivots(const Graph& graph, const Level& level, Emit emit) {
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (level.radius[v] < 2) continue;
    for (const Vertex u : graph.neighbors(v)) {
      emit(v, Link{u, 1});
      if (level.radius[u] < 2) emit(u, Link{v, 1});
    }
  }
}

// 2. est <= 2d where a shortest path has only edges of degree at most tau.
template <class Cell>
std::string low_degree(StageState<Cell>& state);

// 3. est <= 2d + 1 where it has another.
template <class Cell>
std::string initial_estimate(StageState<Cell>& state);

// 4. est <= 2d, or at each level the nearer of a_i and b_i is within r_i + 3 of its end.
template <class Cell>
std::string ensure_closeness(StageState<Cell>& state);

// 5. For the pairs still above 2d: est(u_i, v_i) <= d(a_i, b_i) + 18 per level from i up.
template <class Cell>
std::string pivot_distances(StageState<Cell>& state);

// 6. est <= est(u_0, v_0) - d(a_0, b_0) + d + 2 r_0(s) + 2, and the same for t.
template <class Cell>
std::string ball_proximity(StageState<Cell>& state);

struct Closeness {
  std::vector<Vertex> sparse;
  std::vector<Vertex> dense;
};

// The paper's BuildClose, of which only the sizes are kept.
template <class Cell>
Closeness build_close(StageState<Cell>& state);

// 7. est <= d(s, x) + est(x, y) + d(y, t) for sparse x in the ball of s, and close y in that of t.
template <class Cell>
std::string sparse_case(StageState<Cell>& state, std::span<const Vertex> sparse);

// 8. est <= 3/2 (d + 2 close_radius) where the path has a dense vertex and stays light.
template <class Cell>
std::string dense_case(StageState<Cell>& state, std::span<const Vertex> dense);

// 9. est <= d + 2 where a shortest path has an edge of a degree above tau.
template <class Cell>
std::string close_pairs(StageState<Cell>& state);

// NOLINTBEGIN(bugprone-macro-parentheses): a function's name cannot stand in parentheses here.
#define APSP2_INSTANTIATE_STAGE(stage, ...)                                           \
  template auto stage(StageState<uint8_t>& __VA_OPT__(, ) __VA_ARGS__)->std::string;  \
  template auto stage(StageState<uint16_t>& __VA_OPT__(, ) __VA_ARGS__)->std::string; \
  template auto stage(StageState<uint32_t>& __VA_OPT__(, ) __VA_ARGS__)->std::string;
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace apsp2
