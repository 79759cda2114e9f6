#include "client/input/table/record_reader.h"

#include <algorithm>

#include "client/input/bytes/input_error.h"
#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

// Text pasted from a Markdown page brings these along.
bool is_code_fence(std::string_view line) {
  return line.starts_with("```") && std::all_of(line.begin() + 3, line.end(), is_lower);
}

// Markdown, psql and sqlcmd draw one under the header.
bool is_rule(std::string_view line) {
  return line.find_first_not_of("-+|:,; \t") == std::string_view::npos &&
         line.find("--") != std::string_view::npos;
}

}  // namespace

bool Dialect::is_comment(std::string_view line) const {
  line = trim(line);
  return !line.empty() && comment_marks.find(line[0]) != std::string::npos &&
         !is_spreadsheet_error(line.substr(0, line.find_first_of(",;| \t")));
}

size_t Record::filled() const {
  size_t count = fields.size();
  while (count > 0 && fields[count - 1].empty()) --count;
  return count;
}

bool Record::could_be_title() const {
  const auto first = std::find_if(fields.begin(), fields.end(),
                                  [](const std::string& field) { return !field.empty(); });
  return first != fields.end() && !is_number(*first);
}

bool RecordReader::next(Record& record) {
  record.follows_gap = false;
  while (lines_(line_)) {
    if (line_.number == dialect_.separator_line || is_code_fence(line_.text) || is_rule(line_.text))
      continue;
    record.line = line_.number;
    record.is_comment = dialect_.is_comment(line_.text);
    split(record);
    if (record.filled() > 0) return true;
    record.follows_gap = true;
  }
  return false;
}

void RecordReader::split(Record& record) {
  record.fields.clear();
  rest_ = dialect_.delimiter == kSpaces ? trim(line_.text) : line_.text;
  record_bytes_ = rest_.size();
  while (true) {
    if (record.fields.size() == kMaxFields) {
      if (record.is_comment) return;
      throw InputError(record.line,
                       "the row has more than " + std::to_string(kMaxFields) + " fields");
    }
    std::string& field = record.fields.emplace_back();
    skip_padding();
    if (rest_.starts_with('"') && !record.is_comment) {
      read_quoted(record.line, field);
    } else {
      const auto end =
          std::find_if(rest_.begin(), rest_.end(), [&](char c) { return is_delimiter(c); });
      field = trim({rest_.begin(), end});
      rest_ = {end, rest_.end()};
    }
    if (dialect_.delimiter == kSpaces && trim(rest_).empty()) return;
    if (rest_.empty()) return;
    rest_.remove_prefix(1);
  }
}

void RecordReader::read_quoted(std::uint64_t first_line, std::string& field) {
  rest_.remove_prefix(1);
  while (true) {
    const size_t quote = rest_.find('"');
    field += rest_.substr(0, quote);
    if (quote == std::string_view::npos) {
      if (!lines_(line_)) throw InputError(first_line, "a quote is never closed");
      record_bytes_ += line_.text.size() + 1;
      if (record_bytes_ > kMaxLineBytes) {
        throw InputError(first_line, "a quote is not closed within the limit of 1 MiB");
      }
      field += '\n';
      rest_ = line_.text;
      continue;
    }
    rest_.remove_prefix(quote + 1);
    if (!rest_.starts_with('"')) break;
    field += '"';
    rest_.remove_prefix(1);
  }
  if (dialect_.delimiter != kSpaces) skip_padding();
  if (!rest_.empty() && !is_delimiter(rest_[0])) {
    throw InputError(first_line, excerpt(rest_) +
                                     " follows a closing quote; write a quote inside a "
                                     "quoted field twice");
  }
}

bool RecordReader::is_delimiter(char c) const {
  return c == dialect_.delimiter || (dialect_.delimiter == kSpaces && c == '\t');
}

void RecordReader::skip_padding() {
  const std::string_view padding = dialect_.delimiter == '\t' ? " " : kBlanks;
  rest_.remove_prefix(std::min(rest_.find_first_not_of(padding), rest_.size()));
}

std::vector<std::string> comment_words(const Record& comment, const Dialect& dialect) {
  std::vector<std::string> words = comment.fields;
  words[0].erase(0, words[0].find_first_not_of(dialect.comment_marks + ' '));
  if (words[0].empty()) words.erase(words.begin());
  return words;
}

}  // namespace apsp2::client
