#include "client/input/table/second_header.h"

#include <algorithm>

#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

// Also as <int>, int64 or varchar(20).
bool is_type(std::string_view field) {
  const std::vector<std::string> words = split(lowercase(field), " <>()[]0123456789");
  return !words.empty() &&
         is_one_of(words[0],
                   {"int",     "integer", "bigint",    "smallint", "uint",   "long",   "number",
                    "numeric", "float",   "double",    "dbl",      "str",    "string", "text",
                    "char",    "chr",     "character", "varchar",  "object", "uuid",   "id"});
}

}  // namespace

bool starts_with_second_header(std::span<const Record> rows, const Ends& ends) {
  if (rows.size() < 2 || std::ranges::any_of(rows[0].fields, is_number)) return false;
  const Record& first = rows[0];
  const std::span<const Record> below = rows.subspan(1);
  const auto is_above_numbers = [&](size_t column) {
    return std::ranges::all_of(below,
                               [&](const Record& row) { return is_number(row.field(column)); });
  };
  const std::string_view source = first.field(ends[0]);
  const std::string_view target = first.field(ends[1]);
  for (const Record& row : below) {
    if (is_one_of(row.field(ends[0]), {source, target}) ||
        is_one_of(row.field(ends[1]), {source, target}))
      return false;
  }
  const bool ends_are_unlike_ids =
      source == target || (is_above_numbers(ends[0]) && is_above_numbers(ends[1]));
  const bool ends_are_types = is_type(source) && is_type(target);
  bool has_unit = false;
  for (size_t column = 0; column < first.fields.size(); ++column) {
    const std::string& word = first.fields[column];
    has_unit |= column != ends[0] && column != ends[1] && !word.empty() &&
                !is_missing_value(word) && is_above_numbers(column);
  }
  // Any one of these can be true of an edge.
  return (ends_are_unlike_ids && ends_are_types) ||
         (has_unit && (ends_are_unlike_ids || ends_are_types));
}

}  // namespace apsp2::client
