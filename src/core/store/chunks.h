// Where chunks go and where they come from: the database, or memory.
#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "core/store/format.h"

namespace apsp2 {

// Consecutive chunks of one stream. Only a stream's last chunk may be short.
struct ChunkRun {
  Stream stream;
  uint64_t first_chunk;
  std::vector<uint8_t> bytes;
};

class ChunkSink {
 public:
  virtual ~ChunkSink() = default;
  // Called from any thread, in order within a stream.
  virtual void put(ChunkRun run) = 0;
};

class ChunkSource {
 public:
  virtual ~ChunkSource() = default;
  // Fills all of `out`, or throws if the chunk is missing or has another size.
  virtual void fetch(Stream stream, uint64_t chunk, std::span<uint8_t> out) = 0;
  // Throws to stop a long search.
  virtual void poll() {}
};

class MemoryStore : public ChunkSink, public ChunkSource {
 public:
  void put(ChunkRun run) override;
  void fetch(Stream stream, uint64_t chunk, std::span<uint8_t> out) override;

  std::vector<uint8_t>& bytes(Stream stream) { return streams_[static_cast<size_t>(stream)]; }

 private:
  std::mutex mutex_;
  std::vector<uint8_t> streams_[kStreamCount];
};

}  // namespace apsp2
