#pragma once

#include <cstdint>

namespace apsp2 {

// digits · 10^exponent
struct Decimal {
  __uint128_t digits;
  int32_t exponent;
};

// The last digit of every double's shortest decimal lies between these.
inline constexpr int32_t kLeastExponent = -324;
inline constexpr int32_t kGreatestExponent = 308;

// The one with the fewest digits that reads back as the number, which is finite and positive.
Decimal shortest_decimal(double number);
// Correctly rounded. `digits` is below 2^127.
double nearest_double(Decimal decimal);

}  // namespace apsp2
