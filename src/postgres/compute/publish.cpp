#include "postgres/compute/publish.h"

#include "postgres/bridge/locks.h"
#include "postgres/store/grants.h"
#include "postgres/store/open_result.h"
#include "postgres/store/view.h"

namespace apsp2::pg {
namespace {

// Whether the relation can stay, and with it its grants and whatever is built on it.
bool can_stay(Oid result, const IdType& id_type, bool as_rows) {
  if (relation_facts(result).kind != (as_rows ? RELKIND_RELATION : RELKIND_VIEW)) return false;
  for (const AttrNumber column : {1, 2}) {
    if (call(get_atttype, result, column) == InvalidOid) return false;
    IdType present;
    call(get_atttypetypmodcoll, result, column, &present.type, &present.typmod, &present.collation);
    if (present != id_type) return false;
  }
  return true;
}

void drop_relation(Oid result) {
  const bool is_view = relation_facts(result).kind == RELKIND_VIEW;
  execute((is_view ? "DROP VIEW " : "DROP TABLE ") + sql_name(result));
}

void drop_for_new_columns(Oid result) {
  const std::string name = in_quotes(relation_facts(result).name);
  if (call(check_enable_rls, result, InvalidOid, true) != RLS_NONE) {
    throw Error{ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
                "cannot change the id type or the storage of " + name,
                "It has row-level security, which the new relation would lack.",
                "Drop the result first, or give another name as result."};
  }
  try {
    drop_relation(result);
  } catch (const PendingError&) {
    if (geterrcode() != ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST) throw;
    // The error is amended in place: it may have left work that only an abort can undo.
    errmsg_internal("cannot change the id type or the storage of %s", name.c_str());
    errhint("Drop the objects that depend on it, or give another name as result.");
    throw;
  }
}

}  // namespace

Oid publish(const Destination& destination, const Tables& tables, const ResultShape& shape,
            bool as_rows) {
  const Oid old_result = destination.old_result();
  const bool replaces = old_result != InvalidOid;
  const Tables old_tables = find_tables(old_result);
  lock_after_readers(old_result, old_tables);
  if (!replaces) destination.require_free_name();
  const Oid owner = replaces ? relation_facts(old_result).owner : GetUserId();
  const bool stays = replaces && can_stay(old_result, shape.id_type, as_rows);
  const Grants grants(old_result);
  if (replaces && !stays) drop_for_new_columns(old_result);

  const std::string name = sql_name(destination.schema(), destination.name());
  if (!as_rows) {
    define_view(destination.schema(), destination.name(), tables, shape);
  } else if (stays) {
    execute("TRUNCATE ONLY " + name);
  } else {
    RowTable::create(name, shape.id_type);
  }
  const Oid result = relation_named(destination.schema(), destination.name());
  set_owner(result, owner);
  if (replaces && !stays) grants.apply_to(result);

  for (const TableRole role : kTableRoles) Grants(old_tables[role]).apply_to(tables[role]);
  drop_tables(old_tables);
  link_tables(result, tables);
  settle_tables(result, tables);
  return result;
}

void drop_result(Oid result) {
  if (!call(owns_relation, result)) {
    require_tables(result);
    require_ownership(result);
  }
  lock_relation(result, ShareUpdateExclusiveLock);
  const Tables tables = require_tables(result);
  lock_after_readers(result, tables);
  drop_relation(result);
  drop_tables(tables);
}

}  // namespace apsp2::pg
