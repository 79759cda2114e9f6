// The functions that answer for one vertex or one pair.
#include "postgres/bridge/arguments.h"
#include "postgres/functions/result_call.h"
#include "postgres/input/reals.h"

namespace apsp2::pg {
namespace {

Value between_arguments(const ResultCall& result) {
  if (const RowTable* rows = result->rows()) {
    const std::optional<Datum> source = result.id_argument(1);
    const std::optional<Datum> target = result.id_argument(2);
    return source && target ? rows->between_ids(*source, *target) : kNoValue;
  }
  VertexTable::Finder finder(result->vertices());
  const std::optional<Vertex> source = result.position_argument(1, finder);
  const std::optional<Vertex> target = result.position_argument(2, finder);
  return source && target ? result->distances().between(*source, *target) : kNoValue;
}

}  // namespace

APSP2_FUNCTION(apsp2_distance) {
  const ResultCall result(fcinfo, Need::kPairs);
  result->require_hops("apsp2_cost");
  const Value hops = between_arguments(result);
  if (hops == kNoValue) PG_RETURN_NULL();
  PG_RETURN_INT32(static_cast<int32>(hops));
}

APSP2_FUNCTION(apsp2_cost) {
  const ResultCall result(fcinfo, Need::kPairs);
  const Cost cost = cost_in(result->graph().metric(), between_arguments(result));
  if (cost == kNoCost) PG_RETURN_NULL();
  PG_RETURN_FLOAT8(cost);
}

APSP2_FUNCTION(apsp2_path) {
  const ResultCall result(fcinfo, Need::kPairs);
  RowSet rows(fcinfo);
  VertexTable::Finder finder(result->vertices());
  const std::optional<Vertex> from = result.position_argument(1, finder);
  const std::optional<Vertex> to = result.position_argument(2, finder);
  if (!from || !to) return 0;
  const ResultCall::IdColumn shown(result, rows, 1);
  int32 step = 0;
  for (const Vertex position : result->packed().router().path(*from, *to)) {
    rows.add({Int32GetDatum(step++), shown(finder.id_at(position))});
  }
  return 0;
}

APSP2_FUNCTION(apsp2_route) {
  const ResultCall result(fcinfo, Need::kPairs);
  require_range("routes", PG_GETARG_INT32(3), 1, PG_INT32_MAX);
  RowSet rows(fcinfo);
  VertexTable::Finder finder(result->vertices());
  const std::optional<Vertex> from = result.position_argument(1, finder);
  const std::optional<Vertex> to = result.position_argument(2, finder);
  if (!from || !to) return 0;
  const ResultCall::IdColumn shown(result, rows, 2);
  int32 route = 0;
  const auto add_route = [&](std::span<const RouteStep> steps) {
    ++route;
    int32 number = 0;
    for (const RouteStep& step : steps) {
      rows.add({Int32GetDatum(route), Int32GetDatum(number++), shown(finder.id_at(step.vertex)),
                step.edge ? Field(Int64GetDatum(*step.edge)) : std::nullopt,
                step.cost ? Field(Float8GetDatum(*step.cost)) : std::nullopt,
                Float8GetDatum(step.total)});
    }
  };
  result->packed().router().for_each_route(*from, *to, PG_GETARG_INT32(3), add_route);
  return 0;
}

APSP2_FUNCTION(apsp2_within) {
  const ResultCall result(fcinfo, Need::kPairs);
  result->require_hops("apsp2_reach");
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

APSP2_FUNCTION(apsp2_reach) {
  const ResultCall result(fcinfo, Need::kPairs);
  require_cost("max_cost", PG_GETARG_FLOAT8(2));
  RowSet rows(fcinfo);
  VertexTable::Finder finder(result->vertices());
  const std::optional<Vertex> center = result.position_argument(1, finder);
  if (!center) return 0;
  const ResultCall::IdColumn shown(result, rows, 0);
  const Cost limit = limit_argument(PG_GETARG_FLOAT8(2));
  for (const Costed& reached : result->packed().router().reach(*center, limit)) {
    rows.add({shown(finder.id_at(reached.vertex)), Float8GetDatum(reached.cost)});
  }
  return 0;
}

}  // namespace apsp2::pg
