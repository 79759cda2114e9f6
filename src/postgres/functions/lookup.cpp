// What a result's view calls. Each takes the block table and the run's secret key, then positions.
#include "postgres/store/packed_result.h"

namespace apsp2::pg {
namespace {

Distances& distances_at(FunctionCallInfo fcinfo) {
  require_intact(!PG_ARGISNULL(0) && !PG_ARGISNULL(1), "its run record is missing");
  auto& packed = call_site_state<std::shared_ptr<PackedResult>>(fcinfo);
  if (!packed || !packed->is_current(PG_GETARG_OID(0), PG_GETARG_INT64(1))) [[unlikely]] {
    packed = PackedResult::open(PG_GETARG_OID(0), PG_GETARG_INT64(1));
  }
  return packed->distances();
}

Distance pair_distance(FunctionCallInfo fcinfo) {
  if (PG_ARGISNULL(2) || PG_ARGISNULL(3)) return kUnreachable;
  return distances_at(fcinfo).between(PG_GETARG_UINT32(2), PG_GETARG_UINT32(3));
}

}  // namespace

APSP2_FUNCTION(apsp2_lookup) {
  const Distance distance = pair_distance(fcinfo);
  if (distance == kUnreachable) PG_RETURN_NULL();
  PG_RETURN_INT32(distance);
}

APSP2_FUNCTION(apsp2_is_near) {
  PG_RETURN_BOOL(pair_distance(fcinfo) != kUnreachable);
}

APSP2_FUNCTION(apsp2_near) {
  if (PG_ARGISNULL(2)) PG_RETURN_NULL();
  std::vector<Reached> row;
  distances_at(fcinfo).row(PG_GETARG_UINT32(2), row);
  std::vector<Datum> positions(row.size());
  std::ranges::transform(row, positions.begin(),
                         [](const Reached& target) { return Int32GetDatum(target.vertex); });
  return PointerGetDatum(call(construct_array, positions.data(), static_cast<int>(row.size()),
                              INT4OID, sizeof(int32), true, TYPALIGN_INT));
}

}  // namespace apsp2::pg
