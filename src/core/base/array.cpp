#include "core/base/array.h"

#include <hwy/base.h>
#include <sys/mman.h>

#include <new>

namespace apsp2 {
namespace {

constexpr std::align_val_t kCacheLine{kCacheLineBytes};
constexpr size_t kHugeArrayBytes = size_t{3} << 20;

// The sanitizers watch the heap only.
bool is_mapped(size_t bytes) {
  constexpr bool kSanitized = (HWY_IS_ASAN + HWY_IS_TSAN) != 0;
  return !kSanitized && bytes >= (size_t{1} << 20);
}

}  // namespace

void* allocate_aligned(size_t bytes) {
  if (!is_mapped(bytes)) return ::operator new(bytes, kCacheLine);
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (bytes >= kHugeArrayBytes) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return memory;
}

void free_aligned(void* memory, size_t bytes) noexcept {
  if (is_mapped(bytes)) {
    munmap(memory, bytes);
  } else {
    ::operator delete(memory, kCacheLine);
  }
}

}  // namespace apsp2
