#pragma once

#include "postgres/bridge/pg.h"

namespace apsp2::pg {

// It covers the key and the number too, so a block from elsewhere is refused as well.
pg_crc32c block_checksum(int64 key, int64 block, std::span<const uint8_t> bytes);

}  // namespace apsp2::pg
