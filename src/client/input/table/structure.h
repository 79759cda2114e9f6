#pragma once

#include <cstdint>
#include <optional>

#include "client/input/table/columns.h"
#include "client/input/table/sample.h"
#include "client/input/values/read_options.h"

namespace apsp2::client {

// Where the edges are in a file.
struct Structure {
  Dialect dialect;
  size_t width = 2;
  Ends ends = {0, 1};
  std::uint64_t title_line = 0;  // the first line of a title above the table, if there is one
  Record first_row;
  bool has_header = false;
  std::optional<Record> second_header;  // of types or units
  std::vector<Record> first_edges;      // those in the sample
  // The sample could not settle `has_header`. It stands only if the first row's words come up again
  // as ids exactly when that row was taken for an edge.
  bool header_in_doubt = false;
  std::vector<std::string> names;  // from the header or a comment, if there are any
  std::uint64_t names_comment_line = 0;
  bool is_ragged = false;  // whatever follows the ends may split into any number of fields
  std::optional<size_t> cost;
  std::string warning;
};

Structure detect_structure(const Sample& sample, const ReadOptions& options);

}  // namespace apsp2::client
