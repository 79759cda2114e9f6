#pragma once

#include "core/base/errors.h"
#include "core/format/cache.h"
#include "core/format/chunks.h"

namespace apsp2 {

// Random access to one stream through the cache. Checks every bound.
class StreamReader {
 public:
  StreamReader(ChunkSource& source, Stream stream, uint64_t size, Cache& cache, size_t most_chunks)
      : source_(source), stream_(stream), size_(size), chunks_(cache, kChunkBytes, most_chunks) {}

  uint64_t size() const { return size_; }
  void read(uint64_t offset, void* out, size_t size);

  template <class T>
  T record(uint64_t index) {
    require_intact(index < size_ / sizeof(T), "an index is out of range");
    T value;
    read(index * sizeof(T), &value, sizeof(T));
    return value;
  }

 private:
  ChunkSource& source_;
  Stream stream_;
  uint64_t size_;
  Shelf chunks_;
};

// The little-endian number in the low `width` bytes. Eight bytes must be readable.
inline uint64_t number_at(const uint8_t* bytes, uint32_t width) {
  uint64_t word = 0;
  __builtin_memcpy(&word, bytes, sizeof(word));
  return word & (UINT64_MAX >> (64 - 8 * width));
}

}  // namespace apsp2
