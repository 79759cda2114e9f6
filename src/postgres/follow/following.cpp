#include "postgres/follow/following.h"

#include "core/base/random.h"
#include "postgres/follow/capture.h"
#include "postgres/follow/own_writes.h"

namespace apsp2::pg {
namespace {

void require_captured(bool holds, const std::string& otherwise) {
  if (!holds) throw Error{ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE, otherwise};
}

std::string how_to_mend(Oid result, int cause) {
  const std::string name = sql_literal(sql_name(result));
  if (cause == ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE)
    return "Call apsp2_refresh(" + name + "), which makes it follow them again.";
  if (cause == ERRCODE_FEATURE_NOT_SUPPORTED || cause == ERRCODE_INSUFFICIENT_PRIVILEGE)
    return "Undo that, or make the result a snapshot with apsp2_unfollow(" + name + ").";
  return "Undo that, or " + how_to_name_edges_anew(result);
}

}  // namespace

std::string how_to_name_edges_anew(Oid result) {
  return "name the edges anew with apsp2_compute(..., result => " + sql_literal(sql_name(result)) +
         ") and the other arguments that apsp2_arguments shows.";
}

Following::Following(Oid result, Definition definition)
    : result_(result), tables_(require_tables(result)), definition_(std::move(definition)) {
  try {
    inspect();
  } catch (const Error& error) {
    const bool has_reason = error.message == cannot_follow("", "").message;
    throw Error{ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
                "the result " + in_quotes(relation_facts(result).name) + " has lost its edges",
                has_reason ? error.detail : as_sentence(error.message),
                how_to_mend(result, error.sqlstate)};
  } catch (const PendingError&) {
    if (ERRCODE_TO_CATEGORY(geterrcode()) != ERRCODE_SYNTAX_ERROR_OR_ACCESS_RULE_VIOLATION) throw;
    // The query no longer fits the table. The catalog must not be read before the abort.
    errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE);
    errhint(
        "An apsp2 result follows this query. Undo the change, or name its edges anew with "
        "apsp2_compute(..., result => 'its name') and the other arguments that apsp2_arguments "
        "shows.");
    throw;
  }
}

void Following::add_to_fingerprint(uint64_t fact) {
  fingerprint_ = scramble(fingerprint_ + fact);
}

// Even a change that is undone again leaves another version of the row.
void Following::add_row(HeapTuple row) {
  add_to_fingerprint(HeapTupleHeaderGetRawXmin(row->t_data));
  add_to_fingerprint(ItemPointerGetBlockNumber(&row->t_self));
  add_to_fingerprint(ItemPointerGetOffsetNumber(&row->t_self));
}

void Following::add_cached_row(int cache, Oid object, int16 part) {
  HeapTuple row = call(SearchSysCache, cache, ObjectIdGetDatum(object), Int16GetDatum(part), 0, 0);
  if (row == nullptr) return;
  add_row(row);
  ReleaseSysCache(row);
}

// Each relation is watched before it is read, so that no change slips between.
void Following::inspect() {
  watch_.add(result_);
  for (const Oid table : tables_) watch_.add(table);
  const Oid owner = relation_facts(result_).owner;
  const FollowedRows& rows = rows_.emplace(definition_, owner);
  for (const Oid relation : rows.relations()) watch_.add(relation);
  members_ = with_descendants(rows.table(), [&](HeapTuple row) {
    watch_.add(row_as<FormData_pg_inherits>(row).inhrelid);
    is_detaching_ |= row_as<FormData_pg_inherits>(row).inhdetachpending;
    add_row(row);
  });
  std::erase_if(members_, [](Oid member) { return !lock_relation(member, AccessShareLock); });
  require_capturable(members_, owner);
  inspect_capture();

  const std::string& expressions = rows.expressions();
  add_to_fingerprint(hash_bytes_extended(reinterpret_cast<const unsigned char*>(expressions.data()),
                                         static_cast<int>(expressions.size()), 0));
  for (const Oid function : rows.functions()) add_cached_row(PROCOID, function);
  add_cached_row(NAMESPACEOID, relation_facts(rows.table()).schema);
  // A table's row type changes with its name, schema and owner, and not with its statistics.
  for (const Oid table : {rows.table(), tables_[kChangeTable]})
    add_cached_row(TYPEOID, call(get_rel_type_id, table));
}

void Following::inspect_capture() {
  const Oid table = tables_[kChangeTable];
  require_captured(table != InvalidOid, "its table of changes is missing");
  const std::span<const Oid> types = changes_.emplace(table).captured_types();
  const std::optional<CaptureLink> link = CaptureLink::from(link_arguments(table, kChangeTable));
  require_captured(link && link->find_table() == rows_->table(),
                   "its edge table has been renamed or replaced");
  scan_catalog(TriggerRelationId, TriggerRelidNameIndexId, {{Anum_pg_trigger_tgrelid, table}},
               [&](HeapTuple row) { add_row(row); });

  const char* const other_columns = "the columns of its edges have changed";
  require_captured(link->columns.size() <= types.size(), other_columns);
  for (size_t place = 0; place < link->columns.size(); ++place) {
    const AttrNumber number = call(get_attnum, rows_->table(), link->columns[place].c_str());
    require_captured(
        number > 0 && call(getBaseType, call(get_atttype, rows_->table(), number)) == types[place],
        other_columns);
    add_cached_row(ATTNUM, rows_->table(), number);
  }
  for (const Column& column : rows_->columns()) {
    captured_places_.push_back(std::ranges::find(link->columns, column.name) -
                               link->columns.begin());
    require_captured(captured_places_.back() < link->columns.size(), other_columns);
  }
  IdType stored;
  call(get_atttypetypmodcoll, tables_[kVertexTable], 1, &stored.type, &stored.typmod,
       &stored.collation);
  require_captured(stored == rows_->id_type(), other_columns);

  for (const Oid member : members_) {
    if (!find_capture(member, *link, [&](HeapTuple row) { add_row(row); })) {
      require_captured(false, "the trigger " + link->trigger_name() + " on " + sql_name(member) +
                                  " is missing, or does not always fire");
    }
    add_to_fingerprint(OpenRelation(member)->rd_rel->relfilenode);
  }
}

bool Following::is_sealed(int64 key) const {
  return !is_detaching_ && changes_->is_sealed(fingerprint_ + key, current_snapshot());
}

bool Following::is_up_to_date(int64 key) const {
  return !lag_of(members_, changes_->oid()).is_possible && is_sealed(key) &&
         changes_->count_pending(current_snapshot(), 1) == 0;
}

void Following::seal(int64 key) const {
  if (is_detaching_) {
    throw Error{ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
                "cannot refresh a result while a partition of its edges is being detached",
                "Its answers stay right meanwhile.",
                "Wait for that command, or use ALTER TABLE ... DETACH PARTITION ... FINALIZE."};
  }
  changes_->seal(fingerprint_ + key);
  note_sealed(result_, changes_->oid(), members_);
}

}  // namespace apsp2::pg
