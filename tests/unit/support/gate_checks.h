// Checks of a result in the gate form.
#pragma once

#include <gtest/gtest.h>

#include "core/layouts/gates/gate_records.h"
#include "support/pairs.h"
#include "support/result.h"

namespace apsp2::test {

// Single lookups take another way through the table than rows do.
inline void expect_exact_lookups(Result& result, const Matrix& truth) {
  ASSERT_EQ(result.layout(), kGateLayout);
  ASSERT_TRUE(result.is_exact());
  const Distance limit = result.options().request.max_distance;
  for (Vertex s = 0; s < truth.size(); ++s) {
    for (Vertex t = 0; t < truth.size(); ++t) {
      const bool has_row = result.is_source(s) && truth[s][t] <= limit;
      ASSERT_EQ(result.between(s, t), has_row ? truth[s][t] : kUnreachable) << s << " to " << t;
    }
  }
}

inline void expect_exact(Result& result, const Matrix& truth) {
  expect_exact_lookups(result, truth);
  EXPECT_EQ(first_fault(result, truth), "");
  EXPECT_TRUE(pairs_by_cursor(result.stored(), {}) == pairs_by_lookups(result.stored(), {}));
}

// A reader without a cache peeks at single cells and lists.
inline void expect_the_same_by_peeking(Result& result, std::span<const Vertex> sources,
                                       Vertex step) {
  result.store().cache_budget = 0;
  StoredResult starved(result.store(), kFormatVersion);
  for (const Vertex s : sources) {
    for (Vertex t = s % step; t < starved.manifest().vertex_count; t += step) {
      ASSERT_EQ(starved.distances().between(s, t), result.distances().between(s, t));
    }
  }
}

}  // namespace apsp2::test
