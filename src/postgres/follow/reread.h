#pragma once

#include "postgres/follow/following.h"
#include "postgres/store/packed_result.h"

namespace apsp2::pg {

// Reads the edges that the active snapshot sees into a result in memory, of the method `search`.
// It is right whatever has happened to the table.
std::shared_ptr<PackedResult> reread(const Following& following, int64 key);

}  // namespace apsp2::pg
