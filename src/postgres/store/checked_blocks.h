// A connection need not sum a block again while it stays in the buffer where it was found sound.
// One that has been read from the disk anew lies in another buffer, and one that was written anew
// has another writer.
#pragma once

#include "core/base/random.h"
#include "postgres/bridge/table_scan.h"

namespace apsp2::pg {

struct CheckedBlock {
  const uint8_t* bytes = nullptr;  // Only ever compared and prefetched.
  uint64_t mark = 0;

  // The last that was checked in this block's place, which others share.
  static CheckedBlock& in_place_of(int64 key, int64 block) {
    constexpr size_t kPlaces = 1 << 16;
    static CheckedBlock places[kPlaces];
    return places[(scramble(key + block / kPlaces) + block) % kPlaces];
  }
  static uint64_t mark_of(int64 key, int64 block, pg_crc32c sum, const TableScan& row) {
    return scramble(scramble(key ^ block) + row.page()) ^ (uint64_t{sum} << 32 | row.writer());
  }
  bool operator==(const CheckedBlock&) const = default;
};

}  // namespace apsp2::pg
