// The functions that give out a result's graph and its rows in bulk, for other programs.
#include "postgres/functions/result_call.h"

namespace apsp2::pg {

APSP2_FUNCTION(apsp2_vertices) {
  const ResultCall result(fcinfo);
  RowSet rows(fcinfo);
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
  StoredGraph& graph = result->graph();
  const Array<Datum> ids = result->ids_by_position();
  std::vector<Vertex> neighbors;
  for (Vertex position = 0; position < ids.size(); ++position) {
    check_interrupts();
    const StoredPart part = graph.part_at(position);
    const auto stored = graph.neighbors(part, graph.adjacency(part, position - part.first));
    // A copy, since a type's functions could read the same result.
    neighbors.assign(stored.begin(), stored.end());
    for (const Vertex neighbor : neighbors) {
      const Vertex other = part.first + neighbor;
      if (position < other) rows.add({shown(ids[position]), shown(ids[other])});
    }
  }
  return 0;
}

APSP2_FUNCTION(apsp2_row) {
  const ResultCall result(fcinfo);
  VertexTable::Finder finder(result->vertices());
  const std::optional<Vertex> source = result.position_argument(1, finder);
  if (!source) PG_RETURN_NULL();
  const std::vector<Vertex>& rank_at = result->ranks();
  std::vector<Reached> row;
  result->distances().row(*source, row);

  const size_t size = VARHDRSZ + rank_at.size() * sizeof(int32);
  auto* bytes = static_cast<bytea*>(call(palloc, size));
  SET_VARSIZE(bytes, size);
  const std::span cells(reinterpret_cast<int32*>(VARDATA(bytes)), rank_at.size());
  std::ranges::fill(cells, -1);
  for (const Reached& target : row) {
    require_intact(target.vertex < rank_at.size(), "one of its rows has an unknown target");
    cells[rank_at[target.vertex]] = static_cast<int32>(target.distance);
  }
  PG_RETURN_BYTEA_P(bytes);
}

}  // namespace apsp2::pg
