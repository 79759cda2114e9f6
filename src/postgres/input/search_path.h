// The search_path under which a refresh finds what the first call found, whoever calls it.
#pragma once

#include "postgres/bridge/catalog.h"

namespace apsp2::pg {

// To be stored. It names the role's schema for "$user", which would follow a change of owner, and
// says so if temporary tables came first.
std::string lasting_path(const std::string& path, Oid role, bool reads_temporary_table);

// Unless the path names it, the schema of the caller's temporary tables would be searched first.
std::string with_temporary_last(const std::string& path);

}  // namespace apsp2::pg
