// The functions that answer for one vertex or one pair.
#include "postgres/bridge/arguments.h"
#include "postgres/functions/result_call.h"

namespace apsp2::pg {
namespace {

Distance distance_between_arguments(const ResultCall& result) {
  if (const RowTable* rows = result->rows()) {
    const std::optional<Datum> source = result.id_argument(1);
    const std::optional<Datum> target = result.id_argument(2);
    return source && target ? rows->between_ids(*source, *target) : kUnreachable;
  }
  VertexTable::Finder finder(result->vertices());
  const std::optional<Vertex> source = result.position_argument(1, finder);
  const std::optional<Vertex> target = result.position_argument(2, finder);
  return source && target ? result->distances().between(*source, *target) : kUnreachable;
}

}  // namespace

APSP2_FUNCTION(apsp2_distance) {
  const Distance distance = distance_between_arguments(ResultCall(fcinfo));
  if (distance == kUnreachable) PG_RETURN_NULL();
  PG_RETURN_INT32(distance);
}

APSP2_FUNCTION(apsp2_path) {
  const ResultCall result(fcinfo);
  RowSet rows(fcinfo);
  VertexTable::Finder finder(result->vertices());
  const std::optional<Vertex> from = result.position_argument(1, finder);
  const std::optional<Vertex> to = result.position_argument(2, finder);
  if (!from || !to) return 0;
  const ResultCall::IdColumn shown(result, rows, 1);
  int32 step = 0;
  for (const Vertex position : result->packed().search().path(*from, *to)) {
    rows.add({Int32GetDatum(step++), shown(finder.id_at(position))});
  }
  return 0;
}

APSP2_FUNCTION(apsp2_within) {
  const ResultCall result(fcinfo);
  require_range("hops", PG_GETARG_INT64(2), 0, PG_INT64_MAX);
  const auto hops = static_cast<Distance>(std::min<int64>(PG_GETARG_INT64(2), kNoLimit));
  RowSet rows(fcinfo);
  VertexTable::Finder finder(result->vertices());
  const std::optional<Vertex> center = result.position_argument(1, finder);
  if (!center) return 0;
  const ResultCall::IdColumn shown(result, rows, 0);
  for (const Reached& reached : result->packed().search().within(*center, hops)) {
    rows.add({shown(finder.id_at(reached.vertex)), Int32GetDatum(reached.distance)});
  }
  return 0;
}

}  // namespace apsp2::pg
