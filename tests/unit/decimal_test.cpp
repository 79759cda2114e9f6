#include "core/base/decimal.h"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>

#include "core/base/random.h"

namespace apsp2::test {
namespace {

TEST(Decimal, IsTheShortestThatReadsBack) {
  for (const auto& [number, digits, exponent] : {std::tuple{0.1, uint64_t{1}, -1},
                                                 {1200, 12, 2},
                                                 {1.0 / 3, 3333333333333333, -16},
                                                 {5e-324, 5, kLeastExponent},
                                                 {1e308, 1, kGreatestExponent}}) {
    const Decimal found = shortest_decimal(number);
    EXPECT_TRUE(found.digits == digits && found.exponent == exponent) << number;
  }
  Random random(1);
  for (int round = 0; round < 20000; ++round) {
    const auto number = std::bit_cast<double>(1 + random.below(0x7FEF'FFFF'FFFF'FFFF));
    ASSERT_EQ(nearest_double(shortest_decimal(number)), number);
  }
}

TEST(Decimal, IsRoundedAsItsTextIs) {
  Random random(2);
  for (int round = 0; round < 100000; ++round) {
    Decimal decimal{0, static_cast<int32_t>(random.below(140)) - 70};
    std::string text;
    for (uint64_t count = 1 + random.below(38); count > 0; --count) {
      text += static_cast<char>('0' + random.below(10));
      decimal.digits = 10 * decimal.digits + (text.back() - '0');
    }
    text += "e" + std::to_string(decimal.exponent);
    ASSERT_EQ(nearest_double(decimal), std::stod(text)) << text;
  }
}

TEST(Decimal, IsRoundedRightBesideTheMiddleOfTwoDoubles) {
  const __uint128_t middle = ((__uint128_t{1} << 53) + 1) * 1'000'000'000'000'000'000;
  EXPECT_EQ(nearest_double({middle, -18}), 0x1p53);
  EXPECT_EQ(nearest_double({middle + 1, -18}), 0x1p53 + 2);
}

}  // namespace
}  // namespace apsp2::test
