// The paper's dense case: a few landmarks, of which one is close to each dense vertex, and the
// min-plus product through them. The product itself is taken when the tiles are expanded.
#include "core/pipeline/degrees.h"
#include "core/pipeline/stages.h"

namespace apsp2 {
namespace {

// Adds dense vertices to the landmarks until every one of them has a landmark close by.
template <class Cell>
void cover_dense_vertices(Run<Cell>& run, std::span<const Vertex> dense,
                          std::vector<Vertex>& landmarks) {
  const Distance radius = run.settings.close_radius;
  Array<Distance> to_landmark = distances_from(run.graph, landmarks, run.workers);
  BallWalker walker(run.graph, run.workers);
  for (const Vertex x : run.graph.by_degree(dense)) {
    if (to_landmark[x] <= radius) continue;
    landmarks.push_back(x);
    // The pipeline's graphs are dense, and a walk would read every edge to learn no more.
    if (run.diameter_bound <= radius) return;
    for (const Reached& y : walker.walk(x, radius)) to_landmark[y.vertex] = y.distance;
  }
}

template <class Cell>
void add_product(Run<Cell>& run, const Graph& subgraph, std::span<const Vertex> landmarks,
                 Landmarks& product) {
  search_rows(run.estimates, subgraph, landmarks, run.search_depth() + run.settings.close_radius,
              run.workers);
  for (const Vertex z : landmarks) product.rows.push_back(run.estimates.row_of(z));
}

}  // namespace

template <class Cell>
std::string dense_case(Run<Cell>& run, std::span<const Vertex> dense) {
  const Vertex n = run.graph.size();
  Landmarks product{{}, run.settings.as_published};
  if (run.settings.as_published) {
    for (uint64_t gamma = std::max(run.settings.sparse_limit, 1U); gamma <= n; gamma *= 2) {
      std::vector<Vertex> landmarks = run.random.sample(
          run.graph.vertices(), dominated_degree(n, n / static_cast<double>(gamma)));
      cover_dense_vertices(run, dense, landmarks);
      add_product(run, light_subgraph(run.graph, 2 * gamma, run.workers), landmarks, product);
    }
  } else if (dense.empty()) {
    return sentence("nothing to do: no vertex has more than ", run.settings.sparse_limit,
                    " vertices within ", run.settings.close_radius, " hops");
  } else {
    std::vector<Vertex> landmarks;
    cover_dense_vertices(run, dense, landmarks);
    add_product(run, run.graph, landmarks, product);
  }
  run.estimates.landmarks.push_back(product);
  return sentence("covered ", dense.size(), " dense vertices; landmarks: ", product.rows.size(),
                  product.scaled ? "; product by scaling and matrix multiplication"
                                 : "; exact min-plus product");
}

APSP2_INSTANTIATE_STAGE(dense_case, std::span<const Vertex>)

}  // namespace apsp2
