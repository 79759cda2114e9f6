#include "client/report/html.h"

#include "client/text/text.h"

namespace apsp2::client {

Html::Html(const std::string& text) {
  for (const char c : printable(text)) {
    switch (c) {
      case '&':
        markup_ += "&amp;";
        break;
      case '<':
        markup_ += "&lt;";
        break;
      case '>':
        markup_ += "&gt;";
        break;
      case '"':
        markup_ += "&quot;";
        break;
      default:
        markup_ += c;
    }
  }
}

Html Html::lone(const char* name, Attributes attributes) {
  Html element;
  std::string& markup = element.markup_;
  markup.append("<").append(name);
  for (const auto& [key, value] : attributes) {
    markup.append(" ").append(key).append("=\"").append(Html(value).markup_).append("\"");
  }
  markup.append(">");
  return element;
}

Html Html::element(const char* name, Attributes attributes, const Html& content) {
  Html element = lone(name, attributes);
  element.markup_.append(content.markup_).append("</").append(name).append(">");
  return element;
}

Html& Html::operator+=(const Html& more) {
  markup_ += more.markup_;
  return *this;
}

Html table_row(const char* cell, std::initializer_list<Html> values) {
  Html row;
  for (const Html& value : values) row += tag(cell, value);
  return tag("tr", row);
}

Html term(const std::string& name, const std::string& meaning) {
  return tag("p", {{"class", "meaning"}}, tag("b", name) + " " + meaning);
}

}  // namespace apsp2::client
