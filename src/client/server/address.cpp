#include "client/server/address.h"

#include <libpq-fe.h>

#include <map>
#include <memory>
#include <stdexcept>

namespace apsp2::client {
namespace {

using Settings = std::map<std::string, std::string>;

bool is_connection_string(const std::string& text) {
  return text.starts_with("postgresql://") || text.starts_with("postgres://") ||
         text.find('=') != std::string::npos;
}

// As in psql, the string outranks the separate options.
void merge_connection_string(const std::string& text, Settings& settings) {
  const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> parsed(
      PQconninfoParse(text.c_str(), nullptr), PQconninfoFree);
  // libpq's own message can repeat the string, password and all.
  if (!parsed) throw std::runtime_error("-d is not a valid connection string or URI");
  for (const PQconninfoOption* option = parsed.get(); option->keyword != nullptr; ++option) {
    if (option->val != nullptr) settings[option->keyword] = option->val;
  }
}

}  // namespace

std::string Address::conninfo() const {
  Settings settings = {
      {"host", host}, {"port", port}, {"user", user}, {"fallback_application_name", "apsp2"}};
  if (is_connection_string(database)) {
    merge_connection_string(database, settings);
  } else {
    settings["dbname"] = database;
  }
  if (!password.empty()) settings["password"] = password;
  settings["client_encoding"] = "UTF8";

  std::string text;
  for (const auto& [keyword, value] : settings) {
    if (value.empty()) continue;
    text += keyword + "='";
    for (const char c : value) {
      if (c == '\'' || c == '\\') text += '\\';
      text += c;
    }
    text += "' ";
  }
  return text;
}

}  // namespace apsp2::client
