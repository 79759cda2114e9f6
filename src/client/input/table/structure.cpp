// Tells a title from a header from the first edge. Taking one for another would silently add or
// lose an edge, so each choice needs evidence, and a row that is left unexplained ends in an error.
#include "client/input/table/structure.h"

#include <algorithm>
#include <span>
#include <tuple>

#include "client/input/bytes/input_error.h"
#include "client/input/table/nameless.h"
#include "client/input/table/second_header.h"
#include "client/input/values/ids.h"
#include "client/text/text.h"
#include "names/end_patterns.h"

namespace apsp2::client {
namespace {

using Rows = std::span<const Record>;

constexpr size_t kMaxTitleRows = 20;

bool has_number(const Record& row) {
  return std::any_of(row.fields.begin(), row.fields.end(), is_number);
}

bool has_two_values(const Record& row) {
  return std::count(row.fields.begin(), row.fields.end(), "") + size_t{2} <= row.fields.size();
}

// Most rows are enough, so that one bad value is reported as that and not as a doubtful header.
bool is_numeric_column(Rows rows, size_t column) {
  const size_t numbers = std::count_if(rows.begin(), rows.end(), [&](const Record& row) {
    return column < row.fields.size() && is_number(row.fields[column]);
  });
  return numbers * 2 > rows.size();
}

bool has_numeric_column(Rows rows, size_t width) {
  for (size_t column = 0; column < width; ++column) {
    if (is_numeric_column(rows, column)) return true;
  }
  return false;
}

// The columns that hold something in a row of the usual width.
size_t table_width(const Sample& sample) {
  size_t width = 2;
  for (const Record& row : sample.rows) {
    if (row.fields.size() == sample.usual_width) width = std::max(width, row.filled());
  }
  return width;
}

// Two ids can fit a pattern by chance, so it marks a header only in a full row of more columns.
bool is_patterned_header(const Sample& sample, const Record& row) {
  const bool stands_out = sample.rows.size() == 1 || !find_end_names(sample.rows[0].fields);
  return stands_out && row.fields.size() > 2 && row.fields.size() == sample.usual_width &&
         std::count(row.fields.begin(), row.fields.end(), "") == 0 &&
         find_patterned_names(row.fields);
}

std::optional<size_t> find_named_header(const Sample& sample, const ReadOptions& options) {
  for (size_t i = 0; i < std::min(sample.rows.size(), kMaxTitleRows + 1); ++i) {
    const Record& row = sample.rows[i];
    // Split at spaces, the title "Flights from A to B" has the names too.
    const bool is_prose =
        sample.dialect.delimiter == kSpaces && row.fields.size() != sample.usual_width;
    const bool has_names = wants_names(options.columns) ? has_wanted_names(row, options.columns)
                                                        : find_usual_names(row.fields).has_value();
    if (has_names && !is_prose) return i;
    if (options.columns.empty() && is_patterned_header(sample, row)) return i;
    if (!row.could_be_title()) break;
  }
  return std::nullopt;
}

void refuse_edges_above(Rows rows, size_t header, size_t width) {
  if (rows[header].follows_gap || has_numeric_column(rows.subspan(header + 1), width)) return;
  for (const Record& row : rows.first(header)) {
    if (!row.has_width(width) || !has_two_values(row) || row.fields[0].ends_with(':')) continue;
    const std::uint64_t line = rows[header].line;
    throw InputError(row.line,
                     "cannot tell whether this is an edge, or a title above a header on line " +
                         std::to_string(line) + "; pass --no-header or --skip " +
                         std::to_string(line - 1));
  }
}

size_t count_title_rows(Rows rows, size_t width, const ReadOptions& options) {
  const auto fits = [&](const Record& row) { return row.has_width(width) && has_two_values(row); };
  size_t count = 0;
  while (count < rows.size() && !fits(rows[count]) && rows[count].could_be_title()) ++count;
  if (count == rows.size() || count > kMaxTitleRows) return 0;
  // Among text ids, a lone word could as well be half an edge.
  const Record& first = rows[count];
  const bool set_apart = first.follows_gap || options.header == true ||
                         find_end_names(first.fields) ||
                         is_numeric_column(rows.subspan(count + 1), 0);
  return set_apart ? count : 0;
}

template <typename Predicate>
bool any_id(Rows rows, const Ends& ends, Predicate holds) {
  return std::any_of(rows.begin(), rows.end(), [&](const Record& row) {
    return std::max(ends[0], ends[1]) < row.fields.size() &&
           (holds(row.fields[ends[0]]) || holds(row.fields[ends[1]]));
  });
}

// Codes, such as airports or UUIDs, share a length and their kinds of character.
bool are_codes_of_one_shape(Rows rows, const Ends& ends) {
  const auto shape = [](const std::string& id) {
    const auto has = [&](bool (*kind)(char)) { return std::any_of(id.begin(), id.end(), kind); };
    return std::tuple(id.size(), has(is_upper), has(is_lower), has(is_digit));
  };
  const auto first = shape(rows[0].fields[ends[0]]);
  const auto& [length, upper, lower, digit] = first;
  const bool is_word = length > 1 && lower && !digit;
  return !is_word && !any_id(rows, ends, [&](const std::string& id) { return shape(id) != first; });
}

// Above gene7 and gene12, "gene1,gene2" is no header.
bool continues_a_series(Rows rows, const Ends& ends) {
  const auto stem = [](std::string_view id) {
    return id.substr(0, id.empty() || !is_digit(id.back()) ? id.size() - 1
                                                           : id.find_last_not_of("0123456789") + 1);
  };
  const std::string_view first = stem(rows[0].fields[ends[0]]);
  return !first.empty() &&
         any_id(rows.subspan(1), ends, [&](const std::string& id) { return stem(id) == first; });
}

void judge_first_row(Rows rows, Structure& structure) {
  const Record& first = rows[0];
  const Rows rest = rows.subspan(1);
  if (rest.empty()) {
    // Alone, "gene1,gene2" may well be an edge, but "from_stop,to_stop" is not.
    const auto is_word = [](const std::string& name) {
      return std::ranges::none_of(name, is_digit);
    };
    structure.has_header =
        find_patterned_names(first.fields) && std::ranges::all_of(first.fields, is_word);
    return;
  }
  // A broken first row is reported when it is read as an edge.
  if (!first.has_width(structure.width)) return;
  const std::string& source = first.fields[structure.ends[0]];
  const std::string& target = first.fields[structure.ends[1]];
  if (is_number(source) || is_number(target) || source.empty() || target.empty()) return;
  if (any_id(rest, structure.ends,
             [&](const std::string& id) { return id == source || id == target; }))
    return;

  const bool numeric_ends =
      is_numeric_column(rest, structure.ends[0]) && is_numeric_column(rest, structure.ends[1]);
  if (numeric_ends || (!has_number(first) && has_numeric_column(rest, structure.width))) {
    structure.has_header = true;
  } else if (!has_number(first) && !are_codes_of_one_shape(rows, structure.ends)) {
    structure.has_header =
        find_end_names(first.fields) && !continues_a_series(rows, structure.ends);
    structure.header_in_doubt = structure.has_header || structure.names_comment_line == 0;
  }
}

// Which end is the source matters once the rows have a direction. Two columns load in their order,
// and a head or a parent is the source, though writers differ on that.
void warn_of_doubtful_names(Structure& structure) {
  const auto [source, target] = structure.ends;
  const std::vector<std::string>& names = structure.names;
  if (std::max(source, target) >= names.size()) return;
  const std::string taken =
      excerpt(names[source]) + " was loaded as source and " + excerpt(names[target]) + " as target";
  const std::string name = folded(names[source]);
  const bool is_turned =
      source > target && (name.starts_with("head") || name.starts_with("parent"));
  if (is_turned || find_patterned_names(names) == Ends{target, source}) {
    structure.warning = taken + "; for direction, pass --columns " + std::to_string(target + 1) +
                        "," + std::to_string(source + 1);
  } else if (apsp2::names::is_doubtful(names, structure.ends)) {
    structure.warning = taken + "; --columns chooses others";
  }
}

// pandas numbers the columns that have no names, and leaves that of its index empty.
bool has_pandas_header(Rows rows, size_t width) {
  const std::vector<std::string>& names = rows[0].fields;
  const size_t first = names[0].empty() ? 1 : 0;
  if (names.size() != width || width < first + 2 || rows.size() < 2) return false;
  for (size_t i = first; i < width; ++i) {
    if (names[i] != std::to_string(i - first)) return false;
  }
  return first == 1 || !any_id(rows.subspan(1), {0, 1}, is_number);
}

// SNAP and NumPy put the columns' names in a comment.
std::vector<std::string> names_in_comment(const Sample& sample, size_t width,
                                          const ReadOptions& options) {
  if (!sample.leading_comment) return {};
  Record names;
  names.fields = comment_words(*sample.leading_comment, sample.dialect);
  const bool useful = has_wanted_names(names, options.columns) || find_end_names(names.fields);
  return useful && names.fields.size() == width ? names.fields : std::vector<std::string>{};
}

}  // namespace

Structure detect_structure(const Sample& sample, const ReadOptions& options) {
  Structure structure;
  structure.dialect = sample.dialect;
  structure.width = table_width(sample);

  const auto header = options.header == false ? std::nullopt : find_named_header(sample, options);
  if (header) {
    // A column without a name still counts, but a row wider than the header is broken.
    const Record& names = sample.rows[*header];
    if (!names.has_width(structure.width)) structure.width = std::max<size_t>(names.filled(), 2);
    refuse_edges_above(sample.rows, *header, structure.width);
  }
  const size_t titles = header ? *header : count_title_rows(sample.rows, structure.width, options);
  const Rows table = Rows(sample.rows).subspan(titles);
  if (titles > 0) structure.title_line = sample.rows[0].line;
  structure.first_row = table[0];

  std::vector<std::string> names;
  if (!header) names = names_in_comment(sample, structure.width, options);
  if (!names.empty()) structure.names_comment_line = sample.leading_comment->line;
  // A comment alone does not turn two columns round.
  if (structure.width == 2 && !wants_names(options.columns)) names.clear();
  structure.names = names;
  if (names.empty() && options.header != false) names = table[0].fields;
  const bool is_pandas =
      !header && options.header != false && has_pandas_header(table, structure.width);
  if (is_pandas && options.columns.empty() && table[0].fields[0].empty() && structure.width == 3) {
    structure.ends = {1, 2};
  } else if (const auto ends = choose_ends(options.columns, names, table, structure.width)) {
    structure.ends = *ends;
  } else {
    const Trailer trailer = explain_trailer(table.subspan(is_pandas ? 1 : 0), structure.width);
    structure.is_ragged = trailer.is_ragged;
    if (trailer.is_cost) structure.cost = 2;
    if (trailer.is_cost || (options.cost_column.empty() && options.keep.empty()))
      structure.warning = trailer.warning;
  }

  structure.has_header = header || is_pandas || options.header == true;
  if (!structure.has_header && !options.header) judge_first_row(table, structure);
  Rows edges = table.subspan(structure.has_header ? 1 : 0);
  if (structure.has_header && starts_with_second_header(edges, structure.ends)) {
    structure.second_header = edges[0];
    edges = edges.subspan(1);
  }
  std::ranges::copy_if(edges, std::back_inserter(structure.first_edges), [&](const Record& row) {
    return !structure.has_header || row.fields != table[0].fields;
  });
  if (structure.has_header && structure.names.empty()) structure.names = table[0].fields;
  if (structure.has_header && options.columns.empty()) warn_of_doubtful_names(structure);
  // Attributes after the ends, as NetworkX writes them, split into any number of words.
  structure.is_ragged |=
      structure.dialect.delimiter == kSpaces && !options.columns.empty() && !structure.has_header;
  return structure;
}

}  // namespace apsp2::client
