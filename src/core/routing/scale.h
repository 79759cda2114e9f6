#pragma once

#include "core/format/spare_arcs.h"

namespace apsp2 {

// The unit of one call. It is the result's, made finer where parallel edges, penalties or parts of
// edges have more digits, so that their sums are exact too.
class Scale {
 public:
  // `further` covers the costs that the metric does not. Parts of edges need `finer_digits` more.
  Scale(const Metric& stored, const CostSpan& further, int32_t finer_digits);

  Length of_stored(Length length) const { return length * factor_; }
  // kFar for a cost that is too great to be added to the others.
  Length of_cost(Cost cost) const;
  Cost cost_of(Length length) const;
  // The greatest length whose cost is within the limit, or ties with it.
  Length longest_within(Cost max_cost) const;

 private:
  Metric metric_;  // Has an exponent unless its unit is a power of two.
  Length factor_ = 1;
  double divisor_ = 0;  // Set if a double holds it exactly.
};

}  // namespace apsp2
