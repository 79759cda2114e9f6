// Where chunks go and where they come from: the database, or memory.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/format/format.h"

namespace apsp2 {

// Consecutive chunks of one stream. Only a stream's last chunk may be short.
struct Chunks {
  Stream stream;
  uint64_t first_chunk;
  std::vector<uint8_t> bytes;
};

class ChunkSink {
 public:
  virtual ~ChunkSink() = default;
  // Called from any thread, in order within a stream.
  virtual void put(Chunks chunks) = 0;
};

inline constexpr size_t kLeastCacheBytes = size_t{24} << 20;

class ChunkSource {
 public:
  virtual ~ChunkSource() = default;
  // Fills all of `out`, or throws if the chunk is missing or has another size.
  virtual void fetch(Stream stream, uint64_t chunk, std::span<uint8_t> out) = 0;
  // The same for a reader of a few of its bytes, which are valid only during `visit`.
  virtual void show(Stream stream, uint64_t chunk, size_t size,
                    const std::function<void(const uint8_t*)>& visit) {
    uint8_t bytes[kChunkBytes];
    fetch(stream, chunk, {bytes, size});
    visit(bytes);
  }
  // Where `show` is likely to have the chunk, or null. It may only be prefetched.
  virtual const uint8_t* last_place(Stream /*stream*/, uint64_t /*chunk*/) const { return nullptr; }
  // Throws to stop a long search.
  virtual void poll() {}
  // What its readers may cache, and what their work may hold beside that.
  virtual size_t cache_bytes() const { return kLeastCacheBytes; }
  virtual uint64_t memory_limit() const { return UINT64_MAX; }
};

}  // namespace apsp2
