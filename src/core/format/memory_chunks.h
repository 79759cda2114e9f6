#pragma once

#include <mutex>

#include "core/format/chunks.h"

namespace apsp2 {

// A whole result in memory, in place of a block table.
class MemoryChunks : public ChunkSink, public ChunkSource {
 public:
  void put(Chunks chunks) override;
  void fetch(Stream stream, uint64_t chunk, std::span<uint8_t> out) override;

  std::vector<uint8_t>& bytes(Stream stream) { return streams_[static_cast<size_t>(stream)]; }
  uint64_t held_bytes() const;

 private:
  std::mutex mutex_;
  std::vector<uint8_t> streams_[kStreamTags];
};

}  // namespace apsp2
