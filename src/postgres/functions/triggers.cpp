// The triggers that keep a result's tables with it through DROP and ALTER.
#include "postgres/store/tables.h"

namespace apsp2::pg {
namespace {

void require_event_trigger(FunctionCallInfo fcinfo) {
  if (CALLED_AS_EVENT_TRIGGER(fcinfo)) return;
  throw Error{ERRCODE_E_R_I_E_EVENT_TRIGGER_PROTOCOL_VIOLATED, "not called as an event trigger",
              "Only PostgreSQL calls this function.", "To drop a result, call apsp2_drop."};
}

bool changes_owner(FunctionCallInfo fcinfo) {
  const Node* statement = reinterpret_cast<EventTriggerData*>(fcinfo->context)->parsetree;
  if (!IsA(statement, AlterTableStmt)) return false;
  const List* commands = reinterpret_cast<const AlterTableStmt*>(statement)->cmds;
  for (int i = 0; i < list_length(commands); ++i) {
    if (static_cast<AlterTableCmd*>(list_nth(commands, i))->subtype == AT_ChangeOwner) return true;
  }
  return false;
}

void drop_if_stranded(const std::string& schema_name, const std::string& name, TableRole role) {
  const Oid schema = call(LookupNamespaceNoError, schema_name.c_str());
  const Oid table = schema == InvalidOid ? InvalidOid : relation_named(schema, name);
  if (table == InvalidOid || !looks_like(table, role)) return;
  if (call(owns_relation, table) || call(owns_schema, schema)) return drop_tables({table});
  notice("the table " + sql_name(table) + " of a dropped apsp2 result is left behind",
         "It belongs to another role.", "Its owner can drop it.");
}

}  // namespace

APSP2_FUNCTION(apsp2_link) {
  return PointerGetDatum(nullptr);
}

// A link goes with its result. One that was dropped by name, as by pg_restore --clean, does not
// count.
APSP2_FUNCTION(apsp2_after_drop) {
  require_event_trigger(fcinfo);
  if (is_executing()) PG_RETURN_VOID();
  const TextRows triggers = execute(
      "SELECT address_names[1], address_names[2], address_names[3]"
      " FROM pg_event_trigger_dropped_objects() WHERE object_type = 'trigger' AND NOT original"
      " AND EXISTS (SELECT FROM pg_event_trigger_dropped_objects()"
      " WHERE object_type IN ('view', 'table'))");
  for (const std::vector<std::string>& trigger : triggers) {
    if (const auto role = role_of_link(trigger[2])) drop_if_stranded(trigger[0], trigger[1], *role);
  }
  PG_RETURN_VOID();
}

APSP2_FUNCTION(apsp2_after_alter) {
  require_event_trigger(fcinfo);
  if (is_executing()) PG_RETURN_VOID();
  const TextRows altered = execute(
      "SELECT DISTINCT objid FROM pg_event_trigger_ddl_commands()"
      " WHERE classid = 'pg_class'::regclass");
  for (const std::vector<std::string>& row : altered) {
    const Oid relation = std::stoul(row[0]);
    const Tables tables = find_tables(relation, changes_owner(fcinfo));
    if (is_result(tables)) settle_tables(relation, tables);
  }
  PG_RETURN_VOID();
}

}  // namespace apsp2::pg
