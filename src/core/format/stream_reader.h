#pragma once

#include <optional>

#include "core/format/cache.h"
#include "core/format/memory_claim.h"

namespace apsp2 {

// Random access to one stream through the cache. Checks every bound.
class StreamReader {
 public:
  StreamReader(ChunkSource& source, Stream stream, uint64_t size, Cache& cache, size_t most_chunks)
      : source_(source), stream_(stream), size_(size), chunks_(cache, kChunkBytes, most_chunks) {}

  uint64_t size() const { return size_; }
  void read(uint64_t offset, void* out, size_t size) {
    require_range(offset, size);
    if (!is_held()) return read_chunks(offset, out, size);
    __builtin_memcpy(out, held_.data() + offset, size);
  }
  // The same, but it copies to `spare` only if the stream is not held. `kPadding` more bytes than
  // `size` are readable there, and must be in `spare`.
  static constexpr size_t kPadding = 16;
  const uint8_t* view(uint64_t offset, size_t size, uint8_t* spare) {
    require_range(offset, size);
    if (is_held()) return held_.data() + offset;
    read_chunks(offset, spare, size);
    return spare;
  }
  // For scattered reads. Once they have fetched half as many chunks as the stream has, the whole
  // of it is loaded, if memory is ample.
  void hold_once_it_pays(MemoryClaim claim) {
    if (!claim_) claim_.emplace(std::move(claim));
  }
  bool is_held() const { return !held_.empty(); }
  // Of the first and the last byte.
  void prefetch(uint64_t offset, size_t size) const {
    if (offset >= held_.size() || size >= held_.size() - offset) return;
    apsp2::prefetch(&held_[offset]);
    apsp2::prefetch(&held_[offset + size]);
  }

  // If so, scattered reads would only push each other's chunks out, and should peek.
  bool outgrows_cache(uint64_t other_bytes = 0) const {
    return size_ + other_bytes > chunks_.cache().budget();
  }
  // As `read`, but it copies no whole chunk and caches nothing.
  void peek(uint64_t offset, void* out, size_t size) {
    Wanted one{offset, {static_cast<uint8_t*>(out), size}};
    peek({&one, 1});
  }
  // A hint of such a read.
  void expect(uint64_t offset, size_t size) const;
  struct Wanted {
    uint64_t offset;
    std::span<uint8_t> out;
  };
  // The same for ranges in rising order, which it uses up. Those in one chunk share a visit to it.
  void peek(std::span<Wanted> ranges);
  // The same for the 32-bit words at these distances from `start`. Each goes as far from
  // `out`.
  void peek_at_words(uint64_t start, std::span<const uint32_t> distances, uint8_t* out);

  template <class T>
  T record(uint64_t index) {
    require_intact(index < size_ / sizeof(T), "an index is out of range");
    T value;
    read(index * sizeof(T), &value, sizeof(T));
    return value;
  }

 private:
  void require_range(uint64_t offset, size_t size) const {
    require_intact(offset <= size_ && size <= size_ - offset, "an offset is out of range");
  }
  size_t size_of(uint64_t chunk) const {
    return std::min<uint64_t>(kChunkBytes, size_ - chunk * kChunkBytes);
  }
  void hold();
  void read_chunks(uint64_t offset, void* out, size_t size);

  ChunkSource& source_;
  Stream stream_;
  uint64_t size_;
  Shelf chunks_;
  uint64_t fetched_bytes_ = 0;
  uint64_t rests_ = 0;
  std::optional<MemoryClaim> claim_;
  Array<uint8_t> held_;
};

// The little-endian number in the low `width` bytes. Eight bytes must be readable.
inline uint64_t number_at(const uint8_t* bytes, uint32_t width) {
  uint64_t word = 0;
  __builtin_memcpy(&word, bytes, sizeof(word));
  return word & (UINT64_MAX >> (64 - 8 * width));
}

}  // namespace apsp2
