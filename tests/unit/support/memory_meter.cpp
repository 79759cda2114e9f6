#include "support/memory_meter.h"

#include <malloc.h>
#include <sys/mman.h>

#include <atomic>
#include <cstdlib>
#include <new>

namespace {

std::atomic<int64_t> held = 0;
std::atomic<int64_t> peak = 0;

}  // namespace

#ifdef APSP2_METER_MEMORY

namespace {

void take(size_t bytes) {
  const int64_t now = held += static_cast<int64_t>(bytes);
  for (int64_t most = peak; now > most && !peak.compare_exchange_weak(most, now);) {
  }
}

void* taken(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  take(malloc_usable_size(block));
  return block;
}

void give_back(void* block) {
  held -= static_cast<int64_t>(malloc_usable_size(block));
  std::free(block);
}

}  // namespace

void* operator new(size_t bytes) {
  return taken(std::malloc(bytes));
}
void* operator new(size_t bytes, std::align_val_t alignment) {
  return taken(memalign(static_cast<size_t>(alignment), bytes));
}
void operator delete(void* block) noexcept {
  give_back(block);
}
void operator delete(void* block, size_t /*bytes*/) noexcept {
  give_back(block);
}
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept {
  give_back(block);
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap chooses these names.
extern "C" {
decltype(mmap) __real_mmap;
decltype(munmap) __real_munmap;

void* __wrap_mmap(void* at, size_t bytes, int protection, int flags, int file, off_t offset) {
  take(bytes);
  return __real_mmap(at, bytes, protection, flags, file, offset);
}
int __wrap_munmap(void* at, size_t bytes) {
  held -= static_cast<int64_t>(bytes);
  return __real_munmap(at, bytes);
}
}
// NOLINTEND(bugprone-reserved-identifier)

#endif

namespace apsp2::test {

bool can_meter_memory() {
  return held > 0;
}

uint64_t peak_memory_of(const std::function<void()>& body) {
  const int64_t before = held;
  peak = before;
  body();
  return peak - before;
}

}  // namespace apsp2::test
