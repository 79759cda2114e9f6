#include "core/kernels/targets.h"

#include <hwy/detect_targets.h>

namespace apsp2 {

int64_t processor_targets() {
  int64_t targets = 0;
#if HWY_ARCH_X86
  // NOLINTBEGIN(readability-implicit-bool-conversion): GCC gives an int, and Clang a bool.
  if (!(__builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") &&
        __builtin_cpu_supports("aes"))) {
    return targets;
  }
  targets |= HWY_SSE4;
  if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
        __builtin_cpu_supports("fma"))) {
    return targets;
  }
  targets |= HWY_AVX2;
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw")) {
    targets |= HWY_AVX3;
  }
  // NOLINTEND(readability-implicit-bool-conversion)
#endif
  return targets;
}

}  // namespace apsp2
