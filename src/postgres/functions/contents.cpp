// The functions that give out a result's graph and its rows in bulk, for other programs.
#include "core/analysis/edges.h"
#include "postgres/functions/result_call.h"

namespace apsp2::pg {
namespace {

template <class Cell>
Datum row_as_bytes(const ResultCall& result, FunctionCallInfo fcinfo) {
  VertexTable::Finder finder(result->vertices());
  const std::optional<Vertex> source = result.position_argument(1, finder);
  if (!source) PG_RETURN_NULL();
  StoredGraph& graph = result->graph();
  // The row as it is read, and the cells before and after their copy.
  const MemoryClaim claim =
      graph.claim(graph.manifest().vertex_count * (2 * sizeof(Pair) + 2 * sizeof(Cell)));
  const std::vector<Vertex>& rank_at = result->ranks();
  std::vector<Pair> row;
  result->distances().row(*source, row);
  std::vector<Cell> cells(rank_at.size(), -1);
  for (const auto& [ends, value] : row) {
    require_intact(ends[kTarget] < rank_at.size(), "one of its rows has an unknown target");
    cells[rank_at[ends[kTarget]]] = static_cast<Cell>(cost_in(graph.metric(), value));
  }
  const size_t size = cells.size() * sizeof(Cell);
  auto* bytes = static_cast<bytea*>(call(palloc, VARHDRSZ + size));
  SET_VARSIZE(bytes, VARHDRSZ + size);
  std::memcpy(VARDATA(bytes), cells.data(), size);
  PG_RETURN_BYTEA_P(bytes);
}

}  // namespace

// The overload with id_type is not strict.
APSP2_FUNCTION(apsp2_vertices) {
  RowSet rows(fcinfo);
  if (PG_ARGISNULL(0)) return 0;
  const ResultCall result(fcinfo);
  const ResultCall::IdColumn shown(result, rows, 0);
  StoredGraph& graph = result->graph();
  result->vertices().for_each([&](const VertexTable::Row& vertex) {
    const StoredPart part = graph.part_at(vertex.position);
    const Vertex degree = graph.adjacency(part, vertex.position - part.first).degree;
    rows.add({shown(vertex.id), Int32GetDatum(vertex.component), Int32GetDatum(degree),
              BoolGetDatum(vertex.is_source)});
  });
  return 0;
}

APSP2_FUNCTION(apsp2_edges) {
  const ResultCall result(fcinfo);
  RowSet rows(fcinfo);
  const ResultCall::IdColumn shown(result, rows, 0);
  const OpenResult::Ids ids = result->ids_by_position();
  for_each_edge(result->graph(), [&](Vertex from, Vertex to) {
    rows.add({shown(ids.at(from)), shown(ids.at(to))});
  });
  return 0;
}

APSP2_FUNCTION(apsp2_row) {
  const ResultCall result(fcinfo);
  result->require_hops("apsp2_cost_row");
  return row_as_bytes<int32>(result, fcinfo);
}

APSP2_FUNCTION(apsp2_cost_row) {
  return row_as_bytes<Cost>(ResultCall(fcinfo), fcinfo);
}

}  // namespace apsp2::pg
