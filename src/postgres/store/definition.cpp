#include "postgres/store/definition.h"

#include <charconv>
#include <map>

#include "postgres/store/links.h"

namespace apsp2::pg {
namespace {

constexpr char kFollows[] = "follows";

OptionalText spelled(const std::string& text) {
  return text;
}

OptionalText spelled(std::integral auto number) {
  return std::to_string(number);
}

OptionalText spelled(double number) {
  return shortest_text(number);
}

template <class T>
OptionalText spelled(const std::optional<T>& value) {
  return value ? spelled(*value) : std::nullopt;
}

bool parse(const std::string& text, std::string& out) {
  out = text;
  return true;
}

bool parse(const std::string& text, bool& out) {
  return parse_bool(text.c_str(), &out);
}

template <class Number>
requires std::is_arithmetic_v<Number>
bool parse(const std::string& text, Number& out) {
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, out);
  return stop == end && error == std::errc();
}

template <class T>
bool parse(const std::string& text, std::optional<T>& out) {
  return parse(text, out.emplace());
}

}  // namespace

std::optional<Definition> Definition::from_link(Oid run_table) {
  if (run_table == InvalidOid) return std::nullopt;
  const std::vector<std::string> words = pg::link_arguments(run_table, kRunTable);
  std::map<std::string, std::string> given;
  for (size_t i = 0; i + 1 < words.size(); i += 2) given[words[i]] = words[i + 1];

  Definition definition;
  definition.follows = given.erase(kFollows) > 0;
  bool is_valid = true;
  for_each_argument(definition, [&](const char* name, auto& member) {
    if (const auto value = given.extract(name)) is_valid &= parse(value.mapped(), member);
  });
  // An argument of a later release could change the meaning of the others.
  if (!is_valid || !given.empty() || definition.options.fault()) return std::nullopt;
  return definition;
}

std::vector<std::string> Definition::link_arguments() const {
  std::vector<std::string> words;
  for_each_argument(*this, [&](const char* name, const auto& member) {
    if (const OptionalText value = spelled(member)) words.insert(words.end(), {name, *value});
  });
  if (follows) words.insert(words.end(), {kFollows, "1"});
  return words;
}

Options Definition::lasting_options() const {
  Options lasting = options;
  if (edge_table) lasting.edges = *edge_table;
  return lasting;
}

bool is_following(Oid run_table) {
  if (run_table == InvalidOid) return false;
  const std::vector<std::string> words = link_arguments(run_table, kRunTable);
  return words.size() >= 2 && words[words.size() - 2] == kFollows;
}

}  // namespace apsp2::pg
