// Turns the names that a user types into SQL that is safe to splice.
#pragma once

#include <string>

#include "client/server/database.h"

namespace apsp2::client {

// What SQL accepts as a name (edges, graphs."My Edges") means what it does there. Anything else is
// taken whole as one name. The name comes back quoted, and `qualified` adds the schema in which
// CREATE would put it.
std::string sql_name(Database& database, const std::string& typed, bool qualified = false);

// The extension's schema, quoted and followed by a dot.
std::string extension_prefix(Database& database);

// Whether the extension is 1.1.0 or later. `require` explains the upgrade if it is not.
bool knows_costs(Database& database, const std::string& prefix);
void require_costs(Database& database, const std::string& prefix, const std::string& for_what);
// The same for 1.2.0.
void require_planning(Database& database, const std::string& prefix, const std::string& for_what);

// A stored result.
struct Result {
  Result(Database& database, const std::string& typed);

  // "schema.function($1::regclass...)", for a query whose first parameter is `name`.
  std::string call(const std::string& function, const std::string& further_arguments = "") const;

  std::string prefix;
  std::string name;
  bool is_directed = false;
  bool has_costs = false;
};

}  // namespace apsp2::client
