#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "core/base/prefetch.h"

namespace apsp2 {

// Large arrays come straight from the system, on huge pages where it has them, and go straight
// back, so a long-lived backend does not keep its peak.
void* allocate_aligned(size_t bytes);
void free_aligned(void* memory, size_t bytes) noexcept;

template <class T>
struct ArrayAllocator {
  using value_type = T;
  // NOLINTNEXTLINE(bugprone-sizeof-expression): the items may be pointers.
  static constexpr size_t kItemBytes = sizeof(T);

  ArrayAllocator() = default;
  template <class U>
  explicit ArrayAllocator(const ArrayAllocator<U>& /*other*/) {}

  T* allocate(size_t count) { return static_cast<T*>(allocate_aligned(count * kItemBytes)); }
  void deallocate(T* memory, size_t count) noexcept { free_aligned(memory, count * kItemBytes); }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  bool operator==(const ArrayAllocator&) const = default;
};

// A vector that is aligned for SIMD and leaves new elements uninitialized unless given a value.
template <class T>
using Array = std::vector<T, ArrayAllocator<T>>;

template <class T>
constexpr T divide_up(T value, T divisor) {
  return (value + divisor - 1) / divisor;
}

}  // namespace apsp2
