#pragma once

#include "core/methods/method.h"

namespace apsp2 {

struct Verdict {
  uint64_t pairs = 0;     // Of distinct vertices that have a row or should have one.
  uint64_t measured = 0;  // Those with both a row and a path.
  uint64_t exact = 0;
  uint64_t violations = 0;
  double stretch_sum = 0;
  double max_stretch = 0;
};

// Compares the rows of up to `sources` random sources with a plain search. A violation is a
// distance outside the method's promise, a missing row, or a row that should not be there.
// Of a source with more targets than `most_targets`, a sample may be looked up in place of its row.
// Unless that is unlimited, the pairs of a row are looked up too, since it may come from a search.
Verdict verify(StoredGraph& graph, Distances& distances, const Request& request, uint64_t sources,
               uint64_t most_targets);

}  // namespace apsp2
