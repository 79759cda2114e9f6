#pragma once

#include "core/layouts/distances.h"

namespace apsp2 {

// Answers as `Distances::between` does, but reads a stripe at a time once one source's targets come
// in order, as they do in a scan.
class ReadAhead {
 public:
  explicit ReadAhead(Distances& distances) : distances_(distances) {}

  Value between(Vertex source, Vertex target) {
    const Vertex offset = target - first_;
    if (source == source_ && offset < size_) return stripe_[offset];
    const bool continues = source == source_ && offset == size_;
    source_ = source;
    first_ = target;
    size_ = 0;  // In case the read throws.
    if (continues) {
      size_ = distances_.stripe(source, target, stripe_);
    } else {
      stripe_[0] = distances_.between(source, target);
      size_ = 1;
    }
    return stripe_[0];
  }

 private:
  Distances& distances_;
  Vertex source_ = kNoVertex;
  Vertex first_ = 0;
  uint32_t size_ = 0;
  Value stripe_[kBlock] = {};
};

}  // namespace apsp2
