// How a result and its tables find each other.
//
// Each table has a constraint trigger, its link, that names the result in its FROM clause.
// PostgreSQL carries such a reference through renames, dumps and upgrades, so no OID is stored.
// Anyone with the TRIGGER privilege can make one, so a link counts only with signs that no role but
// the table's owner can give: see `standing` in links.cpp.
#pragma once

#include <array>

#include "postgres/bridge/catalog.h"

namespace apsp2::pg {

// Only a result that follows its edges has the last.
enum TableRole : uint8_t { kRunTable, kVertexTable, kBlockTable, kChangeTable };
inline constexpr std::array kTableRoles = {kRunTable, kVertexTable, kBlockTable, kChangeTable};
inline constexpr std::array kLinkNames = {"apsp2_run", "apsp2_vertices", "apsp2_blocks",
                                          "apsp2_changes"};
// The links of those tables have a function of their own, by which they can be listed quickly.
inline constexpr char kChangeLinkFunction[] = "apsp2_change_link";

// By role. A missing table is InvalidOid.
using Tables = std::array<Oid, kTableRoles.size()>;

// The tables that may be read: those of the result's own owner.
Tables find_tables(Oid result);
// Also those that were given to another role. These may only be dropped, or handed back.
Tables find_all_tables(Oid result);
// As `find_all_tables`, after this transaction has changed the result's name, schema or owner.
Tables find_tables_of_altered(Oid result);
// The table whose link this transaction has dropped along with its result, or InvalidOid.
Oid find_table_of_dropped(Oid link);

bool is_result(const Tables& tables);
// These throw unless the relation is a result.
Tables require_tables(Oid result);
Tables require_all_tables(Oid result);

// The relations that a link names. Some may be no result.
std::vector<Oid> linked_relations();
// Those of the table's link, which are empty if it has none.
Oid linked_relation(Oid table, TableRole role);
std::vector<std::string> link_arguments(Oid table, TableRole role);

void link_table(Oid result, Oid table, TableRole role, const std::vector<std::string>& arguments);

// The suffix for a table or an index whose earlier attempts at a name were taken.
std::string numbered_suffix(const std::string& suffix, int attempt);
std::string table_suffix(TableRole role);
// Whether the table has the telling columns of the role.
bool looks_like(Oid table, TableRole role);

// One of the extension's functions, as SQL.
std::string extension_function(const std::string& name);
Oid extension_oid();
// Visits the rows in pg_trigger of those that call one of the extension's functions.
void for_each_trigger_of(const char* function, const std::function<void(HeapTuple)>& visit);
// InvalidOid under the catalog of a release that lacks it.
Oid trigger_function(const char* name);

}  // namespace apsp2::pg
