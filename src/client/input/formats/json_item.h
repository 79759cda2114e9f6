#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "client/input/formats/json.h"

namespace apsp2::client {

// One JSON object, such as a vertex or an edge, as a flat list of fields. The members of "data" and
// the like count as its own, those of another object get its key in front, as in "source.id", and
// an array is one text, as in "[0,1]". Of two fields with one key the later counts.
class JsonItem {
 public:
  struct Field {
    std::string key;
    std::string text;
    bool is_number = false;
    bool is_array = false;
    bool is_nested = false;
  };

  void start(std::uint64_t line);
  void add(const JsonValue& value);
  // Closes an object or array inside it. False if none is open, so that the item itself ends.
  bool close_member();
  // Puts the nested fields first, so that a "source" in "metadata" cannot hide the edge's end.
  void end();

  std::uint64_t line() const { return line_; }
  bool has_data() const { return has_data_; }
  const std::vector<Field>& fields() const { return fields_; }
  std::vector<std::string> keys() const;

  // Null if there is none.
  const Field* find(std::string_view key) const;
  // Of the first of these keys that has one.
  std::string text_of(std::initializer_list<std::string_view> keys) const;

 private:
  void add_to_array(const JsonValue& value);

  std::uint64_t line_ = 0;
  std::vector<Field> fields_;
  std::vector<std::string> prefixes_;
  std::string closers_;  // of the open array, and of all that is open inside it
  size_t bytes_ = 0;
  bool has_data_ = false;
};

}  // namespace apsp2::client
