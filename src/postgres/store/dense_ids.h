#pragma once

#include "core/base/array.h"
#include "core/base/types.h"

namespace apsp2::pg {

// The positions of integer ids that lie close together.
class DenseIds {
 public:
  // Stays empty, and returns false, if they lie too far apart or would pass `most_bytes`.
  bool make_room(int64_t least, int64_t most, Vertex count, uint64_t most_bytes = UINT64_MAX) {
    least_ = least;
    const uint64_t span = offset_of(most);
    if (span >= std::min(uint64_t{4} * count, most_bytes / sizeof(Vertex))) return false;
    positions_.assign(span + 1, kNoVertex);
    return true;
  }

  bool empty() const { return positions_.empty(); }
  uint64_t bytes() const { return positions_.size() * sizeof(Vertex); }
  bool covers(int64_t id) const { return offset_of(id) < positions_.size(); }
  // For an id that it covers. kNoVertex if no vertex has it.
  Vertex& operator[](int64_t id) { return positions_[offset_of(id)]; }

 private:
  uint64_t offset_of(int64_t id) const {
    return static_cast<uint64_t>(id) - static_cast<uint64_t>(least_);
  }

  int64_t least_ = 0;
  Array<Vertex> positions_;
};

}  // namespace apsp2::pg
