#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "core/kernels/targets.h"

namespace apsp2::test {

// Runs `body` with dispatch held to each SIMD target that the build and the processor share.
template <class Body>
void on_each_target(Body body) {
  struct Restore {
    ~Restore() { allowed_targets = ~int64_t{0}; }
  } restore;
  EXPECT_EQ(processor_targets(), hwy::SupportedTargets() & (HWY_SSE4 | HWY_AVX2 | HWY_AVX3));
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    allowed_targets = target;
    body();
  }
}

}  // namespace apsp2::test
