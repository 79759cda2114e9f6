#include "client/input/values/kept.h"

#include <algorithm>
#include <bit>
#include <chrono>

#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

// Of those that fit, the first is taken.
enum Type { kBigint, kDouble, kBoolean, kDate, kTimestamp, kTimestampWithZone, kTypes };
constexpr const char* kTypeNames[kTypes] = {"bigint", "double precision", "boolean",
                                            "date",   "timestamp",        "timestamptz"};

// Takes `mark` and a number of so many digits from the start, if it has them and the number is at
// most `most`.
std::optional<int> take(std::string_view& text, std::string_view mark, size_t digits, int most) {
  if (!text.starts_with(mark)) return std::nullopt;
  const std::string_view written = text.substr(mark.size(), digits);
  if (written.size() != digits || !std::ranges::all_of(written, is_digit)) return std::nullopt;
  const int number = std::stoi(std::string(written));
  if (number > most) return std::nullopt;
  text.remove_prefix(mark.size() + digits);
  return number;
}

bool take_date(std::string_view& text) {
  namespace chrono = std::chrono;
  const int year = take(text, "", 4, 9999).value_or(0);
  const int month = take(text, "-", 2, 12).value_or(0);
  const int day = take(text, "-", 2, 31).value_or(0);
  return year > 0 && (chrono::year(year) / month / day).ok();
}

// Only ISO 8601, since 01/02/2024 may be either of two days.
unsigned time_types(std::string_view text) {
  if (!take_date(text)) return 0;
  if (text.empty()) return 1 << kDate | 1 << kTimestamp;
  if (!take(text, text[0] == 'T' ? "T" : " ", 2, 23) || !take(text, ":", 2, 59)) return 0;
  if (take(text, ":", 2, 59) && take(text, ".", 1, 9)) {
    // PostgreSQL would round away all past the microseconds.
    for (int digits = 1; digits < 9 && take(text, "", 1, digits < 6 ? 9 : 0);) ++digits;
  }
  if (text.empty()) return 1 << kTimestamp;
  if (take(text, text[0] == '+' ? "+" : "-", 2, 14)) {
    take(text, text.starts_with(':') ? ":" : "", 2, 59);
    return text.empty() ? 1 << kTimestampWithZone : 0;
  }
  return text == "Z" ? 1 << kTimestampWithZone : 0;
}

// Codes such as 007, 12E3 or +4930123 are no numbers, and nor is an integer that would lose digits.
unsigned number_types(std::string_view text, bool decimal_comma) {
  constexpr size_t kExactDigits = 15;
  if (is_plain_integer(text))
    return 1 << kBigint | (text.size() <= kExactDigits ? 1 << kDouble : 0);
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  const bool is_code = digits.starts_with('+') || digits.find_first_of(".,+-") == digits.npos ||
                       (digits.starts_with('0') && is_digit(digits[1]));
  const bool has_other_mark = text.find(decimal_comma ? '.' : ',') != std::string_view::npos;
  return !is_code && !has_other_mark && parse_decimal(text) ? 1 << kDouble : 0;
}

}  // namespace

void KeptType::see(std::string_view value) {
  if (possible_ == 0 || value.empty() ||
      is_one_of(lowercase(value),
                {"na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "\\n"}))
    return;
  has_values_ = true;
  possible_ &= number_types(value, decimal_comma_) | time_types(value) |
               (is_one_of(lowercase(value), {"true", "false"}) ? 1 << kBoolean : 0);
}

std::string KeptType::name() const {
  return has_values_ && possible_ != 0 ? kTypeNames[std::countr_zero(possible_)] : "text";
}

std::string KeptType::conversion(const std::string& quoted_column) const {
  return "CASE WHEN " + quoted_column + " ~* '[0-9]|true|false' THEN replace(" + quoted_column +
         ", ',', '.')::" + name() + " END";
}

}  // namespace apsp2::client
