// A column or attribute that says of each edge whether it is one-way.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace apsp2::client {

enum class Way { kForward, kBackward, kBoth };

// As --direction-column, this turns the detection of such a column off.
constexpr std::string_view kNoDirectionColumn = "none";

// directed, oneway, is_one_way and the like.
bool names_a_way(std::string_view name);

// A missing value is both ways, as in OpenStreetMap.
std::optional<Way> parse_way(std::string_view value);

// As parse_way, but any other value is an error.
Way require_way(std::uint64_t line, std::string_view value);

// For a column that nobody asked for, where a value that is no direction should not end the load.
class UnclearWays {
 public:
  // As parse_way, but any other value is both ways, and is counted.
  Way read(std::uint64_t line, std::string_view value);
  // Empty if all were clear.
  std::string warning() const;

 private:
  std::uint64_t count_ = 0;
  std::string first_;
};

}  // namespace apsp2::client
