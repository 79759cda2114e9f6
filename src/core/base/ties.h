// The one rule for ties and limits. A cost such as a third comes rounded, so sums that should be
// equal differ in their last digits. They count as equal within 1 part in 2^50, in any unit.
#pragma once

#include "core/base/costs.h"

namespace apsp2 {

inline constexpr int kTiedBits = 50;

// Whether an arc is on a shortest route, given the lengths from the search's root to its two ends.
// Any of the three may be kFar.
template <class L>
bool is_tight(L here, L arc, L there) {
  return here + arc - there <= there >> kTiedBits && there != kFar<L> && (here < there || arc == 0);
}

// The greatest cost that ties with a user's limit.
constexpr Cost with_ties(Cost limit) {
  return limit + limit / (uint64_t{1} << kTiedBits);
}

}  // namespace apsp2
