#pragma once

#include <optional>
#include <string>
#include <vector>

#include "client/input/bytes/line_reader.h"
#include "client/input/table/record_reader.h"
#include "client/input/values/read_options.h"

namespace apsp2::client {

// The first rows of a file, split in one dialect.
struct Sample {
  Dialect dialect;
  std::vector<Record> rows;
  std::optional<Record> leading_comment;  // the last one above the first row
  size_t usual_width = 0;                 // the commonest number of fields past one
  size_t usual_rows = 0;                  // how many rows have it
  bool is_whole_file = false;
};

// Finds the delimiter that makes the most regular table. It consumes nothing, and
// the sample it returns has a row of at least two fields.
Sample take_sample(LineReader& lines, const ReadOptions& options);

std::string delimiter_name(char delimiter);

}  // namespace apsp2::client
