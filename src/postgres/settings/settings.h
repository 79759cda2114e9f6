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

}  // namespace apsp2::pg
