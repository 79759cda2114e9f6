// Costs come in and go out as doubles. In between they are whole numbers of one unit, so that a sum
// is exact, is the same in any order, and is rounded only once.
#pragma once

#include <bit>
#include <limits>
#include <optional>

#include "core/base/decimal.h"
#include "core/base/types.h"

namespace apsp2 {

using Cost = double;
// A cost in units. Searches use 64 bits of it where the metric allows.
using Length = __uint128_t;

inline constexpr Cost kNoCost = std::numeric_limits<Cost>::infinity();
// No arc, or no path. Three of these add up without overflow.
template <class L>
inline constexpr L kFar = L{1} << (8 * sizeof(L) - 2);
inline constexpr uint32_t kMostLengthBits = 125;

// From a vertex along the arcs, or against them.
enum Direction : uint8_t { kForward, kBackward };
inline constexpr Direction kDirections[] = {kForward, kBackward};
constexpr Direction opposite(Direction direction) {
  return direction == kForward ? kBackward : kForward;
}

struct Costed {
  Vertex vertex;
  Cost cost;
  bool operator==(const Costed&) const = default;
};

// A set of the kinds of graph that a method or a layout takes.
using GraphKinds = uint8_t;
inline constexpr GraphKinds kUndirectedHops = 1, kDirectedHops = 2, kCosts = 4;
inline constexpr GraphKinds kAllHops = kUndirectedHops | kDirectedHops;

// What a graph's arcs carry.
struct ArcKind {
  bool is_directed = false;
  bool has_costs = false;
  bool has_edge_ids = false;

  bool is_one_of(GraphKinds kinds) const {
    return (kinds & (has_costs ? kCosts : is_directed ? kDirectedHops : kUndirectedHops)) != 0;
  }
  bool is_undirected_hops() const { return is_one_of(kUndirectedHops); }
  const char* name() const { return has_costs ? "costs" : is_directed ? "directed hops" : "hops"; }
  bool operator==(const ArcKind&) const = default;
};

struct Metric : ArcKind {
  // Twice the length of any shortest path fits in one bit more than this.
  uint32_t length_bits = 30;
  // A unit is `unit / divisor`: a power of two, or one over a power of ten.
  double unit = 1;
  double divisor = 1;
  Cost max_cost = kNoCost;  // Dearer pairs have no row.
  // If set, a unit is ten to this power instead.
  std::optional<int32_t> exponent = std::nullopt;

  // No shortest path is longer.
  Length longest() const { return (Length{1} << length_bits) - 1; }
  // The greatest length, up to `longest()`, that costs at most this much. `cost` is not negative.
  Length longest_within(Cost cost) const;

  Cost cost_of(uint64_t length) const {
    if (exponent) return nearest_double({length, *exponent});
    return static_cast<Cost>(static_cast<int64_t>(length)) * unit / divisor;
  }
  Cost cost_of(Length length) const {
    if (exponent) return nearest_double({length, *exponent});
    return static_cast<Cost>(length) * unit / divisor;
  }

  bool is_narrow() const { return longest() < kFar<uint64_t> / 2; }
  // Calls `body` with a zero of the narrowest type that holds the lengths.
  template <class Body>
  decltype(auto) with_length(Body body) const {
    return is_narrow() ? body(uint64_t{}) : body(Length{});
  }
};

inline Length Metric::longest_within(Cost cost) const {
  Length length = 0;
  for (uint32_t bit = length_bits; bit-- > 0;) {
    if (cost_of(length | Length{1} << bit) <= cost) length |= Length{1} << bit;
  }
  return length;
}

constexpr uint32_t bits_to_hold(Length length) {
  const auto high = static_cast<uint64_t>(length >> 64);
  return high != 0 ? 64 + std::bit_width(high) : std::bit_width(static_cast<uint64_t>(length));
}

// The little-endian number in the low `width` bytes. All the bytes of an `L` must be readable.
template <class L>
L length_at(const uint8_t* bytes, uint32_t width) {
  L word = 0;
  __builtin_memcpy(&word, bytes, sizeof(word));
  return word & (~L{0} >> (8 * (sizeof(L) - width)));
}

#define APSP2_FOR_EACH_LENGTH(MACRO) MACRO(uint64_t) MACRO(Length)

}  // namespace apsp2
