// The trigger on followed edges, and those that keep a result's tables with it through DROP and
// ALTER.
//
// Under the catalog of 1.0.0, apsp2_after_drop and apsp2_after_alter are the event triggers
// themselves. Later catalogs call them only where a result is involved. Anywhere else they fail,
// since PostgreSQL tells what a command did to an event trigger alone.
#include "postgres/bridge/statements.h"
#include "postgres/follow/capture.h"
#include "postgres/store/view.h"

namespace apsp2::pg {

APSP2_FUNCTION(apsp2_link) {
  if (CALLED_AS_TRIGGER(fcinfo)) {
    call(CacheInvalidateRelcache, reinterpret_cast<TriggerData*>(fcinfo->context)->tg_relation);
  }
  return PointerGetDatum(nullptr);
}

APSP2_FUNCTION(apsp2_capture) {
  if (CALLED_AS_TRIGGER(fcinfo)) capture_row(*reinterpret_cast<TriggerData*>(fcinfo->context));
  return PointerGetDatum(nullptr);
}

// A link goes with its result. One that was dropped by name, as by pg_restore --clean, does not
// count.
APSP2_FUNCTION(apsp2_after_drop) {
  if (is_unwatched()) PG_RETURN_VOID();
  for (const std::vector<std::string>& trigger :
       query("SELECT objid FROM pg_event_trigger_dropped_objects()"
             " WHERE classid = 'pg_trigger'::regclass AND NOT original")) {
    const Oid table = find_table_of_dropped(std::stoul(trigger[0]));
    // Writers lock the edges before the table of changes, so this does too.
    if (looks_like(table, kChangeTable)) drop_unused_captures();
    drop_tables({table});
  }
  PG_RETURN_VOID();
}

APSP2_FUNCTION(apsp2_after_alter) {
  if (is_unwatched()) PG_RETURN_VOID();
  for (const std::vector<std::string>& altered :
       query("SELECT DISTINCT objid FROM pg_event_trigger_ddl_commands()"
             " WHERE classid = 'pg_class'::regclass")) {
    const Oid relation = std::stoul(altered[0]);
    const Tables tables = find_tables_of_altered(relation);
    if (is_result(tables)) settle_tables(relation, tables);
  }
  PG_RETURN_VOID();
}

APSP2_FUNCTION(apsp2_follow_link) {
  Oid table = InvalidOid;
  Oid result = InvalidOid;
  scan_catalog(TriggerRelationId, TriggerOidIndexId, {{Anum_pg_trigger_oid, PG_GETARG_OID(0)}},
               [&](HeapTuple row) {
                 table = row_as<FormData_pg_trigger>(row).tgrelid;
                 result = row_as<FormData_pg_trigger>(row).tgconstrrelid;
               });
  const std::optional<RelationFacts> facts = find_relation(result);
  if (!facts || facts->kind != RELKIND_VIEW || !call(owns_relation, result)) PG_RETURN_VOID();
  const Tables tables = find_tables(result);
  if (tables[kVertexTable] == table) guard_view(result, tables);
  PG_RETURN_VOID();
}

}  // namespace apsp2::pg
