// The columns that --keep adds to a table of edges.
#pragma once

#include <string>

#include "client/input/edge_list.h"
#include "client/server/database.h"

namespace apsp2::client {

// Their names, in quotes. "Travel Time" becomes travel_time, and a name that is taken gets a
// number.
Strings kept_column_names(const Contents& contents);

// They are loaded as text, since only the whole file tells their types. Returns what it chose.
std::string type_kept_columns(Database& database, const std::string& table, const EdgeList& edges);

}  // namespace apsp2::client
