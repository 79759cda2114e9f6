// The functions that search all of a result's graph.
#include "core/analysis/betweenness.h"
#include "core/analysis/nearest.h"
#include "postgres/bridge/arguments.h"
#include "postgres/compute/engine.h"
#include "postgres/functions/result_call.h"
#include "postgres/input/columns.h"
#include "postgres/settings/settings.h"

namespace apsp2::pg {
namespace {

// In the order of the ids, which settles ties. What is no vertex is left out.
std::vector<Vertex> listed_positions(const ResultCall& result, const RowSource& list) {
  const size_t column = choose_id_column(list);
  const Oid type = list.columns()[column].type.type;
  const IdConverter converter(type, call(getBaseType, result->vertices().id_type()));
  const std::vector<Vertex>& rank_at = result->ranks();
  const MemoryClaim claim = result->graph().claim(rank_at.size() * sizeof(Vertex));
  std::vector<Vertex> by_rank(rank_at.size(), kNoVertex);
  const Arena scratch;
  list.read({{column, type}}, [&](const Datum* values, const bool* nulls) {
    if (nulls[0]) return;
    scratch.reset();
    const auto in_scratch = scratch.use();
    const std::optional<Datum> id = converter.try_convert(values[0]);
    if (!id) return;
    if (const auto position = VertexTable::Finder(result->vertices()).position_of(*id)) {
      require_intact(*position < rank_at.size(), "a vertex has a wrong position");
      by_rank[rank_at[*position]] = *position;
    }
  });
  std::erase(by_rank, kNoVertex);
  return by_rank;
}

}  // namespace

// Neither is strict, since id_type is only there for its type.
APSP2_FUNCTION(apsp2_nearest) {
  RowSet rows(fcinfo);
  if (PG_ARGISNULL(0) || PG_ARGISNULL(1)) return 0;
  const ResultCall result(fcinfo);
  const std::vector<Vertex> targets =
      listed_positions(result, RowSource("targets", from_text(PG_GETARG_DATUM(1))));
  const ResultCall::IdColumn shown(result, rows, 0);
  const OpenResult::Ids ids = result->ids_by_position();
  nearest(result->graph(), targets, [&](Vertex vertex, Vertex target, Cost cost) {
    rows.add({shown(ids.at(vertex)), shown(ids.at(target)), Float8GetDatum(cost)});
  });
  return 0;
}

APSP2_FUNCTION(apsp2_betweenness) {
  RowSet rows(fcinfo);
  if (PG_ARGISNULL(0)) return 0;
  const ResultCall result(fcinfo);
  std::optional<int64> samples;
  if (!PG_ARGISNULL(2)) samples = PG_GETARG_INT32(2);
  require_range("samples", samples, 1, PG_INT32_MAX);
  const ResultCall::IdColumn shown(result, rows, 0);
  const OpenResult::Ids ids = result->ids_by_position();

  const Limits limits = current_limits();
  const Betweenness betweenness(result->graph(), limits.threads);
  std::vector<double> shares;
  Engine(limits.threads).run([&](Workers& workers) { shares = betweenness.run(samples, workers); });
  for (Vertex position = 0; position < shares.size(); ++position) {
    rows.add({shown(ids.at(position)), Float8GetDatum(shares[position])});
  }
  return 0;
}

}  // namespace apsp2::pg
