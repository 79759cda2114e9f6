#include "core/format/memory_chunks.h"

#include <algorithm>

#include "core/base/errors.h"

namespace apsp2 {

void MemoryChunks::put(Chunks chunks) {
  const std::lock_guard lock(mutex_);
  std::vector<uint8_t>& stream = bytes(chunks.stream);
  stream.insert(stream.end(), chunks.bytes.begin(), chunks.bytes.end());
}

void MemoryChunks::fetch(Stream stream, uint64_t chunk, std::span<uint8_t> out) {
  const std::vector<uint8_t>& all = bytes(stream);
  require_intact(chunk < divide_up(all.size(), kChunkBytes) &&
                     out.size() == std::min<size_t>(kChunkBytes, all.size() - chunk * kChunkBytes),
                 "a chunk is missing");
  std::copy_n(all.data() + chunk * kChunkBytes, out.size(), out.data());
}

uint64_t MemoryChunks::held_bytes() const {
  uint64_t bytes = 0;
  for (const std::vector<uint8_t>& stream : streams_) bytes += stream.capacity();
  return bytes;
}

}  // namespace apsp2
