// The paper's loop over sparse x, close y and both their clusters, as two min-plus products. The
// first, masked estimates by balls, goes into x's row. The second is a link from each s to x.
#include "core/methods/pipeline/expander.h"
#include "core/methods/pipeline/stages.h"

namespace apsp2 {
namespace {

// It stops counting above the limit of a sparse vertex.
template <class Cell>
Array<uint32_t> close_sizes(StageState<Cell>& state) {
  const Vertex n = state.graph.size();
  const Cell radius = std::min<Distance>(state.settings.close_radius, kInfinity<Cell> - 1);
  Array<uint32_t> sizes(n, 0);
  PerThread<Expander<Cell>> expanders(state.workers);
  state.workers.for_each(block_count(n), [&](size_t band, unsigned thread) {
    Expander<Cell>& expander = expanders.get(thread, state.estimates);
    expander.select_band(band, 0);
    Tile<Cell> tile;
    const std::span<uint32_t> own(&sizes[band * kBlock], block_size(n, band));
    for (uint32_t step = 0; step < block_count(n); ++step) {
      if (std::ranges::min(own) > state.settings.sparse_limit) return;
      state.workers.poll();
      expander.expand((band + step) % block_count(n), tile);
      for (uint32_t line = 0; line < own.size(); ++line) {
        Cell close = 0;
        for (const Cell cell : std::span(tile.line(line), kBlock)) close += cell <= radius ? 1 : 0;
        own[line] += close;
      }
    }
  });
  return sizes;
}

// Sets line t to the least masked(y) + d(y, t) over the ball of t, where that is lower.
template <class Cell>
void extend_into_balls(const Lists<Link>& balls, Distance close_radius, Array<Tile<Cell>>& tiles,
                       Array<Tile<Cell>>& masked, const Workers& workers) {
  std::vector<const Tile<Cell>*> panel;
  for (size_t block = 0; block < tiles.size(); ++block) {
    std::ranges::transform(tiles[block].cells, masked[block].cells, [&](Cell estimate) {
      return estimate <= close_radius ? estimate : kInfinity<Cell>;
    });
    panel.push_back(&masked[block]);
  }
  for (size_t block = 0; block < tiles.size(); ++block) {
    workers.poll();
    MinPlusKernels<Cell>::best().through_links(balls.items.data(), &balls.starts[block * kBlock],
                                               block_size(balls.size(), block), panel.data(), true,
                                               tiles[block]);
  }
}

}  // namespace

template <class Cell>
Closeness build_close(StageState<Cell>& state) {
  Closeness result;
  if (!state.settings.as_published && state.search_depth() <= state.settings.close_radius) {
    result.dense = state.graph.vertices();
    return result;
  }
  const Array<uint32_t> sizes = close_sizes(state);
  for (Vertex x = 0; x < state.graph.size(); ++x) {
    (sizes[x] <= state.settings.sparse_limit ? result.sparse : result.dense).push_back(x);
  }
  return result;
}

template <class Cell>
std::string sparse_case(StageState<Cell>& state, std::span<const Vertex> sparse) {
  if (sparse.empty()) {
    return sentence("nothing to do: every vertex has more than ", state.settings.sparse_limit,
                    " vertices within ", state.settings.close_radius, " hops");
  }
  const Level& lowest = state.levels.front();
  // A pivot is in no ball.
  std::vector<Vertex> owners;
  std::vector<bool> is_owner(state.graph.size());
  for (const Vertex x : sparse) {
    is_owner[x] = lowest.radius[x] > 0;
    if (is_owner[x]) owners.push_back(x);
  }
  const Lists<Reached> balls = all_balls(state.graph, lowest, state.workers);
  Lists<Link> ball_arcs{balls.starts, {}};
  for (const Reached& y : balls.items) ball_arcs.add({y.vertex, to_cell<Cell>(y.distance)});

  PerThread<Array<Tile<Cell>>> scratch(state.workers);
  const auto extend = [&](Array<Tile<Cell>>& tiles, unsigned thread) {
    extend_into_balls(ball_arcs, state.settings.close_radius, tiles,
                      scratch.get(thread, tiles.size()), state.workers);
  };
  improve_rows<Cell>(state.estimates, owners, state.workers, extend);
  state.estimates.add_links(state.workers, [&](Vertex s, auto add) {
    for (const Reached& x : balls[s]) {
      if (is_owner[x.vertex]) add(x.vertex, x.distance);
    }
  });
  return sentence("paired the clusters of ", sparse.size(),
                  " sparse vertices with those of the vertices close to them");
}

#define APSP2_INSTANTIATE(Cell) template Closeness build_close(StageState<Cell>&);
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)
APSP2_INSTANTIATE_STAGE(sparse_case, std::span<const Vertex>)

}  // namespace apsp2
