#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace apsp2::client {

// Replaces &#252;, &#xFC;, &uuml; and &amp;. Any other ampersand stays.
std::string expand_entities(std::string_view text);

// Appends nothing and returns false for a number that is no character.
bool append_code(std::uint32_t code, std::string& text);

}  // namespace apsp2::client
