#pragma once

#include <atomic>
#include <mutex>

#include "core/format/chunks.h"

namespace apsp2::test {

// Takes the place of the block table.
class MemoryStore : public ChunkSink, public ChunkSource {
 public:
  void put(Chunks chunks) override;
  void fetch(Stream stream, uint64_t chunk, std::span<uint8_t> out) override;
  size_t cache_bytes() const override { return cache_budget; }
  uint64_t memory_limit() const override { return memory_budget; }

  std::vector<uint8_t>& bytes(Stream stream) { return streams_[static_cast<size_t>(stream)]; }
  // The stream must be of the present format, and whole.
  Manifest& manifest() { return *reinterpret_cast<Manifest*>(bytes(Stream::kManifest).data()); }

  size_t cache_budget = kLeastCacheBytes;
  uint64_t memory_budget = UINT64_MAX;

 private:
  std::mutex mutex_;
  std::vector<uint8_t> streams_[kStreamTags];
};

// Keeps nothing but the size.
struct CountingSink : ChunkSink {
  void put(Chunks chunks) override { bytes += chunks.bytes.size(); }
  std::atomic<uint64_t> bytes = 0;
};

}  // namespace apsp2::test
