#pragma once

#include <cstddef>

namespace apsp2 {

inline constexpr size_t kCacheLineBytes = 64;

inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  // Otherwise GCC takes a function that only prefetches for useless, and drops its calls.
  asm volatile("");
}

// Items that start on a cache line.
template <class T>
void prefetch_lines(const T* items, size_t count) {
  for (size_t at = 0; at < count; at += kCacheLineBytes / sizeof(T)) prefetch(items + at);
}

}  // namespace apsp2
