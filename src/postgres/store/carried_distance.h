// A scan of a result with pending changes has positions that the block table lacks. Where the query
// still calls a lookup on them, as in a subquery, they carry the distance itself.
#pragma once

#include "core/layouts/pairs.h"

namespace apsp2::pg {

// The first is negative, which no position is.
constexpr std::pair<int32_t, int32_t> carry(Value distance) {
  return {~static_cast<int32_t>(distance >> 32), static_cast<int32_t>(distance)};
}

constexpr Value carried(int32_t source, int32_t target) {
  return static_cast<Value>(~source) << 32 | static_cast<uint32_t>(target);
}

}  // namespace apsp2::pg
