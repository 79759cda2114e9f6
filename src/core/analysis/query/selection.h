// What a query asks of a result, in positions.
#pragma once

#include "core/layouts/table/table.h"

namespace apsp2 {

// All positions, or those that are listed, in ascending order.
struct Positions {
  std::optional<std::span<const Vertex>> listed;

  // The first that is not below `position`, or kNoVertex.
  Vertex from(Vertex position) const {
    if (!listed) return position;
    const auto found = std::ranges::lower_bound(*listed, position);
    return found == listed->end() ? kNoVertex : *found;
  }
  bool any_of(Vertex position) const { return from(position) == position; }
};

// In pairs of a tile, which is the quickest way to go through them.
using Work = uint64_t;
// Of one pair of a line.
inline constexpr Work kLinePairWork = 40;
// In tiles, a lookup takes as long as this many pairs of a line.
inline constexpr uint32_t kLookupCost = 16;

// Whether looking up this many pairs of a line is cheaper than reading it.
inline bool prefers_lookups(Reading reading, const StoredPart& part, size_t count) {
  if (reading == Reading::kShortRows) return count <= 8;
  if (reading == Reading::kSearched) return count <= part.size / 128 + 1;
  return count <= (reading == Reading::kTiles ? part.size / kLookupCost + 1 : part.size / 4);
}

// A set of the ways in which one thing can compare with another.
using Orders = uint8_t;
inline constexpr Orders kBelow = 1, kSame = 2, kAbove = 4, kAnyOrder = 7;

template <class T>
constexpr Orders order_of(T left, T right) {
  if (left == right) return kSame;
  return left < right ? kBelow : kAbove;
}

constexpr bool tells_below_from_above(Orders orders) {
  return ((orders & kBelow) == 0) != ((orders & kAbove) == 0);
}

// Counts, weights and sums of hops stop here. Only a query that asks for such a total must fail.
inline constexpr uint64_t kTooMany = UINT64_MAX;

constexpr uint64_t capped_sum(uint64_t a, uint64_t b) {
  uint64_t sum = 0;
  return __builtin_add_overflow(a, b, &sum) ? kTooMany : sum;
}
constexpr uint64_t capped_product(uint64_t a, uint64_t b) {
  uint64_t product = 0;
  return __builtin_mul_overflow(a, b, &product) ? kTooMany : product;
}

// The pairs that meet all of these.
struct Selection {
  Positions ends[2]{};
  // The starts and the stops of ranges in turn, ascending. A stop is not included.
  std::span<const Value> values;
  // How the source's id may compare with the target's.
  Orders orders = kAnyOrder;
  // Each position's place in the order of the ids, if `orders` tells below from above.
  std::span<const Vertex> ranks{};
  // How often each pair counts in totals.
  uint64_t weight = 1;

  ValueRange hull() const { return {values.front(), values.back() - 1}; }
  bool holds_value(Value value) const {
    return (std::ranges::upper_bound(values, value) - values.begin()) % 2 == 1;
  }
  bool holds_order(Vertex source, Vertex target) const {
    if (tells_below_from_above(orders))
      return (orders & order_of(ranks[source], ranks[target])) != 0;
    return (orders & order_of(source, target)) != 0;
  }
};

}  // namespace apsp2
