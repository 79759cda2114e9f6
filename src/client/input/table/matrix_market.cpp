#include "client/input/table/matrix_market.h"

#include <algorithm>
#include <sstream>

#include "client/input/bytes/input_error.h"
#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

bool is_size(const std::vector<std::string>& words) {
  return words.size() == 3 && std::all_of(words.begin(), words.end(), as_count);
}

bool is_square_size(const std::vector<std::string>& words) {
  return is_size(words) && words[0] == words[1];
}

// "1 1 5" is an entry, not a size, if the next row lies outside it.
bool starts_with_size(LineReader& lines) {
  const std::vector<std::string> first = split(lines.peek()->text);
  if (!is_square_size(first)) return false;
  const Line* next = lines.peek(1);
  const std::vector<std::string> entry = split(next != nullptr ? next->text : "");
  return entry.size() < 2 || std::max(as_count(entry[0]), as_count(entry[1])) <= as_count(first[0]);
}

// Some collections comment the size line out, so that the file also reads as a plain edge list.
Record take_size_line(LineReader& lines) {
  std::optional<Record> commented;
  Line line;
  while (const Line* next = lines.peek()) {
    const std::string_view text = trim(next->text);
    if (!text.empty() && !Dialect().is_comment(text)) {
      if (commented && !starts_with_size(lines)) return *commented;
      lines.next(line);
      return {line.number, split(line.text)};
    }
    if (auto words = split(text, " \t%#"); is_size(words)) commented = {next->number, words};
    lines.next(line);
  }
  throw InputError("the Matrix Market file has no size line");
}

}  // namespace

std::optional<MatrixMarket> MatrixMarket::read_preamble(LineReader& lines) {
  const Line* first = lines.peek();
  if (first == nullptr) return std::nullopt;
  std::istringstream words(lowercase(first->text));
  std::string banner, object, format, field, symmetry;
  words >> banner >> object >> format >> field >> symmetry;
  // Some collections write the banner with one percent sign.
  if (!is_one_of(banner, {"%%matrixmarket", "%matrixmarket"})) return std::nullopt;
  if (object != "matrix" || format != "coordinate") {
    throw InputError(first->number,
                     "only the \"matrix coordinate\" form of Matrix Market lists edges");
  }

  MatrixMarket matrix;
  matrix.width_ = field == "pattern" ? 2 : field == "complex" ? 4 : 3;
  matrix.is_skew_ = symmetry == "skew-symmetric" && matrix.width_ == 3;
  if (symmetry == "general" || matrix.is_skew_) matrix.direction_ = Direction::kDirected;
  const Record size = take_size_line(lines);
  if (!is_size(size.fields)) {
    throw InputError(size.line, "expected the matrix's rows, columns and number of entries");
  }
  if (size.fields[0] != size.fields[1] && symmetry != "general") {
    throw InputError(size.line, "the matrix is " + size.fields[0] + " by " + size.fields[1] +
                                    ", so it cannot be symmetric");
  }
  matrix.size_line_ = size.line;
  matrix.sizes_ = {std::stoll(size.fields[0]), std::stoll(size.fields[1])};
  if (matrix.has_two_sides()) matrix.direction_ = Direction::kUndirected;
  matrix.entries_ = std::stoull(size.fields[2]);
  return matrix;
}

Structure MatrixMarket::structure() const {
  Structure structure;
  structure.dialect.delimiter = kSpaces;
  structure.width = width_;
  if (width_ == 3) structure.names = {"row", "column", "value"};
  // Without its signs it would pass for a symmetric matrix.
  if (is_skew_) structure.cost = 2;
  return structure;
}

void MatrixMarket::check_index(std::uint64_t line, size_t side, const std::string& index) const {
  if (is_plain_integer(index) && std::stoll(index) >= 1 && std::stoll(index) <= sizes_[side])
    return;
  throw InputError(line,
                   excerpt(index) + " is not an index from 1 to " + std::to_string(sizes_[side]));
}

void MatrixMarket::check_entry_count(std::uint64_t found) const {
  if (found == entries_) return;
  throw InputError(size_line_, "the matrix declares " + std::to_string(entries_) +
                                   " entries but has " + std::to_string(found));
}

}  // namespace apsp2::client
