// What a result's view calls. Each takes the block table and the run's secret key, then positions.
#include "postgres/store/packed_result.h"
#include "postgres/store/population.h"

namespace apsp2::pg {
namespace {

using SharedResult = std::shared_ptr<PackedResult>;

pg_noinline PackedResult& open_at(FunctionCallInfo fcinfo) {
  require_intact(!PG_ARGISNULL(0) && !PG_ARGISNULL(1), "its run record is missing");
  return *(call_site_state<SharedResult>(fcinfo) =
               PackedResult::open(PG_GETARG_OID(0), PG_GETARG_INT64(1)));
}

// This runs for every row of every query.
pg_attribute_always_inline PackedResult& result_at(FunctionCallInfo fcinfo) {
  if (fcinfo->flinfo->fn_extra != nullptr && !PG_ARGISNULL(0) && !PG_ARGISNULL(1)) {
    PackedResult* open = call_site_state<SharedResult>(fcinfo).get();
    if (open != nullptr && open->is_current(PG_GETARG_OID(0), PG_GETARG_INT64(1))) return *open;
  }
  return open_at(fcinfo);
}

pg_attribute_always_inline Value pair_distance(FunctionCallInfo fcinfo) {
  if (PG_ARGISNULL(2) || PG_ARGISNULL(3)) [[unlikely]] {
    // The view's guard.
    if (!PG_ARGISNULL(0) && PG_ARGISNULL(1)) require_no_lost_vertices(PG_GETARG_OID(0));
    return kNoValue;
  }
  return result_at(fcinfo).read_ahead().between(PG_GETARG_UINT32(2), PG_GETARG_UINT32(3));
}

}  // namespace

APSP2_FUNCTION(apsp2_lookup) {
  const Value distance = pair_distance(fcinfo);
  if (distance == kNoValue) PG_RETURN_NULL();
  PG_RETURN_INT32(distance);
}

APSP2_FUNCTION(apsp2_lookup_cost) {
  if (PG_ARGISNULL(2) || PG_ARGISNULL(3)) PG_RETURN_NULL();
  StoredResult& result = result_at(fcinfo).graph();
  const Cost cost = cost_in(result.metric(),
                            result.distances().between(PG_GETARG_UINT32(2), PG_GETARG_UINT32(3)));
  if (cost == kNoCost) PG_RETURN_NULL();
  PG_RETURN_FLOAT8(cost);
}

APSP2_FUNCTION(apsp2_is_near) {
  PG_RETURN_BOOL(pair_distance(fcinfo) != kNoValue);
}

APSP2_FUNCTION(apsp2_near) {
  if (PG_ARGISNULL(2)) PG_RETURN_NULL();
  std::vector<Pair> row;
  result_at(fcinfo).graph().distances().row(PG_GETARG_UINT32(2), row);
  std::vector<Datum> positions(row.size());
  std::ranges::transform(row, positions.begin(),
                         [](const Pair& pair) { return Int32GetDatum(pair.ends[kTarget]); });
  return PointerGetDatum(call(construct_array, positions.data(), static_cast<int>(row.size()),
                              INT4OID, sizeof(int32), true, TYPALIGN_INT));
}

}  // namespace apsp2::pg
