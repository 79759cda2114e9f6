// Splits the first rows at each usual delimiter in turn, and keeps the one under which most rows
// start with two integers or, failing that, have the same number of fields.
#include "client/input/table/sample.h"

#include <algorithm>
#include <map>
#include <utility>

#include "client/input/bytes/input_error.h"
#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

constexpr size_t kSampleRows = 500;
constexpr size_t kSampleBytes = 4 * kMaxLineBytes;
constexpr size_t kSampleFields = 8 * kMaxFields;

size_t count_sample_lines(LineReader& lines, const Dialect& dialect) {
  size_t count = 0;
  for (size_t rows = 0, bytes = 0; rows < kSampleRows && bytes < kSampleBytes; ++count) {
    const Line* line = lines.peek(count);
    if (line == nullptr) break;
    bytes += sizeof(Line) + line->text.size();
    if (!trim(line->text).empty() && !dialect.is_comment(line->text)) ++rows;
  }
  return count;
}

void find_usual_width(Sample& sample) {
  std::map<size_t, size_t> rows_by_width;
  for (const Record& row : sample.rows) {
    if (row.fields.size() < 2 || ++rows_by_width[row.fields.size()] <= sample.usual_rows) continue;
    sample.usual_width = row.fields.size();
    ++sample.usual_rows;
  }
}

Sample split_sample(LineReader& lines, size_t count, const Dialect& dialect) {
  Sample sample;
  sample.dialect = dialect;
  size_t used = 0;
  RecordReader records(
      [&](Line& line) {
        if (used == count) return false;
        line = *lines.peek(used++);
        return true;
      },
      dialect);
  for (size_t fields = 0; fields < kSampleFields;) {
    Record record;
    try {
      if (!records.next(record)) break;
    } catch (const InputError&) {
      // This counts against the dialect. If it wins anyway, reading the row reports the fault.
      record.fields = {""};
    }
    if (!record.is_comment) {
      fields += record.fields.size();
      sample.rows.push_back(std::move(record));
    } else if (sample.rows.empty()) {
      sample.leading_comment = std::move(record);
    }
  }
  sample.is_whole_file = used == count && lines.peek(count) == nullptr;
  find_usual_width(sample);
  return sample;
}

size_t rows_led_by_two_integers(const Sample& sample) {
  return std::count_if(sample.rows.begin(), sample.rows.end(), [](const Record& row) {
    int integers = 0;
    for (const std::string& field : row.fields) {
      if (field.empty()) continue;
      if (!is_plain_integer(field)) break;
      ++integers;
    }
    return integers >= 2;
  });
}

// Semicolons usually mean that the commas are decimal ones, but nothing else settles a tie.
void refuse_tie(const Sample& semicolons, const Sample& commas) {
  if (semicolons.usual_rows != commas.usual_rows) return;
  for (const Record& row : semicolons.rows) {
    for (const std::string& field : row.fields) {
      if (row.fields.size() < 2 || field.find(',') == std::string::npos || is_number(field))
        continue;
      throw InputError(
          row.line,
          "both commas and semicolons could separate the fields; choose with --delimiter");
    }
  }
}

Sample best_sample(LineReader& lines, size_t count, Dialect dialect) {
  // In order of preference: text holds spaces more often than commas, and commas than tabs.
  Sample best;
  for (const char delimiter : {'\t', ';', ',', '|', kSpaces}) {
    dialect.delimiter = delimiter;
    Sample other = split_sample(lines, count, dialect);
    // Whole numbers outrank regularity: "1 2 0,5" is not two fields around a comma.
    const auto merit = [](const Sample& sample) {
      return std::pair(rows_led_by_two_integers(sample) * 2 > sample.rows.size(),
                       sample.usual_rows);
    };
    if (delimiter == ',' && best.dialect.delimiter == ';' && merit(other) == merit(best)) {
      refuse_tie(best, other);
    }
    if (best.rows.empty() || merit(other) > merit(best)) best = std::move(other);
  }
  return best;
}

std::optional<char> declared_separator(LineReader& lines) {
  const Line* first = lines.peek();
  if (first == nullptr || first->text.size() != 5 || !lowercase(first->text).starts_with("sep=")) {
    return std::nullopt;
  }
  return first->text.back();
}

}  // namespace

Sample take_sample(LineReader& lines, const ReadOptions& options) {
  Dialect dialect;
  if (options.comment_marks) dialect.comment_marks = *options.comment_marks;
  const std::optional<char> declared = declared_separator(lines);
  if (declared) dialect.separator_line = lines.peek()->number;
  dialect.delimiter = options.delimiter.value_or(declared.value_or(dialect.delimiter));

  const size_t count = count_sample_lines(lines, dialect);
  Sample sample = options.delimiter || declared ? split_sample(lines, count, dialect)
                                                : best_sample(lines, count, dialect);
  if (sample.usual_rows > 0) return sample;

  if (!sample.rows.empty()) {
    const Line& first = *lines.peek(sample.rows[0].line - lines.peek()->number);
    throw InputError(first.number,
                     "cannot find two fields in " + excerpt(first.text) +
                         "; check its quotes, or name the separator with --delimiter");
  }
  if (const Line* beyond = lines.peek(count)) {
    throw InputError(beyond->number, "still no edges; pass over so long a preamble with --skip");
  }
  if (sample.leading_comment) {
    throw InputError(
        sample.leading_comment->line,
        "the file has only comments and no edges; if these are ids, pass --comments none");
  }
  throw InputError("the file has no edges");
}

std::string delimiter_name(char delimiter) {
  static const std::map<char, std::string> kNames = {
      {',', "commas"}, {';', "semicolons"}, {'\t', "tabs"}, {kSpaces, "spaces"}};
  const auto known = kNames.find(delimiter);
  return known != kNames.end() ? known->second : excerpt({&delimiter, 1});
}

}  // namespace apsp2::client
