#include "client/input/formats/json_item.h"

#include <algorithm>

#include "client/input/bytes/input_error.h"
#include "client/input/bytes/limits.h"
#include "client/text/text.h"

namespace apsp2::client {

void JsonItem::start(std::uint64_t line) {
  line_ = line;
  fields_.clear();
  bytes_ = 0;
  has_data_ = false;
}

void JsonItem::add(const JsonValue& value) {
  const std::string_view prefix = prefixes_.empty() ? std::string_view() : prefixes_.back();
  bytes_ += prefix.size() + value.key.size() + value.text.size() + 2;
  if (bytes_ > kMaxJsonBytes || fields_.size() > kMaxFields)
    throw InputError(line_, "a vertex or edge is larger than the limit of 16 MiB or 16,384 fields");
  if (!closers_.empty()) return add_to_array(value);
  std::string key = std::string(prefix).append(value.key);
  if (value.kind == JsonKind::kObject) {
    has_data_ |= key == "data";
    const bool is_own = is_one_of(key, {"data", "attributes", "properties", "metadata"});
    prefixes_.push_back(is_own ? "" : key.append("."));
  } else if (value.kind == JsonKind::kArray) {
    fields_.push_back(
        {.key = std::move(key), .text = "[", .is_array = true, .is_nested = !prefixes_.empty()});
    closers_ = "]";
  } else {
    fields_.push_back({.key = std::move(key),
                       .text = value.text,
                       .is_number = value.kind == JsonKind::kNumber,
                       .is_nested = !prefixes_.empty()});
  }
}

void JsonItem::add_to_array(const JsonValue& value) {
  std::string& text = fields_.back().text;
  if (text.back() != '[' && text.back() != '{') text += ',';
  if (closers_.back() == '}') text.append(json_quoted(value.key)) += ':';
  if (value.has_members()) {
    text += value.kind == JsonKind::kArray ? '[' : '{';
    closers_ += value.kind == JsonKind::kArray ? ']' : '}';
  } else if (value.kind == JsonKind::kString) {
    text += json_quoted(value.text);
  } else {
    text += value.kind == JsonKind::kNull ? "null" : value.text;
  }
}

bool JsonItem::close_member() {
  if (!closers_.empty()) {
    fields_.back().text += closers_.back();
    closers_.pop_back();
    return true;
  }
  if (prefixes_.empty()) return false;
  prefixes_.pop_back();
  return true;
}

void JsonItem::end() {
  const auto is_nested = [](const Field& field) { return field.is_nested; };
  if (!std::ranges::is_partitioned(fields_, is_nested))
    std::stable_partition(fields_.begin(), fields_.end(), is_nested);
}

std::vector<std::string> JsonItem::keys() const {
  std::vector<std::string> keys;
  keys.reserve(fields_.size());
  for (const Field& field : fields_) keys.push_back(field.key);
  return keys;
}

const JsonItem::Field* JsonItem::find(std::string_view key) const {
  const auto found = std::ranges::find(fields_.rbegin(), fields_.rend(), key, &Field::key);
  return found == fields_.rend() ? nullptr : &*found;
}

std::string JsonItem::text_of(std::initializer_list<std::string_view> keys) const {
  for (const std::string_view key : keys) {
    if (const Field* field = find(key); field != nullptr && !field->text.empty())
      return field->text;
  }
  return "";
}

}  // namespace apsp2::client
