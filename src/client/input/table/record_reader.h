#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "client/input/bytes/line_reader.h"

namespace apsp2::client {

// As a delimiter: any number of spaces and tabs.
constexpr char kSpaces = ' ';

struct Dialect {
  char delimiter = ',';
  std::string comment_marks = "#%";
  std::uint64_t separator_line = 0;  // Excel's "sep=;", which is no row

  bool is_comment(std::string_view line) const;
};

// A row, or a comment split as if it were one.
struct Record {
  std::uint64_t line = 0;
  std::vector<std::string> fields;
  bool is_comment = false;
  bool follows_gap = false;  // an empty row came just before

  // Empty past the row's end.
  std::string_view field(size_t column) const {
    return column < fields.size() ? fields[column] : std::string_view();
  }
  // The number of fields without the empty ones at the end.
  size_t filled() const;
  // It starts with a word.
  bool could_be_title() const;
  bool has_width(size_t width) const { return filled() <= width && width <= fields.size(); }
};

// Splits lines into fields. Quotes work as in CSV, blanks around a field are dropped, and empty
// rows are passed over.
class RecordReader {
 public:
  using LineSource = std::function<bool(Line&)>;

  RecordReader(LineSource lines, Dialect dialect)
      : lines_(std::move(lines)), dialect_(std::move(dialect)) {}

  bool next(Record& record);

 private:
  void split(Record& record);
  void read_quoted(std::uint64_t first_line, std::string& field);
  bool is_delimiter(char c) const;
  void skip_padding();

  LineSource lines_;
  Dialect dialect_;
  Line line_;
  std::string_view rest_;
  size_t record_bytes_ = 0;
};

// The text of a comment, split into fields.
std::vector<std::string> comment_words(const Record& comment, const Dialect& dialect);

}  // namespace apsp2::client
