#include "postgres/store/population.h"

#include "core/base/errors.h"
#include "postgres/bridge/table_scan.h"
#include "postgres/store/run_record.h"

namespace apsp2::pg {
namespace {

bool has_rows(Oid table) {
  return TableScan(TableShape{table, {}, TableShape::kAnyMethod}).next();
}

bool is_vertex_table(Oid table) {
  return looks_like(table, kVertexTable) && lock_relation(table, AccessShareLock) &&
         linked_relation(table, kVertexTable) != InvalidOid;
}

}  // namespace

void require_populated(Oid result, const Tables& tables) {
  if (std::ranges::any_of(std::span(tables).first(kChangeTable), has_rows)) return;
  const std::string name = sql_literal(sql_name(result));
  throw Error{ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
              "the apsp2 result " + in_quotes(relation_facts(result).name) + " is not populated",
              "Its tables were emptied, or restored without their data.",
              Definition::from_link(tables[kRunTable])
                  ? "Fill it with SELECT apsp2_refresh(" + name + ")."
                  : "Fill it with apsp2_compute(..., result => " + name + ")."};
}

bool has_vertices(Oid vertex_table) {
  return is_vertex_table(vertex_table) && has_rows(vertex_table);
}

void require_no_lost_vertices(Oid vertex_table) {
  if (!is_vertex_table(vertex_table) || has_rows(vertex_table)) return;
  const Oid result = linked_relation(vertex_table, kVertexTable);
  const Tables tables = require_tables(result);
  require_populated(result, tables);
  require_intact(RunRecord::read(tables[kRunTable]).vertex_count == 0, "its vertices are missing");
}

}  // namespace apsp2::pg
