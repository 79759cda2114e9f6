#include "core/base/decimal.h"

#include <array>
#include <charconv>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string>

namespace apsp2 {
namespace {

constexpr int32_t kTabledExponents = 64;

long double power_of_ten(int32_t exponent) {
  static const auto powers = [] {
    std::array<long double, 2 * kTabledExponents + 1> table{};
    int32_t next = -kTabledExponents;
    for (long double& power : table) {
      power = std::strtold(("1e" + std::to_string(next++)).c_str(), nullptr);
    }
    return table;
  }();
  return powers[exponent + kTabledExponents];
}

// The text has no decimal point, so the locale does not matter.
double parsed(Decimal decimal) {
  constexpr uint64_t kLowDigits = 10'000'000'000'000'000'000U;
  char text[64];
  std::snprintf(text, sizeof(text), "%" PRIu64 "%019" PRIu64 "e%" PRId32,
                static_cast<uint64_t>(decimal.digits / kLowDigits),
                static_cast<uint64_t>(decimal.digits % kLowDigits), decimal.exponent);
  return std::strtod(text, nullptr);
}

}  // namespace

Decimal shortest_decimal(double number) {
  char text[32];
  const char* end = std::to_chars(text, std::end(text), number, std::chars_format::scientific).ptr;
  uint64_t digits = 0;
  int32_t count = 0;
  const char* at = text;
  for (; *at != 'e'; ++at) {
    if (*at == '.') continue;
    digits = 10 * digits + (*at - '0');
    ++count;
  }
  int32_t first = 0;
  std::from_chars(at + (at[1] == '+' ? 2 : 1), end, first);
  return {digits, first + 1 - count};
}

// A long double is off by three of its own roundings at most. That settles the double unless the
// number lies almost halfway between two, as under one in a hundred do.
double nearest_double(Decimal decimal) {
  if (std::abs(decimal.exponent) > kTabledExponents) return parsed(decimal);
  constexpr long double kMargin = 3 * std::numeric_limits<long double>::epsilon();
  const long double digits =
      static_cast<int64_t>(decimal.digits >> 64) * 0x1p64L + static_cast<uint64_t>(decimal.digits);
  const long double about = digits * power_of_ten(decimal.exponent);
  const auto below = static_cast<double>(about * (1 - kMargin));
  return below == static_cast<double>(about * (1 + kMargin)) ? below : parsed(decimal);
}

}  // namespace apsp2
