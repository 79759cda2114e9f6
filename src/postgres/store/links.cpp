#include "postgres/store/links.h"

#include "postgres/bridge/scopes.h"
#include "postgres/bridge/statements.h"

namespace apsp2::pg {
namespace {

struct Link {
  Oid table;
  Oid result;
  TableRole role;
};

std::optional<Link> link_in(HeapTuple row) {
  const auto& trigger = row_as<FormData_pg_trigger>(row);
  for (const TableRole role : kTableRoles) {
    if (trigger.tgconstrrelid == InvalidOid) break;
    if (std::strcmp(NameStr(trigger.tgname), kLinkNames[role]) != 0) continue;
    return Link{trigger.tgrelid, trigger.tgconstrrelid, role};
  }
  return std::nullopt;
}

void for_each_dependent_trigger(Oid catalog, Oid object,
                                const std::function<void(HeapTuple)>& visit) {
  scan_catalog(DependRelationId, DependReferenceIndexId,
               {{Anum_pg_depend_refclassid, catalog}, {Anum_pg_depend_refobjid, object}},
               [&](HeapTuple row) {
                 const auto& dependent = row_as<FormData_pg_depend>(row);
                 if (dependent.classid != TriggerRelationId) return;
                 scan_catalog(TriggerRelationId, TriggerOidIndexId,
                              {{Anum_pg_trigger_oid, dependent.objid}}, visit);
               });
}

std::vector<Link> links_to(Oid result) {
  std::vector<Link> links;
  for_each_dependent_trigger(RelationRelationId, result, [&](HeapTuple row) {
    const std::optional<Link> link = link_in(row);
    if (link && link->result == result) links.push_back(*link);
  });
  return links;
}

Oid extension_schema() {
  Oid schema = InvalidOid;
  scan_catalog(ExtensionRelationId, ExtensionOidIndexId, {{Anum_pg_extension_oid, extension_oid()}},
               [&](HeapTuple row) { schema = row_as<FormData_pg_extension>(row).extnamespace; });
  return schema;
}

bool depends_on(Oid catalog, Oid object, Oid other_catalog, Oid other) {
  bool found = false;
  scan_catalog(DependRelationId, DependDependerIndexId,
               {{Anum_pg_depend_classid, catalog}, {Anum_pg_depend_objid, object}},
               [&](HeapTuple row) {
                 const auto& on = row_as<FormData_pg_depend>(row);
                 found |= on.refclassid == other_catalog && on.refobjid == other &&
                          on.deptype == DEPENDENCY_NORMAL;
               });
  return found;
}

// No SQL command records this dependency. A dump does not carry it.
bool was_made_by_extension(Oid table) {
  return depends_on(RelationRelationId, table, ExtensionRelationId, extension_oid());
}

bool is_read_by_view(const Link& link) {
  const Oid rule = call([&] {
    return GetSysCacheOid2(RULERELNAME, Anum_pg_rewrite_oid, ObjectIdGetDatum(link.result),
                           CStringGetDatum("_RETURN"));
  });
  return rule != InvalidOid && depends_on(RewriteRelationId, rule, RelationRelationId, link.table);
}

bool is_named_after(const RelationFacts& table, const RelationFacts& result, TableRole role) {
  const std::string suffix = table_suffix(role);
  if (table.schema != result.schema || !table.name.ends_with(suffix)) return false;
  const std::string start = table.name.substr(0, table.name.size() - suffix.size());
  const int attempt = std::atoi(start.c_str() + start.find_last_not_of("0123456789") + 1);
  return table.name == derived_name(result.name, suffix) ||
         table.name == derived_name(result.name, numbered_suffix(suffix, attempt));
}

// In rising order of trust.
enum class Standing : uint8_t { kNone, kAlike, kGivenAway, kRenamed, kOwn };

// A table's name and columns are its owner's word on what it is part of, and a shared owner or a
// view's definition is the result's. A table that apsp2 made already has its role's link, and can
// get no second one. Two signs are enough, so that a damaged or renamed table is still found.
Standing standing(const Link& link, const RelationFacts& result) {
  const std::optional<RelationFacts> table = find_relation(link.table);
  if (!table || table->kind != RELKIND_RELATION) return Standing::kNone;
  if (result.kind != RELKIND_VIEW && result.kind != RELKIND_RELATION) return Standing::kNone;
  const bool is_named = is_named_after(*table, result, link.role);
  const bool has_columns = looks_like(link.table, link.role);
  if (table->owner != result.owner) {
    if (!is_named || !has_columns) return Standing::kNone;
    const bool is_claimed = !find_relation(link.result) || is_read_by_view(link);
    return is_claimed && was_made_by_extension(link.table) ? Standing::kGivenAway
                                                           : Standing::kAlike;
  }
  if (is_named && (has_columns || was_made_by_extension(link.table))) return Standing::kOwn;
  return has_columns && (was_made_by_extension(link.table) || is_read_by_view(link))
             ? Standing::kRenamed
             : Standing::kNone;
}

Standing best_standing(const Link& link, const std::vector<RelationFacts>& versions) {
  Standing best = Standing::kNone;
  for (const RelationFacts& result : versions) best = std::max(best, standing(link, result));
  return best;
}

Tables tables_of(Oid result, Standing least, std::vector<RelationFacts> versions = {}) {
  if (auto present = find_relation(result)) versions.push_back(std::move(*present));
  Tables tables{};
  std::array<Standing, kTableRoles.size()> best{};
  for (const Link& link : links_to(result)) {
    const Standing found = best_standing(link, versions);
    if (found < least || found <= best[link.role]) continue;
    best[link.role] = found;
    tables[link.role] = link.table;
  }
  return tables;
}

Error no_result(Oid relation) {
  const RelationFacts facts = relation_facts(relation);
  std::vector<std::string> alike;
  for (const Oid table : tables_of(relation, Standing::kAlike)) {
    if (table != InvalidOid) alike.push_back(sql_name(table));
  }
  if (alike.empty()) {
    return {ERRCODE_WRONG_OBJECT_TYPE, in_quotes(facts.name) + " is not an apsp2 result",
            "It was not made by apsp2_compute.", "The view apsp2_results lists the results."};
  }
  return {ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
          "cannot open the result " + in_quotes(facts.name),
          "It has another owner than " + listed(alike) + '.',
          "If those are its tables, give all of them one owner with ALTER TABLE ... OWNER TO."};
}

const Trigger* link_of(const OpenRelation& table, TableRole role) {
  const TriggerDesc* all = table->trigdesc;
  if (all == nullptr) return nullptr;
  for (const Trigger& trigger : std::span(all->triggers, all->numtriggers)) {
    if (std::strcmp(trigger.tgname, kLinkNames[role]) == 0) return &trigger;
  }
  return nullptr;
}

}  // namespace

Tables find_tables(Oid result) {
  return tables_of(result, Standing::kRenamed);
}

Tables find_all_tables(Oid result) {
  return tables_of(result, Standing::kGivenAway);
}

Tables find_tables_of_altered(Oid result) {
  return tables_of(result, Standing::kGivenAway, former_facts(result));
}

Oid find_table_of_dropped(Oid link) {
  std::optional<Link> dropped;
  scan_former_rows(TriggerRelationId, TriggerOidIndexId, {Anum_pg_trigger_oid, link},
                   [&](HeapTuple row) { dropped = link_in(row); });
  if (!dropped || find_relation(dropped->result)) return InvalidOid;
  const Standing found = best_standing(*dropped, former_facts(dropped->result));
  return found >= Standing::kGivenAway ? dropped->table : InvalidOid;
}

bool is_result(const Tables& tables) {
  return tables != Tables{};
}

Tables require_tables(Oid result) {
  const Tables tables = find_tables(result);
  if (!is_result(tables)) throw no_result(result);
  return tables;
}

Tables require_all_tables(Oid result) {
  const Tables tables = find_all_tables(result);
  if (!is_result(tables)) throw no_result(result);
  return tables;
}

std::vector<Oid> linked_relations() {
  std::vector<Oid> relations;
  scan_catalog(TriggerRelationId, InvalidOid, {}, [&](HeapTuple row) {
    if (const std::optional<Link> link = link_in(row)) relations.push_back(link->result);
  });
  std::ranges::sort(relations);
  relations.erase(std::unique(relations.begin(), relations.end()), relations.end());
  return relations;
}

Oid linked_relation(Oid table, TableRole role) {
  const OpenRelation opened(table);
  const Trigger* link = link_of(opened, role);
  return link == nullptr ? InvalidOid : link->tgconstrrelid;
}

std::vector<std::string> link_arguments(Oid table, TableRole role) {
  const OpenRelation opened(table);
  const Trigger* link = link_of(opened, role);
  if (link == nullptr) return {};
  return {link->tgargs, link->tgargs + link->tgnargs};
}

// Only the link of the run table ever fires, so that no cached plan outlives the deleted record.
void link_table(Oid result, Oid table, TableRole role, const std::vector<std::string>& arguments) {
  std::string list;
  for (const std::string& argument : arguments) {
    list += (list.empty() ? "" : ", ") + sql_literal(argument);
  }
  execute_unwatched(
      sentence("CREATE CONSTRAINT TRIGGER ", kLinkNames[role], " AFTER DELETE ON ", sql_name(table),
               " FROM ", sql_name(result), " FOR EACH ROW",
               role == kRunTable ? "" : " WHEN (false)", " EXECUTE FUNCTION ",
               extension_function(role == kChangeTable ? kChangeLinkFunction : "apsp2_link"), '(',
               list, ')'));
}

std::string numbered_suffix(const std::string& suffix, int attempt) {
  return attempt == 1 ? suffix : sentence("_apsp2_", attempt, suffix);
}

std::string table_suffix(TableRole role) {
  return std::string("_") + kLinkNames[role];
}

bool looks_like(Oid table, TableRole role) {
  constexpr const char* kColumns[][2] = {{"format_version", "stage_details"},
                                         {"position", "is_source"},
                                         {"block", "data"},
                                         {"stamp", "sign"}};
  return std::ranges::all_of(kColumns[role], [&](const char* column) {
    return call(get_attnum, table, column) != InvalidAttrNumber;
  });
}

Oid extension_oid() {
  return call(get_extension_oid, "apsp2", false);
}

std::string extension_function(const std::string& name) {
  return sql_name(extension_schema(), name);
}

Oid trigger_function(const char* name) {
  const Oid schema = extension_schema();
  return call([&] {
    return GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                           PointerGetDatum(buildoidvector(nullptr, 0)), ObjectIdGetDatum(schema));
  });
}

void for_each_trigger_of(const char* function, const std::function<void(HeapTuple)>& visit) {
  const Oid found = trigger_function(function);
  if (found != InvalidOid) for_each_dependent_trigger(ProcedureRelationId, found, visit);
}

}  // namespace apsp2::pg
