#include "postgres/store/links.h"

namespace apsp2::pg {
namespace {

std::optional<TableRole> role_of(const FormData_pg_trigger& trigger) {
  if (trigger.tgconstrrelid == InvalidOid) return std::nullopt;
  return role_of_link(NameStr(trigger.tgname));
}

}  // namespace

std::optional<TableRole> role_of_link(const std::string& trigger) {
  for (const TableRole role : kTableRoles) {
    if (trigger == kLinkNames[role]) return role;
  }
  return std::nullopt;
}

Tables find_tables(Oid result, bool any_owner) {
  Tables tables{};
  const std::optional<RelationFacts> facts = find_relation(result);
  if (!facts || (facts->kind != RELKIND_VIEW && facts->kind != RELKIND_RELATION)) return tables;
  std::array<Oid, kTableRoles.size()> links{};
  const auto visit_trigger = [&](HeapTuple row) {
    const auto& trigger = row_as<FormData_pg_trigger>(row);
    const std::optional<TableRole> role = role_of(trigger);
    if (!role || trigger.tgconstrrelid != result) return;
    const std::optional<RelationFacts> table = find_relation(trigger.tgrelid);
    if (!table) return;
    // Anyone with the TRIGGER privilege can add a link, which must not displace the first.
    Oid& slot = tables[*role];
    const bool is_first = slot == InvalidOid || trigger.oid < links[*role];
    if (table->owner == facts->owner || (any_owner && is_first)) {
      slot = trigger.tgrelid;
      links[*role] = table->owner == facts->owner ? InvalidOid : trigger.oid;
    }
  };
  scan_catalog(DependRelationId, DependReferenceIndexId,
               {{Anum_pg_depend_refclassid, RelationRelationId}, {Anum_pg_depend_refobjid, result}},
               [&](HeapTuple row) {
                 const auto& dependent = row_as<FormData_pg_depend>(row);
                 if (dependent.classid != TriggerRelationId) return;
                 scan_catalog(TriggerRelationId, TriggerOidIndexId,
                              {{Anum_pg_trigger_oid, dependent.objid}}, visit_trigger);
               });
  return tables;
}

bool is_result(const Tables& tables) {
  return tables != Tables{};
}

Tables require_tables(Oid result) {
  const Tables tables = find_tables(result);
  if (is_result(tables)) return tables;
  const std::string name = in_quotes(relation_facts(result).name);
  if (is_result(find_tables(result, true))) {
    throw Error{
        ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE, "cannot open the result " + name,
        "Its tables have another owner than it has.",
        "Give it an owner again with ALTER TABLE ... OWNER TO, and its tables will follow."};
  }
  throw Error{ERRCODE_WRONG_OBJECT_TYPE, name + " is not an apsp2 result",
              "It was not made by apsp2_compute.", "The view apsp2_results lists the results."};
}

std::vector<Oid> all_results() {
  std::vector<Oid> results;
  scan_catalog(TriggerRelationId, InvalidOid, {}, [&](HeapTuple row) {
    const auto& trigger = row_as<FormData_pg_trigger>(row);
    if (role_of(trigger)) results.push_back(trigger.tgconstrrelid);
  });
  std::ranges::sort(results);
  results.erase(std::unique(results.begin(), results.end()), results.end());
  return results;
}

void link_tables(Oid result, const Tables& tables) {
  for (const TableRole role : kTableRoles) {
    execute(sentence("CREATE CONSTRAINT TRIGGER ", kLinkNames[role], " AFTER DELETE ON ",
                     sql_name(tables[role]), " FROM ", sql_name(result),
                     " FOR EACH ROW WHEN (false) EXECUTE FUNCTION ",
                     extension_function("apsp2_link"), "()"));
  }
}

Oid extension_oid() {
  return call(get_extension_oid, "apsp2", false);
}

std::string extension_function(const std::string& name) {
  Oid schema = InvalidOid;
  scan_catalog(ExtensionRelationId, ExtensionOidIndexId, {{Anum_pg_extension_oid, extension_oid()}},
               [&](HeapTuple row) { schema = row_as<FormData_pg_extension>(row).extnamespace; });
  return sql_name(schema, name);
}

}  // namespace apsp2::pg
