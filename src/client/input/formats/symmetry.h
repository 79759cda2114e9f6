#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace apsp2::client {

// Tells whether each arc has a twin the other way round, without holding any: an arc adds a hash of
// its ends and its weight, and its twin takes that away again.
class Symmetry {
 public:
  void see(std::uint64_t from, std::uint64_t to, double weight) {
    if (from == to) return;
    const std::uint64_t ends = mix(mix(std::min(from, to)) + std::max(from, to));
    const std::uint64_t hash = mix(ends + std::bit_cast<std::uint64_t>(weight));
    balance_ += from < to ? hash : -hash;
    (from < to ? rises_ : falls_) = true;
  }

  bool holds() const { return balance_ == 0; }
  bool is_triangle() const { return rises_ != falls_; }

 private:
  // SplitMix64's.
  static std::uint64_t mix(std::uint64_t x) {
    x += 0x9E3779B97F4A7C15;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
    x = (x ^ x >> 27) * 0x94D049BB133111EB;
    return x ^ x >> 31;
  }

  std::uint64_t balance_ = 0;
  bool rises_ = false;
  bool falls_ = false;
};

}  // namespace apsp2::client
