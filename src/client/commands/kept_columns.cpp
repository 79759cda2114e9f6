#include "client/commands/kept_columns.h"

#include <set>

#include "client/text/text.h"

namespace apsp2::client {
namespace {

// It holds no quote, and leaves room for a number in PostgreSQL's 63 bytes.
std::string plain_name(const std::string& written) {
  constexpr size_t kLongest = 56;
  std::string spaced = lowercase(written);
  for (char& c : spaced) {
    if (is_ascii(c) && !is_letter(c) && !is_digit(c)) c = ' ';
  }
  std::string name;
  for (const std::string& word : split(spaced)) name.append(name.empty() ? "" : "_").append(word);
  if (name.empty() || is_digit(name[0])) name.insert(0, "column_");
  name.resize(std::min(name.size(), kLongest));
  while (!is_utf8(name)) name.pop_back();
  return name;
}

}  // namespace

Strings kept_column_names(const Contents& contents) {
  std::set<std::string> taken = {"source", "target", "tableoid", "ctid",
                                 "xmin",   "xmax",   "cmin",     "cmax"};
  if (contents.has_cost) taken.insert("cost");
  if (contents.has_reverse_cost) taken.insert("reverse_cost");
  if (contents.has_id) taken.insert("id");
  Strings names;
  for (const std::string& written : contents.kept) {
    const std::string plain = plain_name(written);
    std::string name = plain;
    for (int number = 2; !taken.insert(name).second; ++number)
      name = plain + "_" + std::to_string(number);
    names.push_back('"' + name + '"');
  }
  return names;
}

std::string type_kept_columns(Database& database, const std::string& table, const EdgeList& edges) {
  const Strings names = kept_column_names(edges.contents());
  std::string changes;
  std::string chosen;
  for (size_t i = 0; i < names.size(); ++i) {
    const KeptType& type = edges.kept_types_so_far()[i];
    chosen += (i == 0 ? "; kept " : ", ") + printable(names[i]) + " as " + type.name();
    if (type.name() == "text") continue;
    changes += (changes.empty() ? " ALTER " : ", ALTER ") + names[i] + " TYPE " + type.name() +
               " USING " + type.conversion(names[i]);
  }
  if (!changes.empty()) database.query("ALTER TABLE " + table + changes);
  return chosen;
}

}  // namespace apsp2::client
