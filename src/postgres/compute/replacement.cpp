#include "postgres/compute/replacement.h"

#include "postgres/store/links.h"

namespace apsp2::pg {
namespace {

constexpr int kResultColumns = 3;

int live_columns(const OpenRelation& result) {
  int count = 0;
  for (int i = 0; i < result->rd_att->natts; ++i) {
    if (!TupleDescAttr(result->rd_att, i)->attisdropped) ++count;
  }
  return count;
}

bool has_rule(const OpenRelation& result, const std::function<bool(const RewriteRule*)>& fits) {
  const RuleLock* rules = result->rd_rules;
  return rules != nullptr && std::ranges::any_of(std::span(rules->rules, rules->numLocks), fits);
}

bool has_constraint_index(Oid table) {
  const std::vector<Oid> indexes = indexes_of(table);
  return std::ranges::any_of(indexes, [](Oid index) {
    const OpenRelation opened(index);
    const FormData_pg_index& form = *opened->rd_index;
    return !form.indisprimary && (form.indisunique || form.indisexclusion);
  });
}

bool policies_bind_owner(const OpenRelation& table) {
  if (call(check_enable_rls, table->rd_id, table->rd_rel->relowner, true) != RLS_ENABLED) {
    return false;
  }
  const List* policies = table->rd_rsdesc == nullptr ? NIL : table->rd_rsdesc->policies;
  for (int i = 0; i < list_length(policies); ++i) {
    const char command = static_cast<const RowSecurityPolicy*>(list_nth(policies, i))->polcmd;
    if (command == '*' || command == ACL_INSERT_CHR) return true;
  }
  return false;
}

bool has_policy(Oid table) {
  bool found = false;
  scan_catalog(PolicyRelationId, PolicyPolrelidPolnameIndexId, {{Anum_pg_policy_polrelid, table}},
               [&](HeapTuple) { found = true; });
  return found;
}

using Findings = std::initializer_list<std::pair<bool, const char*>>;

std::vector<std::string> those_that_hold(Findings findings) {
  std::vector<std::string> found;
  for (const auto& [holds, what] : findings) {
    if (holds) found.emplace_back(what);
  }
  return found;
}

std::vector<std::string> beyond_a_refill(const OpenRelation& table) {
  const Oid oid = table->rd_id;
  return those_that_hold(
      {{live_columns(table) > kResultColumns, "columns that apsp2 did not make"},
       {call([&] { return heap_truncate_find_FKs(lappend_oid(NIL, oid)); }) != NIL,
        "a foreign key that refers to it"},
       {has_rule(table, [](const RewriteRule* rule) { return rule->event == CMD_INSERT; }),
        "a rule on INSERT"},
       {policies_bind_owner(table), "a forced policy on INSERT"}});
}

std::vector<std::string> lost_with_relation(const OpenRelation& result) {
  const Oid oid = result->rd_id;
  const TupleConstr* constraints = result->rd_att->constr;
  return those_that_hold(
      {{live_columns(result) > kResultColumns, "columns that apsp2 did not make"},
       {result->rd_rel->relrowsecurity || has_policy(oid), "row-level security"},
       {constraints != nullptr && constraints->num_check > 0, "a CHECK constraint"},
       {has_constraint_index(oid), "a unique or exclusion constraint"},
       {result->trigdesc != nullptr, "a trigger or a foreign key"},
       {has_rule(result, [](const RewriteRule* rule) { return rule->event != CMD_SELECT; }),
        "a rule"},
       {call(has_superclass, oid), "a parent table"},
       {call(GetRelationPublications, oid) != NIL, "a place in a publication"}});
}

}  // namespace

bool can_stay(Oid result, const ResultColumns& wanted, bool as_rows) {
  const OpenRelation opened(result);
  if (opened->rd_rel->relkind != (as_rows ? RELKIND_RELATION : RELKIND_VIEW)) return false;
  const int columns = opened->rd_att->natts;
  if (columns < kResultColumns || (!as_rows && columns > kResultColumns)) return false;
  const auto type_of = [&](int column) {
    const FormData_pg_attribute* attribute = TupleDescAttr(opened->rd_att, column);
    return IdType{attribute->atttypid, attribute->atttypmod, attribute->attcollation};
  };
  return type_of(0) == wanted.id && type_of(1) == wanted.id &&
         type_of(2) == IdType{wanted.distance};
}

void require_nothing_lost(Oid result, const ResultColumns& wanted, bool as_rows) {
  const bool stays = can_stay(result, wanted, as_rows);
  if (stays && !as_rows) return;
  const OpenRelation opened(result);
  const std::vector<std::string> found =
      stays ? beyond_a_refill(opened) : lost_with_relation(opened);
  if (found.empty()) return;
  const std::string name = in_quotes(RelationGetRelationName(opened.get()));
  throw Error{
      ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
      (stays ? "cannot fill " : "cannot change the columns or the storage of ") + name,
      "It has " + listed(found) +
          (stays ? ", which apsp2 cannot honour." : ", which the new relation would lack."),
      "Remove that or drop the result first, or call apsp2_compute with another name as result."};
}

void require_not_being_read(Oid result, const char* verb) {
  const Tables tables = find_all_tables(result);
  const std::string name = in_quotes(relation_facts(result).name);
  const BriefLocks brief;
  try {
    for (const Oid relation :
         {result, tables[kRunTable], tables[kVertexTable], tables[kBlockTable]}) {
      if (!lock_relation(relation, AccessShareLock)) continue;
      call(CheckTableNotInUse, OpenRelation(relation).get(), verb);
    }
  } catch (const PendingError&) {
    if (geterrcode() != ERRCODE_OBJECT_IN_USE) throw;
    errmsg_internal("cannot %s the result %s while this connection is using it", verb,
                    name.c_str());
    errdetail(
        "An open cursor, or a statement that is still running, reads or writes it. "
        "A statement runs until its triggers have fired.");
    errhint(
        "Close the cursor, or make the call in a statement of its own. In place of a trigger, "
        "use apsp2_follow, or a CONSTRAINT TRIGGER ... INITIALLY DEFERRED.");
    throw;
  }
}

// Each computation makes new tables. Their rows are frozen, but those in the catalog are not, and a
// snapshot that sees these sees all that the computation saw or wrote.
void require_not_newer_than_snapshot(Oid result) {
  // Otherwise the edges are read with a new snapshot, taken under the lock of the Destination.
  if (!IsolationUsesXactSnapshot()) return;
  for (const Oid table : find_all_tables(result)) {
    if (table == InvalidOid) continue;
    bool is_seen = false;
    Snapshot snapshot = call([] { return RegisterSnapshot(GetTransactionSnapshot()); });
    const Finally release([&] { UnregisterSnapshot(snapshot); });
    scan_catalog(
        RelationRelationId, ClassOidIndexId, {{Anum_pg_class_oid, table}},
        [&](HeapTuple) { is_seen = true; }, snapshot);
    if (!is_seen) throw newer_than_snapshot(result);
  }
}

Error newer_than_snapshot(Oid result) {
  return {ERRCODE_T_R_SERIALIZATION_FAILURE,
          "could not serialize access due to concurrent computation of " +
              in_quotes(relation_facts(result).name),
          "It was computed after this transaction took its snapshot, perhaps from newer edges.",
          "Run the transaction again."};
}

void require_read_committed(const char* work) {
  if (!IsolationUsesXactSnapshot()) return;
  throw Error{ERRCODE_INVALID_TRANSACTION_STATE,
              sentence("cannot ", work, " at this isolation level"),
              "The transaction's snapshot might lack edges that no trigger has seen.",
              "Make the call after BEGIN ISOLATION LEVEL READ COMMITTED."};
}

InTablespaceOf::InTablespaceOf(Oid old_relation) {
  const Oid tablespace = call(get_rel_tablespace, old_relation);
  const char* chosen = call(GetConfigOption, "default_tablespace", false, false);
  if (tablespace == InvalidOid || *chosen != '\0') return;
  const char* name = call(get_tablespace_name, tablespace);
  if (DatumGetBool(call([&] {
        return DirectFunctionCall2(has_tablespace_privilege_id, ObjectIdGetDatum(tablespace),
                                   CStringGetTextDatum("CREATE"));
      }))) {
    settings_.emplace().set("default_tablespace", name);
  } else {
    notice(sql_name(old_relation) + " leaves the tablespace " + in_quotes(name),
           "This role may not create in it.", "Its owner can GRANT CREATE ON TABLESPACE.");
  }
}

}  // namespace apsp2::pg
