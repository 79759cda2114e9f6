#include "client/input/formats/json.h"

#include <iterator>
#include <nlohmann/json.hpp>

#include "client/input/bytes/input_error.h"
#include "client/input/bytes/limits.h"
#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

// The text as the parser gets it: its lines counted, and Python's bare words put in quotes.
class Source {
 public:
  explicit Source(ByteStream text) : stream_(std::move(text)) {}

  bool at_end() { return word_.empty() && !has_byte(); }
  std::uint64_t line() const { return line_; }

  // The parser holds all that it has read since its last string or number.
  void release() { held_bytes_ = 0; }

  char take() {
    if (++held_bytes_ > kMaxJsonBytes)
      throw InputError(line_, "a JSON value is longer than the limit of 16 MiB");
    if (word_.empty()) {
      const char c = take_byte();
      if (in_string_ || (c != 'N' && c != 'I' && c != '-')) {
        if (c == '"' && !is_escaped_) in_string_ = !in_string_;
        is_escaped_ = in_string_ && !is_escaped_ && c == '\\';
        // The parser would take it for the end.
        if (c == '\0') throw InputError(line_, "the JSON holds a NUL byte");
        return c;
      }
      read_word(c);
    }
    const char c = word_[0];
    word_.erase(0, 1);
    return c;
  }

  void skip_lines(std::uint64_t count) {
    while (line_ <= count && has_byte()) take_byte();
  }

  void skip_space() {
    while (has_byte() && kWhiteSpace.find(chunk_[position_]) != std::string_view::npos) take_byte();
  }

 private:
  bool has_byte() {
    if (position_ < chunk_.size()) return true;
    chunk_ = stream_.next();
    position_ = 0;
    return !chunk_.empty();
  }

  char take_byte() {
    line_ += chunk_[position_] == '\n' ? 1 : 0;
    return chunk_[position_++];
  }

  void read_word(char first) {
    constexpr size_t kLongestWord = 10;
    word_.assign(1, first);
    while (word_.size() < kLongestWord && has_byte() && is_letter(chunk_[position_]))
      word_ += take_byte();
    if (is_one_of(word_, {"NaN", "Infinity", "-Infinity"})) word_ = '"' + word_ + '"';
  }

  ByteStream stream_;
  std::string chunk_;
  size_t position_ = 0;
  std::uint64_t line_ = 1;
  size_t held_bytes_ = 0;
  bool in_string_ = false;
  bool is_escaped_ = false;
  std::string word_;
};

// The parser reads each place once, so reading is what moves on.
struct SourceIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  char operator*() const { return source->take(); }
  SourceIterator& operator++() { return *this; }
  bool operator==(const SourceIterator& /*end*/) const { return source->at_end(); }

  Source* source;
};

// What nlohmann's parser calls.
class Events {
 public:
  Events(Source& source, JsonVisitor& visitor) : source_(source), visitor_(visitor) {}

  bool null() { return give(JsonKind::kNull, ""); }
  bool boolean(bool value) { return give(JsonKind::kBoolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return give(JsonKind::kNumber, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) {
    return give(JsonKind::kNumber, std::to_string(value));
  }
  bool number_float(double /*value*/, const std::string& written) {
    return give(JsonKind::kNumber, plain_number(written));
  }
  bool string(const std::string& text) { return give(JsonKind::kString, text); }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(size_t /*members*/) { return open(JsonKind::kObject); }
  bool start_array(size_t /*members*/) { return open(JsonKind::kArray); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(const std::string& name) {
    source_.release();
    key_ = name;
    return true;
  }

  // The library's message starts with its own code and a place within the one value, and may end
  // with a long piece of the file.
  bool parse_error(size_t /*position*/, const std::string& /*token*/, const std::exception& error) {
    std::string_view cause = error.what();
    cause = cause.substr(0, cause.find("; last read"));
    const size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find(' ') + 1);
    constexpr size_t kShown = 100;
    throw InputError(source_.line(), "the JSON is broken: " + printable(cause.substr(0, kShown)));
  }

 private:
  bool give(JsonKind kind, std::string text) {
    if (kind == JsonKind::kString || kind == JsonKind::kNumber) source_.release();
    visitor_.visit({source_.line(), key_, kind, std::move(text)});
    key_.clear();
    return true;
  }

  bool open(JsonKind kind) {
    if (++depth_ > kMaxNesting)
      throw InputError(source_.line(), "the JSON is nested deeper than the limit of 100");
    return give(kind, "");
  }

  bool close() {
    --depth_;
    visitor_.close();
    return true;
  }

  Source& source_;
  JsonVisitor& visitor_;
  std::string key_;
  size_t depth_ = 0;
};

}  // namespace

void parse_json_values(ByteStream text, std::uint64_t skip_lines, JsonVisitor& visitor) {
  Source source(std::move(text));
  Events events(source, visitor);
  source.skip_lines(skip_lines);
  for (source.skip_space(); !source.at_end(); source.skip_space()) {
    nlohmann::json::sax_parse(SourceIterator{&source}, SourceIterator{&source}, &events,
                              nlohmann::json::input_format_t::json, /*strict=*/false);
  }
}

std::string json_quoted(const std::string& text) {
  return nlohmann::json(text).dump();
}

bool starts_as_json(std::string_view start) {
  const std::string_view text = trim(start, kWhiteSpace);
  if (!text.starts_with('{') && !text.starts_with('[')) return false;
  const std::string_view inside = trim(text.substr(1), kWhiteSpace);
  if (inside.starts_with('"') || inside.starts_with('{') || inside.starts_with('[')) return true;
  // One array to a line, but not two ids that are each in brackets.
  const std::string_view line = trim(text.substr(0, text.find_first_of("\r\n")));
  return is_one_of(text, {"[]", "{}"}) ||
         (text[0] == '[' && line.find(']') == line.size() - 1 && line.find(',') != line.npos);
}

}  // namespace apsp2::client
