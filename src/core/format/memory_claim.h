#pragma once

#include <utility>

#include "core/base/errors.h"
#include "core/format/chunks.h"

namespace apsp2 {

// Memory that some work on a stored result holds, or is about to. Claims add up while they last.
class MemoryClaim {
 public:
  // Of no result, and so without a limit.
  MemoryClaim() = default;
  MemoryClaim(const ChunkSource& source, uint64_t& total) : source_(&source), total_(&total) {}
  MemoryClaim(MemoryClaim&& other) noexcept
      : source_(other.source_),
        total_(std::exchange(other.total_, nullptr)),
        bytes_(other.bytes_) {}
  ~MemoryClaim() {
    if (total_ != nullptr) *total_ -= bytes_;
  }

  // Throws OverMemoryLimit. A trifle always passes, so that lookups work under any limit.
  void set(uint64_t bytes) {
    constexpr uint64_t kTrifleBytes = 1 << 20;
    if (total_ == nullptr) return;
    const uint64_t total = *total_ - bytes_ + bytes;
    if (total > kTrifleBytes && total > source_->memory_limit()) throw OverMemoryLimit(total);
    *total_ = total;
    bytes_ = bytes;
  }
  // For memory that only saves time. It leaves half of the limit to other work.
  bool set_if_ample(uint64_t bytes) {
    if (total_ != nullptr && *total_ - bytes_ + bytes > source_->memory_limit() / 2) return false;
    set(bytes);
    return true;
  }
  void add(uint64_t bytes) { set(bytes_ + bytes); }

 private:
  const ChunkSource* source_ = nullptr;
  uint64_t* total_ = nullptr;
  uint64_t bytes_ = 0;
};

}  // namespace apsp2
