// The (2, 1) estimate that the paper assumes. A path's heaviest edge has an end within (d - 1) / 2
// of s or t, and that end is next to a dominator of the edge's class.
#include "core/pipeline/degrees.h"
#include "core/pipeline/stages.h"

namespace apsp2 {

template <class Cell>
std::string initial_estimate(Run<Cell>& run) {
  size_t classes = 0;
  size_t searches = 0;
  const auto cover = [&](const DegreeClass& heavy) {
    search_rows(run.estimates, heavy.graph, heavy.dominators, run.search_depth(), run.workers);
    triangulate(run, Level::around(heavy.graph, heavy.dominators, 1, run.workers));
    ++classes;
    searches += heavy.dominators.size();
  };
  for_each_degree_class(run.graph, run.settings.tau, run.random.next(), run.workers, cover);
  if (classes == 0) return sentence("nothing to do: no degree is above ", run.settings.tau);
  return sentence("searched from ", searches, " dominators; degree classes above ",
                  run.settings.tau, ": ", classes);
}

APSP2_INSTANTIATE_STAGE(initial_estimate)

}  // namespace apsp2
