#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

namespace apsp2::client {

// Markup. A string becomes Html only by being escaped, so an id cannot turn into a tag.
class Html {
 public:
  using Attributes = std::initializer_list<std::pair<const char*, std::string>>;

  Html() = default;
  Html(const std::string& text);
  Html(const char* text) : Html(std::string(text)) {}

  static Html element(const char* name, Attributes attributes, const Html& content);

  // An element such as <input>, which has no closing tag.
  static Html lone(const char* name, Attributes attributes);

  Html& operator+=(const Html& more);
  friend Html operator+(Html first, const Html& second) { return std::move(first += second); }

  const std::string& markup() const { return markup_; }

 private:
  std::string markup_;
};

inline Html tag(const char* name, Html::Attributes attributes, const Html& content = {}) {
  return Html::element(name, attributes, content);
}

inline Html tag(const char* name, const Html& content) {
  return Html::element(name, {}, content);
}

// `cell` is "td" or "th".
Html table_row(const char* cell, std::initializer_list<Html> values);

// A sentence in small print that begins with the word that it explains.
Html term(const std::string& name, const std::string& meaning);

}  // namespace apsp2::client
