// The rows of a result as its readers give them, whether they hold hops or costs.
#pragma once

#include "core/base/costs.h"

namespace apsp2 {

// A number of hops, or the bits of a cost. Either way, values order as their distances do.
using Value = int64_t;
// Above every value. It has the bits of an infinite cost.
inline constexpr Value kNoValue = std::bit_cast<Value>(kNoCost);

constexpr Value value_of(Distance hops) {
  return hops == kUnreachable ? kNoValue : hops;
}
constexpr Value value_of(Cost cost) {
  return std::bit_cast<Value>(cost);
}

constexpr Cost cost_in(const ArcKind& kind, Value value) {
  return kind.has_costs || value == kNoValue ? std::bit_cast<Cost>(value)
                                             : static_cast<Cost>(value);
}
constexpr Value greatest_value(const ArcKind& kind) {
  return kind.has_costs ? kNoValue - 1 : INT32_MAX;
}

// Both ends are included.
struct ValueRange {
  Value least = 0;
  Value most = kNoValue - 1;

  bool empty() const { return most < least; }
  bool holds(Value value) const { return least <= value && value <= most; }
  bool operator==(const ValueRange&) const = default;

  Cost most_cost() const { return most < kNoValue - 1 ? std::bit_cast<Cost>(most) : kNoCost; }
  DistanceRange as_hops() const {
    if (empty() || least > kNoLimit) return {1, 0};
    return {static_cast<Distance>(least), static_cast<Distance>(std::min<Value>(most, kNoLimit))};
  }
};

constexpr ValueRange overlap(const ValueRange& a, const ValueRange& b) {
  return {std::max(a.least, b.least), std::min(a.most, b.most)};
}

enum End : uint8_t { kSource, kTarget };
inline constexpr End kEnds[] = {kSource, kTarget};
constexpr End other_end(End end) {
  return end == kSource ? kTarget : kSource;
}

// The way in which a search from this end goes.
constexpr Direction direction_from(End end) {
  return end == kSource ? kForward : kBackward;
}

struct Pair {
  Vertex ends[2];
  Value value;
  bool operator==(const Pair&) const = default;
};

inline Pair pair_with(End end, Vertex vertex, Vertex other, Value value) {
  return end == kSource ? Pair{{vertex, other}, value} : Pair{{other, vertex}, value};
}

}  // namespace apsp2
