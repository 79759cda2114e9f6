#include "core/runtime/array.h"

#include <hwy/base.h>
#include <sys/mman.h>

#include <new>

namespace apsp2 {
namespace {

constexpr std::align_val_t kCacheLine{64};
constexpr size_t kHugeBlockBytes = size_t{3} << 20;

// The sanitizers watch the heap only.
bool is_mapped(size_t bytes) {
  constexpr bool kSanitized = (HWY_IS_ASAN + HWY_IS_TSAN) != 0;
  return !kSanitized && bytes >= (size_t{1} << 20);
}

}  // namespace

void* allocate_block(size_t bytes) {
  if (!is_mapped(bytes)) return ::operator new(bytes, kCacheLine);
  void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (bytes >= kHugeBlockBytes) madvise(block, bytes, MADV_HUGEPAGE);
#endif
  return block;
}

void free_block(void* block, size_t bytes) noexcept {
  if (is_mapped(bytes)) {
    munmap(block, bytes);
  } else {
    ::operator delete(block, kCacheLine);
  }
}

}  // namespace apsp2
