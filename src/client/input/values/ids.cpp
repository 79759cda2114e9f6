#include "client/input/values/ids.h"

#include <charconv>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>

#include "client/input/bytes/input_error.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

constexpr size_t kLongestNumber = 64;

template <typename Number>
std::optional<Number> parse_whole(std::string_view text) {
  Number value{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

bool has_only_full_width_digits(std::string_view id) {
  if (id.empty()) return false;
  while (id.substr(0, 3) >= "\uFF10" && id.substr(0, 3) <= "\uFF19") id.remove_prefix(3);
  return id.empty();
}

}  // namespace

std::optional<double> parse_decimal(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || text.size() > kLongestNumber || !is_digit(text.back())) return std::nullopt;
  std::string pointed(text);
  std::replace(pointed.begin(), pointed.end(), ',', '.');
  return parse_whole<double>(pointed);
}

bool has_thousands_separators(std::string_view text) {
  const std::string_view id = text.substr(text.starts_with('-') ? 1 : 0);
  const size_t lead = std::find_if_not(id.begin(), id.end(), is_digit) - id.begin();
  if (lead == 0 || lead > 3 || id[0] == '0') return false;
  for (const std::string_view separator : {",", ".", "'", " ", "\u00A0", "\u202F"}) {
    std::string_view rest = id.substr(lead);
    const size_t step = separator.size() + 3;
    while (rest.size() >= step && rest.starts_with(separator) &&
           std::all_of(rest.begin() + separator.size(), rest.begin() + step, is_digit)) {
      rest.remove_prefix(step);
    }
    if (rest.empty() && lead < id.size()) return true;
  }
  return false;
}

bool is_plain_integer(std::string_view id) {
  const bool padded = (id.starts_with('0') && id.size() > 1) || id.starts_with("-0");
  return !padded && parse_whole<std::int64_t>(id).has_value();
}

std::optional<std::int64_t> as_count(std::string_view text) {
  if (!is_plain_integer(text) || text[0] == '-') return std::nullopt;
  return parse_whole<std::int64_t>(text);
}

bool is_number(std::string_view id) {
  return parse_decimal(id) || is_reformatted_integer(id);
}

bool is_reformatted_integer(std::string_view id) {
  if (has_thousands_separators(id) || has_only_full_width_digits(id)) return true;
  // An exponent without a sign, as in 2E4, is more often a code than a number.
  if (id.find_first_of(".,+", 1) == std::string_view::npos) return false;
  const std::optional<double> value = parse_decimal(id);
  return value && *value == std::floor(*value);
}

std::optional<std::string> as_plain_integer(std::string_view id) {
  if (is_plain_integer(id)) return std::string(id);
  // From here on a double no longer tells neighbouring integers apart.
  constexpr double kExactBelow = 0x1p53;
  const std::optional<double> value = parse_decimal(id);
  if (!value || *value != std::floor(*value) || std::abs(*value) >= kExactBelow ||
      has_thousands_separators(id))
    return std::nullopt;
  return std::to_string(static_cast<std::int64_t>(*value));
}

void make_integer(std::uint64_t line, std::string& id) {
  std::optional<std::string> plain = as_plain_integer(id);
  if (!plain) throw InputError(line, excerpt(id) + " does not stand for exactly one integer");
  id = std::move(*plain);
}

bool is_whole_with_exponent(std::string_view id) {
  const size_t mark = id.find_first_of("eE");
  if (mark == std::string_view::npos || !id.substr(mark + 1).starts_with('+')) return false;
  const std::optional<std::string> plain = as_plain_integer(id);
  if (!plain) return false;
  const auto digits = [](std::string_view text) {
    return std::count_if(text.begin(), text.end(), is_digit);
  };
  const auto written = digits(id.substr(0, mark));
  if (written >= digits(*plain)) return true;
  // From twelve digits on a spreadsheet rounds unasked. R shortens a number only when that is exact
  // and saves room.
  const bool as_r_writes = id[mark] == 'e' && id[mark - 1] != '0' && id.size() < plain->size();
  return digits(*plain) < 12 && (written == 1 || (written == 2 && as_r_writes));
}

std::string plain_number(std::string_view number) {
  if (number.ends_with(".0")) number.remove_suffix(2);
  if (number.find_first_of(".eE") == std::string_view::npos) return std::string(number);
  const std::optional<double> value = parse_whole<double>(number);
  if (!value || *value != std::floor(*value) || std::abs(*value) >= 0x1p53)
    return std::string(number);
  // A spreadsheet keeps 15 digits, so a longer integer counts only if all of it is written.
  constexpr int kDigitsKept = 15;
  const bool is_exact =
      std::abs(*value) < 1e15 ||
      std::ranges::count_if(number.substr(0, number.find_first_of("eE")), is_digit) > kDigitsKept;
  return is_exact ? std::to_string(static_cast<std::int64_t>(*value)) : std::string(number);
}

bool is_year(std::string_view text) {
  const std::int64_t year = as_count(text).value_or(0);
  return year >= 1800 && year <= 2100;
}

bool is_spreadsheet_error(std::string_view id) {
  return id.starts_with('#') &&
         is_one_of(id, {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!",
                        "#SPILL!", "#CALC!", "#FIELD!", "#BLOCKED!", "#CONNECT!", "#BUSY!",
                        "#UNKNOWN!", "#ERROR!", "#GETTING_DATA"});
}

bool names_totals(std::string_view label) {
  return is_one_of(lowercase(label), {"total", "totals", "total:", "grand total", "sum"});
}

bool is_missing_value(std::string_view id) {
  return is_spreadsheet_error(id) ||
         is_one_of(lowercase(id), {"na", "n/a", "<na>", "nan", "null", "none", "\\n", "-", "?",
                                   "inf", "-inf", "infinity", "-infinity"});
}

}  // namespace apsp2::client
