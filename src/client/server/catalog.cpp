#include "client/server/catalog.h"

#include "client/text/text.h"

namespace apsp2::client {
namespace {

std::vector<Strings> split_name(Database& database, const std::string& typed) {
  database.query("SAVEPOINT parsing");
  try {
    auto identifiers = database.query("SELECT quote_ident(unnest(parse_ident($1)))", {typed});
    database.query("RELEASE parsing");
    return identifiers;
  } catch (const ServerError& error) {
    constexpr std::string_view kInvalidParameterValue = "22023";
    if (error.sqlstate != kInvalidParameterValue) throw;
    database.query("ROLLBACK TO parsing");
    database.query("RELEASE parsing");
    return database.query("SELECT quote_ident($1)", {typed});
  }
}

bool has_function(Database& database, const std::string& signature) {
  return !database.value("SELECT to_regprocedure($1)", {signature}).empty();
}

std::runtime_error needs_version(const std::string& for_what, const char* version) {
  return std::runtime_error(
      for_what + " needs version " + version +
      " of the extension; install that, and run ALTER EXTENSION apsp2 UPDATE");
}

}  // namespace

std::string sql_name(Database& database, const std::string& typed, bool qualified) {
  if (typed.empty()) throw std::runtime_error("a table's name cannot be empty");
  const std::vector<Strings> identifiers = split_name(database, typed);
  std::string name = qualified && identifiers.size() == 1
                         ? database.value("SELECT quote_ident(current_schema())")
                         : "";
  for (const Strings& identifier : identifiers) name += (name.empty() ? "" : ".") + identifier[0];
  return name;
}

std::string extension_prefix(Database& database) {
  const std::string schema =
      database.value("SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'apsp2'");
  if (!schema.empty()) return schema + ".";
  throw std::runtime_error("database " + excerpt(database.value("SELECT current_database()")) +
                           " lacks the extension; run CREATE EXTENSION apsp2 in it");
}

bool knows_costs(Database& database, const std::string& prefix) {
  return has_function(database, prefix + "apsp2_arguments(regclass)");
}

void require_costs(Database& database, const std::string& prefix, const std::string& for_what) {
  if (!knows_costs(database, prefix)) throw needs_version(for_what, "1.1.0");
}

void require_planning(Database& database, const std::string& prefix, const std::string& for_what) {
  if (!has_function(database, prefix + "apsp2_edges(regclass, anyelement)"))
    throw needs_version(for_what, "1.2.0");
}

Result::Result(Database& database, const std::string& typed) : prefix(extension_prefix(database)) {
  const std::string results = prefix + "apsp2_results";
  name = database.value("SELECT result FROM " + results + " WHERE result = to_regclass($1)",
                        {sql_name(database, typed)});
  if (!name.empty()) {
    if (!knows_costs(database, prefix)) return;
    const std::string from = " FROM " + call("apsp2_arguments");
    is_directed = database.value("SELECT directed" + from, {name}) == "t";
    has_costs = !database.value("SELECT cost_column" + from, {name}).empty();
    return;
  }
  const std::string known =
      database.value("SELECT string_agg(result::text, ', ') FROM (SELECT result FROM " + results +
                     " ORDER BY computed_at DESC LIMIT 5) AS latest");
  throw std::runtime_error(
      excerpt(typed) + " is not an apsp2 result; " +
      (known.empty() ? "make one with apsp2 compute" : "the latest are " + known));
}

std::string Result::call(const std::string& function, const std::string& further_arguments) const {
  return prefix + function + "($1::regclass" + further_arguments + ")";
}

}  // namespace apsp2::client
