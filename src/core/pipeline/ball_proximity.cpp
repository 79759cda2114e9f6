// The paper's BallProximity. Afterwards a pair is within 2d, or both balls reach to within a
// constant of the middle of its path.
#include "core/pipeline/stages.h"

namespace apsp2 {

template <class Cell>
std::string ball_proximity(Run<Cell>& run) {
  update_from_pivots_twice(run, 0);
  triangulate(run, run.levels.front());
  return sentence(describe_passes(run), "; triangulated through ", run.levels.front().pivots.size(),
                  " pivots");
}

APSP2_INSTANTIATE_STAGE(ball_proximity)

}  // namespace apsp2
