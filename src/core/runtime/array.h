#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace apsp2 {

// Large blocks come straight from the system, on huge pages where it has them, and go straight
// back, so a long-lived backend does not keep its peak.
void* allocate_block(size_t bytes);
void free_block(void* block, size_t bytes) noexcept;

template <class T>
struct BlockAllocator {
  using value_type = T;

  BlockAllocator() = default;
  template <class U>
  explicit BlockAllocator(const BlockAllocator<U>& /*other*/) {}

  T* allocate(size_t count) { return static_cast<T*>(allocate_block(count * sizeof(T))); }
  void deallocate(T* block, size_t count) noexcept { free_block(block, count * sizeof(T)); }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  bool operator==(const BlockAllocator&) const = default;
};

// A vector that is aligned for SIMD and leaves new elements uninitialized unless given a value.
template <class T>
using Array = std::vector<T, BlockAllocator<T>>;

template <class T>
constexpr T divide_up(T value, T divisor) {
  return (value + divisor - 1) / divisor;
}

}  // namespace apsp2
