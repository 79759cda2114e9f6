#include "core/format/stream_reader.h"

#include <cstring>

namespace apsp2 {

void StreamReader::read(uint64_t offset, void* out, size_t size) {
  require_intact(offset <= size_ && size <= size_ - offset, "an offset is out of range");
  for (auto* next = static_cast<uint8_t*>(out); size > 0;) {
    const uint64_t chunk = offset / kChunkBytes;
    chunks_.release();
    const uint8_t* bytes = chunks_.get(chunk, 0, [&] {
      Piece piece(std::min<uint64_t>(kChunkBytes, size_ - chunk * kChunkBytes));
      source_.fetch(stream_, chunk, {piece.bytes.get(), piece.size});
      return piece;
    });
    const size_t within = offset % kChunkBytes;
    const size_t taken = std::min(size, kChunkBytes - within);
    // Knowing the bound, GCC makes a memcpy a string instruction, which is slow to start.
    std::memmove(next, bytes + within, taken);
    next += taken;
    offset += taken;
    size -= taken;
  }
}

}  // namespace apsp2
