// Three columns are most often two ends and a cost, but may be a row number and two ends, or a
// subject, a relation and an object. Only the first reading is taken, and only if the values rule
// the others out. A refusal names no columns that might be the wrong ones.
#include "client/input/table/nameless.h"

#include <algorithm>
#include <optional>
#include <set>
#include <string_view>

#include "client/input/bytes/input_error.h"
#include "client/input/table/columns.h"
#include "client/input/values/costs.h"
#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

using Rows = std::span<const Record>;

template <typename Predicate>
bool all_in(Rows rows, size_t column, Predicate holds) {
  return std::all_of(rows.begin(), rows.end(), [&](const Record& row) {
    return column < row.fields.size() && holds(row.fields[column]);
  });
}

size_t distinct_in(Rows rows, size_t column) {
  std::set<std::string_view> values;
  for (const Record& row : rows) values.insert(row.fields[column]);
  return values.size();
}

// Each row starts where the one before ended, if the ends are `column` and the next.
bool is_a_walk(Rows rows, size_t column) {
  return std::adjacent_find(rows.begin(), rows.end(), [&](const Record& row, const Record& next) {
           return row.fields[column + 1] != next.fields[column];
         }) == rows.end();
}

bool could_be_other_integers(Rows rows) {
  const size_t firsts = distinct_in(rows, 0);
  const bool numbers_rows = firsts == rows.size() && !(is_a_walk(rows, 0) && !is_a_walk(rows, 1));
  const bool has_relation = 2 * distinct_in(rows, 1) < std::min(firsts, distinct_in(rows, 2));
  return numbers_rows || has_relation;
}

bool is_matrix(Rows rows, size_t width) {
  constexpr size_t kWiderThanAnyEdgeList = 100;
  if (rows.size() != width && (rows.size() > width || width < kWiderThanAnyEdgeList)) return false;
  // The first row and column may hold names.
  for (size_t i = 1; i < rows.size(); ++i) {
    const std::vector<std::string>& cells = rows[i].fields;
    const auto is_cell = [](const std::string& cell) { return cell.empty() || parse_cost(cell); };
    if (cells.size() < width || !std::all_of(cells.begin() + 1, cells.end(), is_cell) ||
        (!cells[i].empty() && parse_decimal(cells[i]) != 0.0))
      return false;
  }
  return true;
}

std::optional<Trailer> explain_third_column(Rows rows) {
  const auto is_word = [](const std::string& id) { return !is_number(id); };
  const auto is_whole = [](const std::string& id) {
    return std::all_of(id.begin(), id.end(), is_digit) || as_plain_integer(id);
  };
  const auto both = [&](auto kind) { return all_in(rows, 0, kind) && all_in(rows, 1, kind); };
  if (!both(is_whole) && !both(is_word)) return std::nullopt;
  if (!all_in(rows, 2, parse_cost)) return std::nullopt;
  if (both(is_whole) && all_in(rows, 2, is_plain_integer) && could_be_other_integers(rows))
    return std::nullopt;

  const std::string start = "the file has no header, so columns 1 and 2 were taken as the ends";
  const char* other = all_in(rows, 2, is_year)     ? "years"
                      : all_in(rows, 2, is_moment) ? "times"
                      : all_in(rows, 2, [](const std::string& cost) { return cost[0] != '-'; })
                          ? nullptr
                          : "signs or ratings";
  if (other != nullptr) {
    return Trailer{.warning = start + "; column 3 looks like " + other +
                              " and was left out; --cost-column 3 makes it the cost"};
  }
  return Trailer{.is_cost = true, .warning = start + " and 3 as costs; --columns chooses others"};
}

}  // namespace

bool lacks_some_costs(Rows rows) {
  bool is_unlike_ids = false;
  for (const Record& row : rows) {
    if (row.fields.size() == 2) continue;
    if (row.fields.size() != 3 || !parse_cost(row.fields[2])) return false;
    is_unlike_ids |= !is_number(row.fields[0]) || !as_count(row.fields[2]);
  }
  return is_unlike_ids;
}

Trailer explain_trailer(Rows rows, size_t width) {
  const Record& first = rows.front();
  if (all_in(rows, 2, [](const std::string& field) { return field.starts_with('{'); })) {
    const bool has_values =
        !all_in(rows, 2, [](const std::string& field) { return field == "{}"; });
    return {
        .is_ragged = true,
        .warning = has_values
                       ? "the attributes in braces were left out; --cost-column takes one's name"
                       : ""};
  }
  const size_t regular = std::count_if(rows.begin(), rows.end(),
                                       [&](const Record& row) { return row.has_width(width); });
  const bool has_header = rows.size() > 1 && std::ranges::none_of(first.fields, is_number);
  if (is_matrix(rows, width) || (has_header && is_matrix(rows.subspan(1), width)))
    throw InputError(first.line,
                     "cannot tell whether this is an adjacency matrix; pass --format matrix if it "
                     "is, or give the numbers of the edge's ends with --columns");
  if (regular < rows.size() && !(regular * 10 >= rows.size() * 9 && rows.size() >= 20)) {
    if (lacks_some_costs(rows))
      throw InputError(first.line, "some rows have a cost and some have none; give each row one");
    throw InputError(
        first.line,
        "the rows differ in length, so this is no table of edges; SIF, METIS and adjacency "
        "lists need their extension or --format");
  }
  if (width == 3 && regular == rows.size()) {
    if (std::optional<Trailer> trailer = explain_third_column(rows)) return std::move(*trailer);
  }
  throw InputError(first.line,
                   "cannot tell which columns are the edge's ends: " + numbered_list(first.fields) +
                       "; give their two numbers with --columns");
}

}  // namespace apsp2::client
