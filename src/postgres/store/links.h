// How a result and its tables find each other.
//
// Each table has a constraint trigger that never fires and names the result in its FROM clause.
// PostgreSQL carries such a reference through renames, dumps and upgrades, so no OID is stored.
#pragma once

#include <array>

#include "postgres/bridge/catalog.h"

namespace apsp2::pg {

enum TableRole : uint8_t { kRunTable, kVertexTable, kBlockTable };
inline constexpr std::array kTableRoles = {kRunTable, kVertexTable, kBlockTable};
inline constexpr std::array kLinkNames = {"apsp2_run", "apsp2_vertices", "apsp2_blocks"};

// By role. A missing table is InvalidOid.
using Tables = std::array<Oid, kTableRoles.size()>;

std::optional<TableRole> role_of_link(const std::string& trigger);

// Only tables of the result's own owner count, unless `any_owner`.
Tables find_tables(Oid result, bool any_owner = false);
bool is_result(const Tables& tables);
// Throws unless the relation is a result.
Tables require_tables(Oid result);
std::vector<Oid> all_results();

void link_tables(Oid result, const Tables& tables);

// One of the extension's functions, as SQL.
std::string extension_function(const std::string& name);
Oid extension_oid();

}  // namespace apsp2::pg
