// An adjacency matrix: each cell that is not empty or 0 is an edge from its row to its column. Only
// the last row tells whether the rows are the columns again, and whether the matrix is symmetric,
// so the cells wait in a spool.
#include <array>
#include <map>

#include "client/input/bytes/input_error.h"
#include "client/input/formats/matrix_shape.h"
#include "client/input/formats/parsers.h"
#include "client/input/formats/symmetry.h"
#include "client/input/values/ids.h"
#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

class Matrix {
 public:
  Matrix(MatrixShape shape, Collector& graph) : shape_(std::move(shape)), graph_(graph) {
    names_ = shape_.column_names;
    while (names_.size() < shape_.columns) names_.push_back(std::to_string(names_.size() + 1));
    for (const std::string& name : names_) {
      if (name.empty() || !places_.emplace(name, places_.size()).second)
        throw InputError("each column of a matrix needs a name of its own, and " + excerpt(name) +
                         " is none");
    }
    if (rows_name_columns()) places_.clear();
    has_row_.resize(shape_.columns);
  }

  void read(const Record& row) {
    if (row.is_comment || row.line < shape_.first_line) return;
    if (!shape_.fits(row))
      throw InputError(row.line, "expected " + counted(shape_.columns, "cell", "cells") +
                                     " in each row of the matrix");
    const std::string name = shape_.has_row_names    ? row.fields[shape_.first_cell - 1]
                             : rows_ < names_.size() ? names_[rows_]
                                                     : std::to_string(rows_ + 1);
    if (rows_name_columns() && rows_ < names_.size()) {
      names_[rows_] = name;
      places_.emplace(name, rows_);
    }
    ++rows_;
    last_row_name_ = name;
    const size_t own = place_of(name);
    if (own < shape_.columns) {
      if (has_row_[own])
        throw InputError(row.line, "the matrix has a second row for " + excerpt(name));
      has_row_[own] = true;
      ++shared_names_;
    }
    cells_.put(std::to_string(row.line));
    cells_.put(name);
    for (size_t column = 0; column < shape_.columns; ++column) read_cell(row, own, column);
    cells_.put("");
  }

  void finish() {
    if (!graph_.options().text_ids) refuse_totals();
    const bool is_square = rows_ == shape_.columns && shared_names_ == rows_;
    if (!is_square && !shape_.has_row_names && !shape_.column_names.empty())
      throw InputError("the rows of the matrix have no names, and are not as many as its columns");
    if (!is_square && rows_name_columns())
      throw InputError("the columns of the matrix have no names, and are not as many as its rows");
    if (is_square) {
      graph_.describe(symmetry_.holds() ? "symmetric" : "from each row to its columns");
      graph_.declare_vertices(rows_);
      // A triangle may be half of a symmetric matrix.
      add_edges(symmetry_.holds()         ? Direction::kUndirected
                : symmetry_.is_triangle() ? Direction::kUnstated
                                          : Direction::kDirected,
                /*halves=*/symmetry_.holds());
    } else if (shared_names_ > 0 && !std::ranges::all_of(names_, is_number)) {
      graph_.warn("the matrix is not square, and a row and a column of one name became one vertex");
      add_edges(Direction::kDirected, /*halves=*/false);
    } else {
      graph_.describe("rows and columns are two kinds of vertex");
      graph_.declare_vertices(rows_ + shape_.columns);
      if (shared_names_ > 0) {
        prefixes_ = {"L", "R"};
        graph_.describe(R"(their ids start with "L" and "R")");
      }
      add_edges(Direction::kUndirected, /*halves=*/false);
    }
    if (shape_.column_names.empty() && !shape_.has_row_names)
      graph_.describe("vertices numbered from 1");
  }

 private:
  bool rows_name_columns() const { return shape_.has_row_names && shape_.column_names.empty(); }

  void refuse_totals() const {
    const std::string last_column = names_.empty() ? "" : names_.back();
    for (const std::string& name : {last_row_name_, last_column}) {
      // pandas calls both margins All.
      if (!names_totals(name) && !(name == "All" && last_column == last_row_name_)) continue;
      throw InputError(
          "the matrix ends in " + excerpt(name) +
          ", which looks like totals; remove it, or pass --text-ids to keep every id as written");
    }
  }

  size_t place_of(const std::string& name) const {
    const auto found = places_.find(name);
    return found == places_.end() ? shape_.columns : found->second;
  }

  void read_cell(const Record& row, size_t own, size_t column) {
    const std::string& cell = row.fields[shape_.first_cell + column];
    const std::optional<double> value = parse_cell(cell);
    if (!value)
      throw InputError(row.line, "the matrix's cell " + excerpt(cell) + " is not a number");
    if (*value == 0) return;
    has_weights_ |= *value != 1;
    symmetry_.see(own, column, *value);
    cells_.put(std::to_string(column));
    cells_.put(is_letter(cell[0]) ? "1" : cell);
  }

  void add_edges(Direction direction, bool halves) {
    const bool gives_weights = has_weights_ || !graph_.options().cost_column.empty();
    for (std::string line, name, place, weight; cells_.take(line) && cells_.take(name);) {
      const size_t own = place_of(name);
      while (cells_.take(place) && !place.empty() && cells_.take(weight)) {
        const size_t column = std::stoull(place);
        if (halves && column < own) continue;
        if (gives_weights) graph_.add_attribute("weight", weight);
        graph_.add_edge(std::stoull(line), name.empty() ? "" : prefixes_[0] + name,
                        prefixes_[1] + names_[column], direction);
      }
    }
  }

  MatrixShape shape_;
  Collector& graph_;
  std::vector<std::string> names_;
  std::map<std::string, size_t> places_;
  std::vector<bool> has_row_;
  std::array<std::string, 2> prefixes_;
  std::string last_row_name_;
  size_t rows_ = 0;
  size_t shared_names_ = 0;
  bool has_weights_ = false;
  Symmetry symmetry_;
  Spool cells_;
};

}  // namespace

void parse_matrix(LineReader& lines, Collector& graph) {
  const Sample sample = take_sample(lines, graph.options());
  Matrix matrix(find_matrix_shape(sample, graph.options().header), graph);
  RecordReader records([&](Line& line) { return lines.next(line); }, sample.dialect);
  for (Record row; records.next(row);) matrix.read(row);
  matrix.finish();
}

}  // namespace apsp2::client
