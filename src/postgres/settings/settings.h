#pragma once

#include <cstdint>

namespace apsp2::pg {

struct Limits {
  unsigned threads;
  uint64_t memory_bytes;
  uint64_t result_bytes;
};

void define_settings();
Limits current_limits();
// Gives this process the limits that the role would have on connecting.
void take_limits_of(unsigned role);

// The setting apsp2.refresh_after.
inline int refresh_after = 0;
inline constexpr int kNeverRefresh = -1;

}  // namespace apsp2::pg
