#include "postgres/store/view.h"

#include "postgres/bridge/scopes.h"
#include "postgres/bridge/statements.h"

namespace apsp2::pg {
namespace {

// CREATE OR REPLACE would reset the options, and refuse columns that the owner has renamed.
std::string columns_and_options(Oid view) {
  if (view == InvalidOid) return "(source, target, distance)";
  const auto column = [&](AttrNumber number) {
    return sql_identifier(call(get_attname, view, number, false));
  };
  std::string sql = sentence('(', column(1), ", ", column(2), ", ", column(3), ')');
  const std::optional<Datum> options = catalog_array(RELOID, view, 0, Anum_pg_class_reloptions);
  if (!options) return sql;
  const char* separator = " WITH (";
  for (const Datum option : array_items(*options, TEXTOID)) {
    sql += std::exchange(separator, ", ") + from_text(option);
  }
  return sql + ')';
}

// A lookup of no pair in the vertex table fails if that was emptied. The planner drops it
// otherwise. It is no function of its own, so that every released catalog and library can run it.
// With a source, it fails while changes are pending, and only the scan takes its place.
std::string guard(const Tables& tables, const char* source = "NULL::integer") {
  return extension_function("apsp2_lookup") + '(' + sql_literal(sql_name(tables[kVertexTable])) +
         "::pg_catalog.regclass, NULL::bigint, " + source + ", NULL::integer) IS NULL";
}

void create_or_replace(Oid schema, const std::string& name, const std::string& select) {
  execute(sentence("CREATE OR REPLACE ", call(isTempNamespace, schema) ? "TEMP " : "", "VIEW ",
                   sql_name(schema, name), ' ', columns_and_options(relation_named(schema, name)),
                   " AS ", select));
}

}  // namespace

void define_view(Oid schema, const std::string& name, const Tables& tables,
                 const ResultShape& shape) {
  // The key is read with the view's rights, so one GRANT on the view is all that a reader needs.
  const std::string pair = sentence(
      '(', sql_literal(sql_name(tables[kBlockTable])), "::pg_catalog.regclass, (SELECT key FROM ",
      sql_name(tables[kRunTable]), R"(), a."position", b."position")");
  const std::string distance =
      extension_function(distance_type(shape.kind).lookup_function) + pair + ')';

  std::vector<std::string> conditions{guard(tables)};
  if (shape.has_chosen_sources) conditions.emplace_back("a.is_source");
  if (shape.captured) {
    // Its later generations may have any shape.
    conditions.insert(conditions.end(), {guard(tables, "0"), distance + " IS NOT NULL"});
  } else if (shape.listed_share) {
    conditions.push_back(
        sentence(extension_function("apsp2_is_near"), pair, ", ", *shape.listed_share,
                 "::pg_catalog.float8, ",
                 shape.has_chosen_sources || shape.kind.is_directed ? "false" : "true", ')'));
  } else {
    // Even with one component, since a dump of the data may be later than that of the view.
    conditions.emplace_back("a.component OPERATOR(pg_catalog.=) b.component");
    if (shape.may_lack_pairs) conditions.push_back(distance + " IS NOT NULL");
  }

  const std::string vertices = sql_name(tables[kVertexTable]);
  std::string sql =
      sentence("SELECT a.id, b.id, ", distance, " FROM ", vertices, " a, ", vertices, " b");
  const char* joint = " WHERE ";
  for (const std::string& condition : conditions) sql += std::exchange(joint, " AND ") + condition;
  create_or_replace(schema, name, sql);
}

void guard_view(Oid view, const Tables& tables) {
  const RelationFacts facts = relation_facts(view);
  // The definition is the owner's text, and reading a constant can run a domain's checks.
  const AsRole as_owner(facts.owner);
  std::string select =
      from_text(call([&] { return DirectFunctionCall1(pg_get_viewdef, ObjectIdGetDatum(view)); }));
  if (select.find("NULL::bigint, NULL::integer, NULL::integer") != std::string::npos) return;
  select.erase(select.rfind(';'));
  create_or_replace(facts.schema, facts.name,
                    "SELECT * FROM (" + select + ") pairs WHERE " + guard(tables));
}

}  // namespace apsp2::pg
