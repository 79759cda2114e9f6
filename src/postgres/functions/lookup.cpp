// What a result's view calls. Each takes the block table and the run's secret key, then positions.
#include "postgres/follow/present.h"
#include "postgres/store/carried_distance.h"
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

// The join in a view knows only what is stored.
void require_nothing_pending(Oid vertex_table) {
  if (!looks_like(vertex_table, kVertexTable)) return;
  const Oid result = linked_relation(vertex_table, kVertexTable);
  if (result == InvalidOid || is_stored_present(*KeptResult::open(result))) return;
  throw Error{
      ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
      "this query cannot see the pending changes of " + in_quotes(relation_facts(result).name),
      "The planner did not recognize the result's view in it.",
      "Read the result in a subquery that ends in OFFSET 0, or call apsp2_refresh first."};
}

pg_noinline void check_guard(FunctionCallInfo fcinfo) {
  if (PG_ARGISNULL(0) || !PG_ARGISNULL(1)) return;
  require_no_lost_vertices(PG_GETARG_OID(0));
  if (!PG_ARGISNULL(2)) require_nothing_pending(PG_GETARG_OID(0));
}

pg_attribute_always_inline bool carries_distance(FunctionCallInfo fcinfo, PackedResult& result) {
  return PG_GETARG_INT32(2) < 0 && result.graph().manifest().bytes_of(Stream::kRowEnds) ==
                                       result.graph().manifest().vertex_count * sizeof(uint32_t);
}

pg_attribute_always_inline Value pair_distance(FunctionCallInfo fcinfo) {
  if (PG_ARGISNULL(2) || PG_ARGISNULL(3)) [[unlikely]] {
    check_guard(fcinfo);
    return kNoValue;
  }
  PackedResult& result = result_at(fcinfo);
  if (carries_distance(fcinfo, result)) return carried(PG_GETARG_INT32(2), PG_GETARG_INT32(3));
  return result.read_ahead().between(PG_GETARG_UINT32(2), PG_GETARG_UINT32(3));
}

}  // namespace

APSP2_FUNCTION(apsp2_lookup) {
  const Value distance = pair_distance(fcinfo);
  if (distance == kNoValue) PG_RETURN_NULL();
  PG_RETURN_INT32(distance);
}

APSP2_FUNCTION(apsp2_lookup_cost) {
  if (PG_ARGISNULL(2) || PG_ARGISNULL(3)) PG_RETURN_NULL();
  PackedResult& result = result_at(fcinfo);
  const Cost cost =
      cost_in(result.graph().metric(),
              carries_distance(fcinfo, result)
                  ? carried(PG_GETARG_INT32(2), PG_GETARG_INT32(3))
                  : result.graph().distances().between(PG_GETARG_UINT32(2), PG_GETARG_UINT32(3)));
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
