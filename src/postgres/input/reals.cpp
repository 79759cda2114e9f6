#include "postgres/input/reals.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/base/decimal.h"
#include "postgres/bridge/pg.h"

namespace apsp2::pg {

double as_printed(float real) {
  double number = real;
  if (!std::isfinite(real)) return number;
  char text[FLOAT_SHORTEST_DECIMAL_LEN];
  std::from_chars(text, text + float_to_shortest_decimal_buf(real, text), number);
  return number;
}

double undo_real_cast(double argument) {
  constexpr uint64_t kTenDigits = 1'000'000'000;
  if (!(argument > 0) || argument == std::floor(argument)) return argument;
  const auto real = static_cast<float>(argument);
  const bool is_real = real == argument && shortest_decimal(argument).digits >= kTenDigits;
  return is_real ? as_printed(real) : argument;
}

double limit_argument(double argument) {
  return std::max(argument, undo_real_cast(argument));
}

}  // namespace apsp2::pg
