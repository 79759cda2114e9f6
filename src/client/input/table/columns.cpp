// The ends are the columns that the user names, else a pair of names that usually go together, else
// the only two that hold values, else a pair of names in a pattern.
#include "client/input/table/columns.h"

#include <algorithm>
#include <string_view>

#include "client/input/bytes/input_error.h"
#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

using Names = std::vector<std::string>;

bool is_position(const std::string& wanted) {
  return is_plain_integer(wanted);
}

std::optional<size_t> find_name(const Names& names, const std::string& wanted) {
  auto found = std::find(names.begin(), names.end(), wanted);
  if (found == names.end()) {
    found = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
      return lowercase(name) == lowercase(wanted);
    });
  }
  if (found == names.end()) return std::nullopt;
  return found - names.begin();
}

// A file that has lost one end would otherwise load its weights as vertices.
Ends unless_a_weight(Ends ends, const Names& names, const Record& first) {
  for (const size_t end : ends) {
    if (end < names.size() &&
        is_one_of(folded(names[end]), {"weight", "cost", "length", "distance"})) {
      throw InputError(first.line,
                       "the column " + excerpt(names[end]) +
                           " does not look like an edge's end; if it is one, pass --columns " +
                           std::to_string(ends[0] + 1) + "," + std::to_string(ends[1] + 1));
    }
  }
  return ends;
}

// 2020-01-31, 31/01/2020 or 9:05, whatever follows.
bool is_date_or_time(std::string_view text) {
  std::string shape(text.substr(0, 10));
  std::ranges::replace_if(shape, is_digit, '0');
  std::ranges::replace_if(
      shape, [](char c) { return c == '/' || c == '.'; }, '-');
  return is_one_of(shape, {"0000-00-00", "00-00-0000", "0-00-0000", "00-0-0000", "0-0-0000", "0:00",
                           "00:00", "0:00:00", "00:00:00"});
}

// A relation that lasts has a `from` and a `to`, or a `start` and an `end`, beside its ends.
bool holds_times(const Ends& pair, const Names& others, std::span<const Record> rows) {
  const auto all_are = [&](auto kind) {
    return rows.size() > 1 && std::all_of(rows.begin() + 1, rows.end(), [&](const Record& row) {
             if (std::max(pair[0], pair[1]) >= row.fields.size()) return false;
             const std::string& last = row.fields[pair[1]];
             return kind(row.fields[pair[0]]) && (last.empty() || kind(last));
           });
  };
  const bool has_rival = find_end_names(others).has_value();
  const bool has_room = std::min(pair[0], pair[1]) >= 2;
  return ((has_rival || has_room) && all_are(is_date_or_time)) || (has_rival && all_are(is_year));
}

Names without_times(Names names, std::span<const Record> rows) {
  for (size_t i = 0; i < names.size(); ++i) {
    const std::string name = folded(names[i]);
    if (name != "from" && name != "start") continue;
    const auto last = std::ranges::find(names, name == "from" ? "to" : "end", folded);
    if (last == names.end()) continue;
    const Ends pair = {i, static_cast<size_t>(last - names.begin())};
    Names others = names;
    others[pair[0]] = others[pair[1]] = "";
    if (holds_times(pair, others, rows)) return others;
  }
  return names;
}

}  // namespace

std::string numbered_list(const Names& fields) {
  constexpr size_t kShown = 12;
  std::string list;
  for (size_t i = 0; i < std::min(fields.size(), kShown); ++i) {
    list += (i == 0 ? "" : ", ") + std::to_string(i + 1) + " " + excerpt(fields[i]);
  }
  return fields.size() > kShown ? list + ", ..." : list;
}

size_t find_column(const std::string& wanted, const Names& names, const Record& first,
                   size_t width) {
  if (is_position(wanted)) {
    const long long position = std::stoll(wanted);
    if (position >= 1 && static_cast<size_t>(position) <= width) return position - 1;
  } else if (const auto found = find_name(names, wanted); found && *found < width) {
    if (std::count(names.begin(), names.end(), names[*found]) == 1) return *found;
    throw InputError(first.line,
                     "several columns are named " + excerpt(wanted) + "; give a number");
  }
  throw InputError(first.line, "there is no column " + excerpt(wanted) + "; the columns are " +
                                   numbered_list(first.fields));
}

bool wants_names(const Names& wanted) {
  return !std::all_of(wanted.begin(), wanted.end(), is_position);
}

bool has_wanted_names(const Record& row, const Names& wanted) {
  return wants_names(wanted) &&
         std::all_of(wanted.begin(), wanted.end(), [&](const std::string& name) {
           return is_position(name) || find_name(row.fields, name);
         });
}

std::optional<Ends> choose_ends(const Names& wanted, const Names& names,
                                std::span<const Record> rows, size_t width) {
  const Record& first = rows.front();
  if (!wanted.empty()) {
    if (wanted.size() != 2) throw InputError("--columns takes two columns, as in --columns 3,5");
    const Ends ends = {find_column(wanted[0], names, first, width),
                       find_column(wanted[1], names, first, width)};
    if (ends[0] == ends[1]) throw InputError("--columns names the same column twice");
    return ends;
  }
  const Names likely = without_times(names, rows);
  for (const auto& named : {find_usual_names(likely), find_numbered_names(likely)}) {
    if (named && std::max((*named)[0], (*named)[1]) < width) return *named;
  }
  if (width == 2) return unless_a_weight({0, 1}, names, first);

  std::vector<size_t> used;
  for (size_t column = 0; column < width; ++column) {
    const auto has_value = [&](const Record& row) {
      return column < row.filled() && !row.fields[column].empty();
    };
    if (std::any_of(rows.begin(), rows.end(), has_value)) used.push_back(column);
  }
  if (used.size() == 2) return unless_a_weight({used[0], used[1]}, names, first);
  const std::optional<Ends> patterned = find_patterned_names(likely);
  if (patterned && std::max((*patterned)[0], (*patterned)[1]) < width) return patterned;
  return std::nullopt;
}

}  // namespace apsp2::client
