#pragma once

#include <algorithm>
#include <cstdint>

namespace apsp2 {

using Vertex = uint32_t;
using Distance = uint32_t;

inline constexpr Vertex kNoVertex = UINT32_MAX;
inline constexpr Distance kUnreachable = UINT32_MAX;
// Small enough that four times any distance fits a 32-bit cell's 31 bits.
inline constexpr Vertex kMaxVertices = 500'000'000;
inline constexpr Distance kNoLimit = INT32_MAX - 1;
inline constexpr uint32_t kMaxLandmarks = 4096;

// Of a forecast, which may pass what an integer holds.
constexpr uint64_t whole_count(double forecast) {
  return static_cast<uint64_t>(std::min(forecast, 1e18));
}

struct Edge {
  Vertex from;
  Vertex to;
};

struct Reached {
  Vertex vertex;
  Distance distance;
  bool operator==(const Reached&) const = default;
};

// Consecutive vertices, up to but without `end`.
struct Stretch {
  Vertex first;
  Vertex end;

  Vertex size() const { return end - first; }
};

// Both ends are included.
struct DistanceRange {
  Distance least = 0;
  Distance most = kUnreachable;

  bool empty() const { return most < least; }
  bool holds(Distance distance) const { return least <= distance && distance <= most; }
};

constexpr DistanceRange overlap(const DistanceRange& a, const DistanceRange& b) {
  return {std::max(a.least, b.least), std::min(a.most, b.most)};
}

}  // namespace apsp2
