// What ALTER EXTENSION apsp2 UPDATE does for a result of release 1.0.0: it gets the comments, the
// lasting definition and the guard that a new one has. Its rows and bytes stay as they are.
#include "postgres/bridge/scopes.h"
#include "postgres/bridge/statements.h"
#include "postgres/reading/open_result.h"
#include "postgres/store/view.h"

namespace apsp2::pg {

APSP2_FUNCTION(apsp2_update_result) {
  const Oid result = PG_GETARG_OID(0);
  require_ownership(result);
  if (!lock_relation(result, AccessExclusiveLock)) PG_RETURN_VOID();
  const Tables tables = require_tables(result);
  const RunRecord run = RunRecord::read(tables[kRunTable]);
  // A result is its owner's, and no member of the extension.
  const Override outside(creating_extension, false);
  settle_tables(result, tables);
  if (!Definition::from_link(tables[kRunTable])) {
    execute(sentence("DROP TRIGGER ", kLinkNames[kRunTable], " ON ", sql_name(tables[kRunTable])));
    link_table(result, tables[kRunTable], kRunTable, run.link_arguments());
  }
  if (relation_facts(result).kind == RELKIND_VIEW) guard_view(result, tables);
  PG_RETURN_VOID();
}

}  // namespace apsp2::pg
