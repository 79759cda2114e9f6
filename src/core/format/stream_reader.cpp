#include "core/format/stream_reader.h"

#include <cstring>

namespace apsp2 {
namespace {

// Takes what the chunk has of the range off its front.
void take_from(const uint8_t* chunk, StreamReader::Wanted& range) {
  const size_t within = range.offset % kChunkBytes;
  const size_t taken = std::min(range.out.size(), kChunkBytes - within);
  // Knowing the bound, GCC makes a memcpy a string instruction, which is slow to start.
  std::memmove(range.out.data(), chunk + within, taken);
  range = {range.offset + taken, range.out.subspan(taken)};
}

}  // namespace

void StreamReader::hold() {
  fetched_bytes_ = 0;
  if (!claim_ || !claim_->set_if_ample(size_)) return;
  Array<uint8_t> whole(size_ + kPadding);
  for (uint64_t offset = 0; offset < size_; offset += kChunkBytes) {
    source_.fetch(stream_, offset / kChunkBytes, {&whole[offset], size_of(offset / kChunkBytes)});
  }
  held_ = std::move(whole);
}

void StreamReader::read_chunks(uint64_t offset, void* out, size_t size) {
  if (const uint64_t now = chunks_.cache().rests(); std::exchange(rests_, now) != now)
    fetched_bytes_ = 0;
  if (claim_ && fetched_bytes_ > size_ / 2 + kChunkBytes) hold();
  for (Wanted range{offset, {static_cast<uint8_t*>(out), size}}; !range.out.empty();) {
    const uint64_t chunk = range.offset / kChunkBytes;
    chunks_.release();
    const uint8_t* bytes = chunks_.get(chunk, 0, [&] {
      Piece piece(size_of(chunk));
      source_.fetch(stream_, chunk, {piece.bytes.get(), piece.size});
      fetched_bytes_ += piece.size;
      return piece;
    });
    take_from(bytes, range);
  }
}

void StreamReader::expect(uint64_t offset, size_t size) const {
  constexpr size_t kMostBytes = 12 * kCacheLineBytes;
  const size_t within = offset % kChunkBytes;
  if (const uint8_t* chunk = source_.last_place(stream_, offset / kChunkBytes))
    prefetch_lines(chunk + within,
                   std::min({size + kCacheLineBytes - 1, kChunkBytes - within, kMostBytes}));
}

void StreamReader::peek(std::span<Wanted> ranges) {
  for (const Wanted& range : ranges) {
    require_range(range.offset, range.out.size());
    expect(range.offset, range.out.size());
  }
  for (const Wanted& first : ranges) {
    while (!first.out.empty()) {
      const uint64_t chunk = first.offset / kChunkBytes;
      const auto take = [&](const uint8_t* bytes) {
        for (Wanted& range : ranges) {
          if (!range.out.empty() && range.offset / kChunkBytes == chunk) take_from(bytes, range);
        }
      };
      source_.show(stream_, chunk, size_of(chunk), std::cref(take));
    }
  }
}

void StreamReader::peek_at_words(uint64_t start, std::span<const uint32_t> distances,
                                 uint8_t* out) {
  constexpr size_t kWord = sizeof(uint32_t);
  static_assert(kChunkBytes % kWord == 0, "no word lies in two chunks");
  if (distances.empty()) return;
  const auto [least, most] = std::ranges::minmax(distances);
  require_intact(start % kWord == 0, "an offset is out of range");
  require_range(start, most + kWord);
  for (uint32_t next = least; next != UINT32_MAX;) {
    const uint64_t chunk = (start + next) / kChunkBytes;
    const uint64_t shift = start - chunk * kChunkBytes;
    // Any other word stands for this one, which spares a branch that cannot be predicted.
    const auto in_chunk = [shift, own = next](uint32_t distance) {
      return shift + distance < kChunkBytes ? distance : own;
    };
    if (const uint8_t* place = source_.last_place(stream_, chunk)) {
      for (const uint32_t distance : distances)
        apsp2::prefetch(place + (shift + in_chunk(distance)));
    }
    const auto take = [&](const uint8_t* bytes) {
      for (const uint32_t distance : distances)
        std::memcpy(out + in_chunk(distance), bytes + (shift + in_chunk(distance)), kWord);
    };
    source_.show(stream_, chunk, size_of(chunk), std::cref(take));
    next = UINT32_MAX;
    for (const uint32_t distance : distances)
      next = std::min(next, distance >= kChunkBytes - shift ? distance : UINT32_MAX);
  }
}

}  // namespace apsp2
