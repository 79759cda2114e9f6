#include "client/input/values/costs.h"

#include <cmath>
#include <iterator>

#include "client/input/bytes/input_error.h"
#include "client/input/values/ids.h"
#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

bool is_missing_cost(std::string_view text) {
  return text.empty() || is_one_of(lowercase(text), {"na", "n/a", "<na>", "null", "none", "\\n"});
}

}  // namespace

std::optional<double> parse_cost(std::string_view text) {
  if (is_one_of(lowercase(text), {"inf", "+inf", "infinity"})) return INFINITY;
  if (text.ends_with('.')) text.remove_suffix(1);
  return parse_decimal(text);
}

int cost_likeness(std::string_view name) {
  static constexpr std::string_view kRising[] = {"value",  "travel_time", "distance",
                                                 "length", "weight",      "cost"};
  const auto found = std::find(std::begin(kRising), std::end(kRising), lowercase(name));
  return found == std::end(kRising) ? 0 : 1 + (found - std::begin(kRising));
}

bool may_name_costs(std::string_view name) {
  const auto is_measure = [](std::string_view word) {
    for (const char* start : {"cost", "weight", "length", "distance", "duration", "travel"}) {
      if (word.starts_with(start)) return true;
    }
    return is_one_of(word, {"w", "wt", "dist", "len", "time", "km", "miles", "meters", "metres",
                            "minutes", "mins", "seconds", "secs", "hours", "fare", "price", "delay",
                            "latency", "impedance"});
  };
  return cost_likeness(name) > 0 ||
         std::ranges::any_of(split(lowercase(name), " _-.:()[]"), is_measure);
}

bool is_moment(std::string_view text) {
  if (!as_count(text)) return false;
  if (text.size() == 8) {
    const std::string_view month = text.substr(4, 2);
    const std::string_view day = text.substr(6);
    return is_year(text.substr(0, 4)) && month >= "01" && month <= "12" && day >= "01" &&
           day <= "31";
  }
  return is_year(text) || text.size() == 9 || text.size() == 10 || text.size() == 13;
}

void CostReader::read(Edge& edge, const Contents& contents) {
  if (!contents.has_cost) return;
  const bool forward = rewrite(edge.line, edge.cost);
  const bool back = contents.has_reverse_cost && rewrite(edge.line, edge.reverse_cost);
  if (!forward && !back && closed_rows_++ == 0) first_closed_line_ = edge.line;
}

std::optional<double> CostReader::parse(std::uint64_t line, std::string_view cost) {
  const std::optional<double> value = parse_cost(cost);
  if (!value && is_missing_cost(cost)) return std::nullopt;
  if (!value) throw InputError(line, "the cost " + excerpt(cost) + " is not a number");
  if (!first_point_ && cost.find('.') != cost.npos) first_point_ = {line, std::string(cost)};
  if (cost.find(',') != cost.npos) {
    if (!first_comma_) first_comma_ = {line, std::string(cost)};
    has_sure_comma_ |= !has_thousands_separators(cost);
  }
  return value;
}

bool CostReader::rewrite(std::uint64_t line, std::string& cost) {
  const std::optional<double> value = parse(line, cost);
  cost = !value ? "" : std::isinf(*value) ? "Infinity" : shortest(*value);
  return value && *value >= 0 && !std::isinf(*value);
}

void CostReader::conclude(std::vector<std::string>& warnings) const {
  if (first_point_ && (first_comma_ || decimal_comma_)) {
    throw InputError(first_point_->line,
                     "the cost " + excerpt(first_point_->text) +
                         " has a point where others have a comma, so one of them may mark "
                         "thousands; write the costs without such marks");
  }
  if (first_comma_ && !has_sure_comma_ && !decimal_comma_) {
    throw InputError(first_comma_->line,
                     "the comma in the cost " + excerpt(first_comma_->text) +
                         " may mark decimals or thousands; pass --decimal-comma for decimals, or "
                         "remove it");
  }
  if (closed_rows_ == 0) return;
  warnings.push_back("a cost that is negative, infinite or missing means no edge to compute: " +
                     counted(closed_rows_, "row", "rows") + ", the first on line " +
                     std::to_string(first_closed_line_));
}

void CostTrial::see(std::uint64_t line, std::string_view value) {
  has_number_ = has_number_ || parse_cost(value);
  if (!fault_.empty()) return;
  try {
    reader_.parse(line, value);
  } catch (const InputError& error) {
    fault_ = error.what();
  }
}

std::string CostTrial::warning(const std::string& column, const std::string& option) const {
  std::string fault = fault_;
  try {
    std::vector<std::string> unused;
    if (fault.empty()) reader_.conclude(unused);
  } catch (const InputError& error) {
    fault = error.what();
  }
  return column + " was left out" +
         (fault.empty() ? "; " + option + " keeps it"
                        : ", and cannot give costs as it is: " + fault);
}

}  // namespace apsp2::client
