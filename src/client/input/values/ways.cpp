#include "client/input/values/ways.h"

#include "client/input/bytes/input_error.h"
#include "client/input/values/ids.h"
#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {

bool names_a_way(std::string_view name) {
  std::string plain = lowercase(name);
  std::erase_if(plain, [](char c) { return c == '_' || c == '-' || c == ' '; });
  return is_one_of(plain, {"directed", "isdirected", "oneway", "isoneway", "dirflag"});
}

std::optional<Way> parse_way(std::string_view value) {
  const std::string word = as_plain_integer(value).value_or(lowercase(value));
  if (is_one_of(word, {"1", "true", "t", "yes", "y", "directed", "forward", "ft"}))
    return Way::kForward;
  if (is_one_of(word, {"-1", "reverse", "reversed", "backward", "tf"})) return Way::kBackward;
  if ((is_missing_value(value) && !is_spreadsheet_error(value)) ||
      is_one_of(word, {"", "0", "false", "f", "no", "n", "undirected", "mutual", "both", "unknown",
                       "reversible", "alternating"}))
    return Way::kBoth;
  return std::nullopt;
}

Way require_way(std::uint64_t line, std::string_view value) {
  if (const std::optional<Way> way = parse_way(value)) return *way;
  throw InputError(line, excerpt(value) +
                             " is no direction; write 1 for one way, 0 for both, or -1 for the "
                             "way from target to source");
}

Way UnclearWays::read(std::uint64_t line, std::string_view value) {
  const std::optional<Way> way = parse_way(value);
  if (!way && count_++ == 0) first_ = excerpt(value) + " on line " + std::to_string(line);
  return way.value_or(Way::kBoth);
}

std::string UnclearWays::warning() const {
  if (count_ == 0) return "";
  return "a row whose direction is unclear leads both ways: " + counted(count_, "row", "rows") +
         ", the first with " + first_;
}

}  // namespace apsp2::client
