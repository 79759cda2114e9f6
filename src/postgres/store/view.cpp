#include "postgres/store/view.h"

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

}  // namespace

void define_view(Oid schema, const std::string& name, const Tables& tables,
                 const ResultShape& shape) {
  // The key is read with the view's rights, so one GRANT on the view is all that a reader needs.
  const std::string pair =
      sentence('(', sql_literal(sql_name(tables[kBlockTable])), "::regclass, (SELECT key FROM ",
               sql_name(tables[kRunTable]), R"(), a."position", b."position")");
  const std::string distance = extension_function("apsp2_lookup") + pair + ')';

  std::vector<std::string> conditions;
  if (shape.has_chosen_sources) conditions.emplace_back("a.is_source");
  if (shape.listed_share) {
    conditions.push_back(sentence(extension_function("apsp2_is_near"), pair, ", ",
                                  *shape.listed_share, "::float8, ",
                                  shape.has_chosen_sources ? "false" : "true", ')'));
  } else {
    if (shape.has_components) conditions.emplace_back("a.component = b.component");
    if (shape.has_limit) conditions.push_back(distance + " IS NOT NULL");
  }

  const std::string vertices = sql_name(tables[kVertexTable]);
  std::string sql =
      sentence("CREATE OR REPLACE ", call(isTempNamespace, schema) ? "TEMP " : "", "VIEW ",
               sql_name(schema, name), ' ', columns_and_options(relation_named(schema, name)),
               " AS SELECT a.id, b.id, ", distance, " FROM ", vertices, " a, ", vertices, " b");
  const char* joint = " WHERE ";
  for (const std::string& condition : conditions) sql += std::exchange(joint, " AND ") + condition;
  execute(sql);
}

}  // namespace apsp2::pg
