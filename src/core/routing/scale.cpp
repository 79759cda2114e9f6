#include "core/routing/scale.h"

#include <cmath>

#include "core/base/ties.h"
#include "core/routing/way.h"

namespace apsp2 {
namespace {

// A finer unit leaves room for routes far longer than the shortest.
constexpr Length kRoomyLength = Length{1} << 110;

// Whole costs have at most 15 digits, so a metric with longer lengths has a binary unit of 1.
bool has_divisor(const Metric& metric) {
  return !metric.exponent && metric.unit == 1 && metric.length_bits < 100;
}

}  // namespace

Scale::Scale(const Metric& stored, const CostSpan& further, int32_t finer_digits)
    : metric_(stored) {
  if (has_divisor(stored)) metric_.exponent = -std::lround(std::log10(stored.divisor));
  metric_.length_bits = kMostLengthBits;
  if (!metric_.exponent) return;
  int32_t exponent = *metric_.exponent;
  const int64_t wanted = std::min<int64_t>(exponent, further.lowest_digit) - finer_digits;
  const Length dearest = of_cost(further.greatest);
  Length longest = std::max(stored.longest(), dearest == kFar<Length> ? 0 : dearest) + 1;
  for (; exponent > std::max<int64_t>(wanted, kLeastExponent) && longest <= kRoomyLength / 10;
       --exponent) {
    longest *= 10;
    factor_ *= 10;
  }
  metric_.exponent = exponent;
  if (exponent > 0 || exponent < -22) return;
  for (divisor_ = 1; exponent < 0; ++exponent) divisor_ *= 10;
}

Length Scale::of_cost(Cost cost) const {
  if (cost == 0) return 0;
  if (cost == kNoCost) return kFar<Length>;
  if (!metric_.exponent) {
    const double units = std::rint(cost / metric_.unit);
    return units < 0x1p125 ? static_cast<Length>(units) : kFar<Length>;
  }
  auto [digits, exponent] = shortest_decimal(cost);
  for (; exponent > *metric_.exponent; --exponent) {
    if (digits > kLongestRoute / 10) return kFar<Length>;
    digits *= 10;
  }
  for (; exponent < *metric_.exponent && digits > 0; ++exponent) {
    digits = (digits + (exponent + 1 == *metric_.exponent ? 5 : 0)) / 10;
  }
  return digits;
}

Cost Scale::cost_of(Length length) const {
  // One division is quickest, and rounds correctly as long as a double holds the length.
  if (divisor_ > 0 && length >> 53 == 0)
    return static_cast<Cost>(static_cast<int64_t>(length)) / divisor_;
  return length > kLongestRoute ? kNoCost : metric_.cost_of(length);
}

Length Scale::longest_within(Cost max_cost) const {
  return max_cost == kNoCost ? kLongestRoute : metric_.longest_within(with_ties(max_cost));
}

}  // namespace apsp2
