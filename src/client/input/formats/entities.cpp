#include "client/input/formats/entities.h"

#include <charconv>
#include <cstdint>
#include <map>

#include "client/text/converter.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

// HTML's names for the characters from U+00A0 to U+00FF.
constexpr std::string_view kLatin1Names =
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn "
    "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave "
    "Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml "
    "ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN "
    "szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave "
    "iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute "
    "ucirc uuml yacute thorn yuml";

bool append_character(std::string_view digits, int base, std::string& text) {
  std::uint32_t code = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, code, base);
  return error == std::errc() && stop == end && append_code(code, text);
}

bool append_entity(std::string_view name, std::string& text) {
  if (name.starts_with("#x") || name.starts_with("#X"))
    return append_character(name.substr(2), 16, text);
  if (name.starts_with('#')) return append_character(name.substr(1), 10, text);
  static const auto kCodes = [] {
    std::map<std::string, std::uint32_t, std::less<>> codes = {
        {"amp", '&'}, {"quot", '"'}, {"lt", '<'}, {"gt", '>'}, {"apos", '\''}};
    std::uint32_t code = 0xA0;
    for (const std::string& latin : split(kLatin1Names)) codes[latin] = code++;
    return codes;
  }();
  const auto found = kCodes.find(name);
  return found != kCodes.end() && append_code(found->second, text);
}

}  // namespace

bool append_code(std::uint32_t code, std::string& text) {
  thread_local Converter converter("UTF-32BE", "UTF-8");
  std::string bytes;
  for (int shift = 24; shift >= 0; shift -= 8) bytes += static_cast<char>(code >> shift);
  std::string_view rest = bytes;
  return converter.convert(rest, text);
}

std::string expand_entities(std::string_view text) {
  constexpr size_t kLongestEntity = 12;
  std::string plain;
  for (size_t i = 0; i < text.size(); ++i) {
    const size_t end = text[i] == '&' ? text.substr(i, kLongestEntity).find(';') : text.npos;
    if (end != text.npos && append_entity(text.substr(i + 1, end - 1), plain)) {
      i += end;
    } else {
      plain += text[i];
    }
  }
  return plain;
}

}  // namespace apsp2::client
