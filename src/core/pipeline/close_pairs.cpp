// Beyond the paper, whose promise starts at 906 hops. A path with a heavy edge passes next to a
// dominator, so the way through it is within +2, which is within 2d from d = 2. Edges are exact,
// and `low_degree` has the other paths.
#include "core/pipeline/degrees.h"
#include "core/pipeline/stages.h"

namespace apsp2 {

template <class Cell>
std::string close_pairs(Run<Cell>& run) {
  const uint32_t tau = run.settings.tau;
  const std::vector<Vertex> dominators =
      dominate(run.graph, tau, {}, run.random.next(), run.workers).added;
  if (dominators.empty()) return sentence("nothing to do: no degree is above ", tau);
  search_rows(run.estimates, run.graph, dominators, run.search_depth(), run.workers);
  Landmarks& product = run.estimates.landmarks.emplace_back();
  for (const Vertex z : dominators) product.rows.push_back(run.estimates.row_of(z));
  return sentence("searched the whole graph from ", dominators.size(),
                  " dominators of the degrees above ", tau, "; exact min-plus product");
}

APSP2_INSTANTIATE_STAGE(close_pairs)

}  // namespace apsp2
