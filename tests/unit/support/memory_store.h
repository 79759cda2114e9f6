#pragma once

#include <atomic>

#include "core/format/memory_chunks.h"

namespace apsp2::test {

// Takes the place of the block table.
class MemoryStore : public MemoryChunks {
 public:
  size_t cache_bytes() const override { return cache_budget; }
  uint64_t memory_limit() const override { return memory_budget; }

  // The stream must be of the present format, and whole.
  Manifest& manifest() { return *reinterpret_cast<Manifest*>(bytes(Stream::kManifest).data()); }

  size_t cache_budget = kLeastCacheBytes;
  uint64_t memory_budget = UINT64_MAX;
};

// Keeps nothing but the size.
struct CountingSink : ChunkSink {
  void put(Chunks chunks) override { bytes += chunks.bytes.size(); }
  std::atomic<uint64_t> bytes = 0;
};

}  // namespace apsp2::test
