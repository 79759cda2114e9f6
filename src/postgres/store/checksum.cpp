// Each step of a CRC waits for the one before, which leaves the processor two thirds idle. So a
// whole chunk is summed as three stretches side by side, and their sums are joined into the same
// CRC-32C.
#include "postgres/store/checksum.h"

#include "core/format/format.h"

namespace apsp2::pg {
namespace {

constexpr size_t kStepBytes = 128;
constexpr size_t kStretchBytes = kChunkBytes / 3 / kStepBytes * kStepBytes;
// From 18 on, PostgreSQL has a quicker way of its own.
constexpr bool kSumsSideBySide = PG_VERSION_NUM < 180000;

// Sums are polynomials modulo Castagnoli's, with the constant term as the highest bit.
constexpr pg_crc32c kOne = 1U << 31;

constexpr pg_crc32c times_x(pg_crc32c sum) {
  return sum >> 1 ^ (0x82f63b78 & -(sum & 1));
}

// What a sum would be after a stretch of zeros.
pg_crc32c past_stretch(pg_crc32c sum) {
  // By bit of the sum.
  static constexpr auto kMoved = [] {
    pg_crc32c power = kOne;
    for (size_t bit = 0; bit < 8 * kStretchBytes; ++bit) power = times_x(power);
    std::array<pg_crc32c, 32> moved{};
    for (size_t bit = moved.size(); bit-- > 0; power = times_x(power)) moved[bit] = power;
    return moved;
  }();
  pg_crc32c result = 0;
  for (size_t bit = 0; bit < kMoved.size(); ++bit) result ^= kMoved[bit] & -(sum >> bit & 1);
  return result;
}

}  // namespace

pg_crc32c block_checksum(int64 key, int64 block, std::span<const uint8_t> bytes) {
  const int64 place[] = {key, block};
  pg_crc32c sum = 0;
  INIT_CRC32C(sum);
  COMP_CRC32C(sum, place, sizeof(place));
  if (kSumsSideBySide && bytes.size() >= 3 * kStretchBytes) {
    pg_crc32c sums[] = {sum, 0, 0};
    for (size_t at = 0; at < kStretchBytes; at += kStepBytes) {
      for (size_t i = 0; i < std::size(sums); ++i)
        COMP_CRC32C(sums[i], &bytes[i * kStretchBytes + at], kStepBytes);
    }
    sum = past_stretch(past_stretch(sums[0]) ^ sums[1]) ^ sums[2];
    bytes = bytes.subspan(3 * kStretchBytes);
  }
  COMP_CRC32C(sum, bytes.data(), bytes.size());
  FIN_CRC32C(sum);
  return sum;
}

}  // namespace apsp2::pg
