// JSON through nlohmann's event parser, within limits. No document is ever built.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "client/input/bytes/byte_stream.h"

namespace apsp2::client {

enum class JsonKind { kObject, kArray, kString, kNumber, kBoolean, kNull };

struct JsonValue {
  std::uint64_t line;
  const std::string& key;  // empty in an array and at the top
  JsonKind kind;
  std::string text;  // empty for null, an object and an array

  bool has_members() const { return kind == JsonKind::kObject || kind == JsonKind::kArray; }
};

class JsonVisitor {
 public:
  virtual ~JsonVisitor() = default;

  // The members of an object or array follow it, and then close().
  virtual void visit(const JsonValue& value) = 0;
  virtual void close() = 0;
};

// Reads one value after another, as in JSON Lines. Python's NaN and Infinity come as strings.
void parse_json_values(ByteStream text, std::uint64_t skip_lines, JsonVisitor& visitor);

bool starts_as_json(std::string_view start);

// UTF-8 text as a JSON string.
std::string json_quoted(const std::string& text);

}  // namespace apsp2::client
