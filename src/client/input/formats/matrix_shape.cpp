// A table of edges with numbers for ids could be read as a matrix too. So a matrix must show
// itself: by the same names along both sides, by an empty diagonal, or by holding only 0 and 1.
#include "client/input/formats/matrix_shape.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>

#include "client/input/bytes/input_error.h"
#include "client/input/formats/symmetry.h"
#include "client/input/table/structure.h"
#include "client/input/values/costs.h"
#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

using Rows = std::span<const Record>;
using Names = std::vector<std::string>;

bool is_word(std::string_view field) {
  return !parse_cell(field);
}

size_t first_filled(const Record& row) {
  return std::ranges::find_if_not(row.fields, &std::string::empty) - row.fields.begin();
}

bool counts_up(const Names& names) {
  const size_t first = names[0] == "0" ? 0 : 1;
  for (size_t i = 0; i < names.size(); ++i) {
    if (names[i] != std::to_string(first + i)) return false;
  }
  return true;
}

Rows without_title(Rows rows) {
  while (rows.size() > 2 && first_filled(rows[0]) + 1 >= rows[0].filled() &&
         rows[0].could_be_title())
    rows = rows.subspan(1);
  return rows;
}

// What the sampled cells are like.
struct Evidence {
  size_t rows = 0;
  size_t empty_cells = 0;
  size_t bad_cells = 0;
  bool is_binary = true;
  bool has_empty_diagonal = true;
  bool rows_are_columns = true;
  bool rows_are_words = true;
  Symmetry symmetry;
};

std::optional<Evidence> weigh(const Sample& sample, const MatrixShape& shape) {
  std::map<std::string_view, size_t> columns;
  for (const std::string& name : shape.column_names) {
    if (name.empty() || !columns.emplace(name, columns.size()).second) return std::nullopt;
  }
  std::set<std::string_view> row_names;
  Evidence evidence;
  for (const Record& row : sample.rows) {
    if (row.line < shape.first_line) continue;
    if (!shape.fits(row)) return std::nullopt;
    size_t own = evidence.rows++;
    if (shape.has_row_names) {
      const std::string& name = row.fields[shape.first_cell - 1];
      if (!row_names.insert(name).second) return std::nullopt;
      if (!columns.empty()) own = columns.contains(name) ? columns[name] : shape.columns;
      evidence.rows_are_words &= !is_number(name);
    }
    evidence.rows_are_columns &= own < shape.columns;
    for (size_t column = 0; column < shape.columns; ++column) {
      const std::optional<double> value = parse_cell(row.fields[shape.first_cell + column]);
      evidence.bad_cells += value ? 0 : 1;
      evidence.empty_cells += value == 0.0 ? 1 : 0;
      if (!value || *value == 0) continue;
      evidence.is_binary &= *value == 1;
      evidence.has_empty_diagonal &= column != own;
      evidence.symmetry.see(own, column, *value);
    }
  }
  return evidence;
}

// Each row starts with its name, and the first is no header, as its empty diagonal shows.
bool has_only_row_names(const Sample& sample, Rows rows, size_t margin) {
  size_t width = 0;
  for (const Record& row : rows) width = std::max(width, row.fields.size());
  const size_t columns = width - std::min(width, margin + 1);
  if (sample.is_whole_file ? rows.size() != columns : rows.size() > columns) return false;
  for (size_t i = 0; i < rows.size(); ++i) {
    if (!is_word(rows[i].field(margin)) || parse_cell(rows[i].field(margin + 1 + i)) != 0.0)
      return false;
  }
  return true;
}

MatrixShape shape_without_header(Rows rows, size_t margin, bool has_row_names) {
  MatrixShape shape = {rows[0].line, margin + (has_row_names ? 1 : 0), 0, has_row_names};
  for (const Record& row : rows) {
    // Beside names, empty fields at the end are cells, as many as the rows need.
    const size_t width = has_row_names ? row.fields.size() : row.filled();
    shape.columns = std::max(shape.columns, width - std::min(shape.first_cell, width));
  }
  return shape;
}

bool reads_as_table(const Sample& sample, const ReadOptions& options) {
  try {
    detect_structure(sample, options);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

std::optional<double> parse_cell(std::string_view cell) {
  if (cell.empty() || cell == "0") return 0;
  if (const std::optional<double> value = parse_cost(cell)) return std::isinf(*value) ? 0 : *value;
  if (lowercase(cell) == "true") return 1;
  if (lowercase(cell) == "false" || (is_missing_value(cell) && !is_spreadsheet_error(cell)))
    return 0;
  return std::nullopt;
}

MatrixShape find_matrix_shape(const Sample& sample, std::optional<bool> has_header) {
  const Rows rows = without_title(sample.rows);
  const Record& top = rows[0];
  const Rows body = rows.subspan(1);
  // A row whose quotes are broken has nothing filled.
  size_t margin = std::min(first_filled(top), top.filled());
  for (const Record& row : body) margin = std::min(margin, first_filled(row));
  MatrixShape shape = {top.line, margin, top.filled() - margin};
  if (body.empty() || shape.columns == 0) return shape;
  if (has_header == false || (!has_header && has_only_row_names(sample, rows, margin)))
    return shape_without_header(rows, margin, is_word(top.field(margin)));

  Names names(top.fields.begin() + margin, top.fields.begin() + top.filled());
  const bool has_corner =
      names[0].empty() || (is_word(names[0]) && names.size() > 1 && is_number(names[1]));
  const bool is_square_below =
      sample.is_whole_file ? body.size() == names.size() : body.size() <= names.size();
  const bool has_words_above = std::ranges::any_of(names, is_word);
  const bool has_words_beside =
      std::ranges::any_of(body, [&](const Record& row) { return is_word(row.field(margin)); });
  // R writes nothing for the corner, and with spaces between the fields nobody can.
  const bool lacks_corner = !names[0].empty() && body[0].filled() == top.filled() + 1;
  shape.has_row_names =
      has_corner || lacks_corner || has_words_beside || (has_words_above && !is_square_below);
  if (!has_header && !shape.has_row_names && !has_words_above &&
      !(is_square_below && counts_up(names)))
    return shape_without_header(rows, margin, /*has_row_names=*/false);
  if (shape.has_row_names && !lacks_corner) names.erase(names.begin());
  shape.first_line = body[0].line;
  shape.first_cell += shape.has_row_names ? 1 : 0;
  shape.columns = names.size();
  shape.column_names = std::move(names);
  return shape;
}

bool starts_as_matrix(LineReader& lines, const ReadOptions& options) {
  // KONECT and Matrix Market say so in their first line.
  if (!options.columns.empty() || lines.peek() == nullptr || lines.peek()->text.starts_with('%'))
    return false;
  const Sample sample = take_sample(lines, options);
  const MatrixShape shape = find_matrix_shape(sample, options.header);
  const Names& names = shape.column_names;
  if (shape.columns < 2) return false;
  const std::optional<Evidence> seen = weigh(sample, shape);
  if (!seen || seen->rows < 2) return false;

  const bool is_square =
      seen->rows_are_columns && (!sample.is_whole_file || seen->rows == shape.columns);
  const bool has_words_above = std::ranges::any_of(names, is_word);
  const bool lacks_corner_name =
      shape.has_row_names && without_title(sample.rows)[0].field(shape.first_cell - 1).empty();
  if (seen->bad_cells > 0) {
    // Then it is refused either way, and a few bad cells are best named as those of a matrix.
    const bool has_both_sides = has_words_above && shape.has_row_names && seen->rows_are_words;
    return has_both_sides && (is_square || lacks_corner_name) &&
           4 * seen->bad_cells < seen->rows * shape.columns && !reads_as_table(sample, options);
  }
  if (shape.has_row_names && has_words_above) {
    // Names such as node1 and node2 would pass for those of an edge's ends.
    if (is_square) return true;
    if (seen->is_binary && seen->rows_are_words && shape.columns > 2 && !find_usual_names(names))
      return true;
  }
  bool is_likely = false;
  if (is_square) {
    // Three edges with their costs have an empty diagonal too often.
    const bool is_telling = shape.columns > 3 || shape.has_row_names || seen->symmetry.holds();
    is_likely = seen->is_binary || (seen->has_empty_diagonal && is_telling);
  } else if (shape.has_row_names) {
    const bool is_sparse = 4 * seen->empty_cells >= seen->rows * shape.columns;
    // Three named columns of numbers are more often edges.
    const bool is_unlike_edges = seen->rows_are_words || shape.columns > 2;
    is_likely = !names.empty() && ((has_words_above && is_unlike_edges) || lacks_corner_name) &&
                (seen->is_binary || (seen->rows_are_words && is_sparse && lacks_corner_name));
  }
  return is_likely && !reads_as_table(sample, options);
}

}  // namespace apsp2::client
