// Where an adjacency matrix has its names and its cells, and whether a table is such a matrix.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "client/input/table/sample.h"

namespace apsp2::client {

struct MatrixShape {
  std::uint64_t first_line = 0;  // of the cells
  size_t first_cell = 0;         // among a row's fields
  size_t columns = 0;
  bool has_row_names = false;               // just before the cells
  std::vector<std::string> column_names{};  // empty without a header

  bool fits(const Record& row) const { return row.has_width(first_cell + columns); }
};

// 0 for a cell that is no edge, and nothing for one that is no number.
std::optional<double> parse_cell(std::string_view cell);

MatrixShape find_matrix_shape(const Sample& sample, std::optional<bool> has_header);

// Consumes nothing.
bool starts_as_matrix(LineReader& lines, const ReadOptions& options);

}  // namespace apsp2::client
