// The functions that go through a whole result.
#include "core/analysis/centrality.h"
#include "core/analysis/drawing.h"
#include "core/analysis/histogram.h"
#include "core/analysis/verify.h"
#include "postgres/bridge/arguments.h"
#include "postgres/functions/result_call.h"
#include "postgres/input/reals.h"

#include <cmath>
#include <map>

namespace apsp2::pg {
namespace {

void mention_sampling(const ResultCall& result, const char* what) {
  if (result->rows() != nullptr || !result->graph().samples_summaries()) return;
  const bool is_oracle = &result->graph().layout() == kLandmarkLayout;
  notice(sentence("the ", what, is_oracle ? " of an oracle result" : " of a result this large",
                  " is estimated from sampled sources"),
         "", "For exact figures, which take far longer, compute with method => 'search'.");
}

// Where a pair is worked out, or a row is, a large result is checked on a sample of lookups.
uint64_t most_verified_targets(const ResultCall& result) {
  if (result->rows() != nullptr) return UINT64_MAX;
  switch (result->graph().reading()) {
    case Reading::kSearched:
      return 1000;
    case Reading::kPairByPair:
    case Reading::kLongRows:
      return 50'000;
    default:
      return UINT64_MAX;
  }
}

Verdict verify_sources(const ResultCall& result, uint64_t sources) {
  const RunRecord& run = result->run();
  return verify(result->graph(), result->distances(), run.options.request(run.promise()), sources,
                most_verified_targets(result));
}

Field ratio(double part, double whole) {
  return whole > 0 ? Field(Float8GetDatum(part / whole)) : std::nullopt;
}

}  // namespace

APSP2_FUNCTION(apsp2_histogram) {
  const ResultCall result(fcinfo);
  result->require_hops("apsp2_histogram(result, width)");
  RowSet rows(fcinfo);
  const auto add = [&](int32 distance, uint64_t pairs) {
    if (pairs > 0) rows.add({Int32GetDatum(distance), Int64GetDatum(pairs)});
  };
  mention_sampling(result, "histogram");
  if (const RowTable* table = result->rows()) {
    std::map<int32, uint64_t> counts;
    table->for_each_value([&](Value hops) { ++counts[static_cast<int32>(hops)]; });
    for (const auto& [distance, pairs] : counts) add(distance, pairs);
  } else {
    int32 distance = 0;
    for (const uint64_t pairs : histogram(result->graph())) add(distance++, pairs);
  }
  return 0;
}

APSP2_FUNCTION(apsp2_histogram_by_width) {
  const ResultCall result(fcinfo);
  const double width = undo_real_cast(PG_GETARG_FLOAT8(1));
  if (!(width > 0 && width < kNoCost)) {
    throw Error{ERRCODE_INVALID_PARAMETER_VALUE, "width is out of range",
                "It is " + shortest_text(width) + '.', "Give a finite number above 0."};
  }
  RowSet rows(fcinfo);
  mention_sampling(result, "histogram");
  StoredResult& graph = result->graph();
  Buckets buckets(width, graph.claim());
  try {
    if (const RowTable* table = result->rows()) {
      table->for_each_value([&](Value value) { buckets.add(cost_in(graph.metric(), value)); });
    } else {
      count_into(graph, buckets);
    }
  } catch (const TooManyBuckets&) {
    throw Error{ERRCODE_PROGRAM_LIMIT_EXCEEDED, "the histogram would have too many buckets",
                "Each is " + shortest_text(width) + " wide.", "Give a greater width."};
  }
  buckets.for_each([&](Cost lower_end, uint64_t pairs) {
    rows.add({Float8GetDatum(lower_end), Int64GetDatum(pairs)});
  });
  return 0;
}

// Not strict, since the second argument is only there for its type.
APSP2_FUNCTION(apsp2_centrality) {
  RowSet rows(fcinfo);
  if (PG_ARGISNULL(0)) return 0;
  const ResultCall result(fcinfo);
  const ResultCall::IdColumn shown(result, rows, 0);
  const auto add = [&](Datum id, const Centrality& totals) {
    rows.add({shown(id), Int64GetDatum(std::llround(totals.reachable)),
              ratio(totals.reachable, totals.distance_sum), Float8GetDatum(totals.harmonic),
              result->gives(kHopsType)
                  ? Int32GetDatum(static_cast<int32>(std::llround(totals.eccentricity)))
                  : Field()});
  };
  mention_sampling(result, "centrality");
  if (const RowTable* table = result->rows()) {
    std::vector<Pair> row;
    result->vertices().for_each([&](const VertexTable::Row& vertex) {
      if (!vertex.is_source) return;
      table->values_from(vertex.id, vertex.position, row);
      add(vertex.id, centrality_of(result->graph().metric(), row));
    });
  } else {
    const OpenResult::Ids ids = result->ids_by_position();
    centrality(result->graph(),
               [&](Vertex position, const Centrality& totals) { add(ids.at(position), totals); });
  }
  return 0;
}

APSP2_FUNCTION(apsp2_layout) {
  RowSet rows(fcinfo);
  if (PG_ARGISNULL(0)) return 0;
  const ResultCall result(fcinfo);
  const ResultCall::IdColumn shown(result, rows, 0);
  const OpenResult::Ids ids = result->ids_by_position();
  Vertex position = 0;
  for (const Place& place : draw_graph(result->graph())) {
    rows.add({shown(ids.at(position++)), Float8GetDatum(place.x), Float8GetDatum(place.y)});
  }
  return 0;
}

APSP2_FUNCTION(apsp2_verify) {
  const ResultCall result(fcinfo);
  require_range("sources", PG_GETARG_INT32(1), 1, PG_INT32_MAX);
  RowSet rows(fcinfo);
  const Verdict verdict = verify_sources(result, PG_GETARG_INT32(1));
  const auto measured = static_cast<double>(verdict.measured);
  rows.add({Int64GetDatum(verdict.pairs),
            ratio(static_cast<double>(verdict.exact), static_cast<double>(verdict.pairs)),
            ratio(verdict.stretch_sum, measured),
            ratio(verdict.max_stretch, std::min(measured, 1.0)),
            Int64GetDatum(verdict.violations)});
  return 0;
}

}  // namespace apsp2::pg
