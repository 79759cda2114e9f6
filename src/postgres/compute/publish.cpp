#include "postgres/compute/publish.h"

#include "postgres/bridge/locks.h"
#include "postgres/bridge/statements.h"
#include "postgres/compute/replacement.h"
#include "postgres/follow/capture.h"
#include "postgres/reading/open_result.h"
#include "postgres/store/grants.h"
#include "postgres/store/view.h"

namespace apsp2::pg {
namespace {

// Dropping the trigger of a result that follows its edges locks those too.
void lock_for_dropping(Oid result, const Tables& tables) {
  std::optional<CaptureLink> link;
  if (tables[kChangeTable] != InvalidOid)
    link = CaptureLink::from(link_arguments(tables[kChangeTable], kChangeTable));
  const Oid edges = link ? link->find_table() : InvalidOid;
  if (edges == InvalidOid || !call(owns_relation, edges)) return lock_after_readers(result, tables);
  lock_together(result, tables, with_descendants(edges), AccessExclusiveLock);
}

void drop_relation(Oid result) {
  const bool is_view = relation_facts(result).kind == RELKIND_VIEW;
  execute_unwatched((is_view ? "DROP VIEW " : "DROP TABLE ") + sql_name(result));
}

void drop_for_new_columns(Oid result) {
  const std::string name = in_quotes(relation_facts(result).name);
  if (relation_facts(result).kind == RELKIND_RELATION && indexes_of(result).size() > 1) {
    notice("the further indexes of " + name + " go with its old columns");
  }
  try {
    drop_relation(result);
  } catch (const PendingError&) {
    if (geterrcode() != ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST) throw;
    // The error is amended in place: it may have left work that only an abort can undo.
    errmsg_internal("cannot change the columns or the storage of %s", name.c_str());
    errhint(
        "Drop the objects that depend on it, or call apsp2_compute with another name as result.");
    throw;
  }
}

}  // namespace

Oid publish(const Destination& destination, const Tables& tables, const ResultShape& shape,
            const Definition& definition, const std::optional<FollowedRows>& followed) {
  const bool as_rows = definition.options.stores_rows();
  const Oid old_result = destination.old_result();
  const bool replaces = old_result != InvalidOid;
  const Tables old_tables = find_all_tables(old_result);
  // To start following, it is locked already.
  if (!followed) lock_for_dropping(old_result, old_tables);
  if (!replaces) destination.require_free_name();
  const bool stays =
      replaces && can_stay(old_result, {shape.id_type, distance_type(shape.kind).oid}, as_rows);
  const Grants grants(old_result);
  const char* comment = call(GetComment, old_result, RelationRelationId, 0);
  const InTablespaceOf in_place(old_result);
  if (replaces && !stays) drop_for_new_columns(old_result);

  const std::string name = sql_name(destination.schema(), destination.name());
  if (!as_rows) {
    define_view(destination.schema(), destination.name(), tables, shape);
  } else if (stays) {
    const AsRole as_owner(destination.owner());
    execute("TRUNCATE ONLY " + name);
  } else {
    RowTable::create(name, shape);
  }
  const Oid result = relation_named(destination.schema(), destination.name());
  set_owner(result, destination.owner());
  if (as_rows) RowTable::add_indexes(result, shape);
  if (replaces && !stays) {
    grants.apply_to(result);
    call(CreateComments, result, RelationRelationId, 0, comment);
  }

  for (const TableRole role : kTableRoles) {
    if (tables[role] != InvalidOid) Grants(old_tables[role]).apply_to(tables[role]);
  }
  drop_tables(old_tables);
  link_table(result, tables[kRunTable], kRunTable, definition.link_arguments());
  for (const TableRole role : {kVertexTable, kBlockTable})
    link_table(result, tables[role], role, {});
  if (followed) {
    const CaptureLink link = CaptureLink::of(*followed);
    link_table(result, tables[kChangeTable], kChangeTable, link.arguments());
    install_capture(link);
  }
  if (old_tables[kChangeTable] != InvalidOid || followed) drop_unused_captures();
  settle_tables(result, tables);
  return result;
}

void drop_result(Oid result) {
  if (!call(owns_relation, result)) {
    require_all_tables(result);
    require_ownership(result);
  }
  lock_relation(result, ShareUpdateExclusiveLock);
  const Tables tables = require_all_tables(result);
  require_not_being_read(result, "drop");
  lock_for_dropping(result, tables);
  drop_relation(result);
  drop_tables(tables);
  if (tables[kChangeTable] != InvalidOid) drop_unused_captures();
}

}  // namespace apsp2::pg
