#include "core/format/stream_reader.h"

#include <cstring>

namespace apsp2 {

void StreamReader::hold() {
  fetched_bytes_ = 0;
  if (!claim_ || !claim_->set_if_ample(size_)) return;
  Array<uint8_t> whole(size_);
  for (uint64_t offset = 0; offset < size_; offset += kChunkBytes) {
    source_.fetch(stream_, offset / kChunkBytes,
                  {&whole[offset], std::min<uint64_t>(kChunkBytes, size_ - offset)});
  }
  held_ = std::move(whole);
}

void StreamReader::read_chunks(uint64_t offset, void* out, size_t size) {
  if (const uint64_t now = chunks_.cache().rests(); std::exchange(rests_, now) != now)
    fetched_bytes_ = 0;
  if (claim_ && fetched_bytes_ > size_ / 2 + kChunkBytes) hold();
  for (auto* next = static_cast<uint8_t*>(out); size > 0;) {
    const uint64_t chunk = offset / kChunkBytes;
    chunks_.release();
    const uint8_t* bytes = chunks_.get(chunk, 0, [&] {
      Piece piece(std::min<uint64_t>(kChunkBytes, size_ - chunk * kChunkBytes));
      source_.fetch(stream_, chunk, {piece.bytes.get(), piece.size});
      fetched_bytes_ += piece.size;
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
