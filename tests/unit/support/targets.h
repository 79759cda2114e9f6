#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace apsp2::test {

// Runs `body` with dispatch held to each SIMD target that the build and the processor share.
template <class Body>
void on_each_target(Body body) {
  struct Restore {
    ~Restore() { hwy::SetSupportedTargetsForTest(0); }
  } restore;
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    body();
  }
}

}  // namespace apsp2::test
