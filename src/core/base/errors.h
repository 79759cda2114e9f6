#pragma once

#include <cstdint>
#include <stdexcept>

namespace apsp2 {

// Stored bytes that no release could have written.
struct DamagedResult : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Stored bytes that need something of a later release.
struct UnknownFeature : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct OverMemoryLimit : std::runtime_error {
  explicit OverMemoryLimit(uint64_t bytes)
      : std::runtime_error("over the memory limit"), needed_bytes(bytes) {}
  uint64_t needed_bytes;
};

// The costs cannot all be added up exactly, nor nearly so. `least` is the least above zero.
struct CostsOutOfRange : std::runtime_error {
  CostsOutOfRange(double least_cost, double greatest_cost)
      : std::runtime_error("the costs span too wide a range"),
        least(least_cost),
        greatest(greatest_cost) {}
  double least;
  double greatest;
};

struct TooManyBuckets : std::runtime_error {
  TooManyBuckets() : std::runtime_error("the histogram would have too many buckets") {}
};

struct Cancelled : std::runtime_error {
  Cancelled() : std::runtime_error("cancelled") {}
};

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_as_damaged(const char* what) {
  throw DamagedResult(what);
}

// A call in a reader's loop would cost more than the loop's work.
[[gnu::always_inline]] inline void require_intact(bool holds, const char* what) {
  if (!holds) refuse_as_damaged(what);
}

}  // namespace apsp2
