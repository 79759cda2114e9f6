// A column or attribute that says of each edge whether it is one-way.
#pragma once

#include <cstdint>
#include <optional>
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

}  // namespace apsp2::client
