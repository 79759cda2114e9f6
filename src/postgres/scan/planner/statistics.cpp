#include "postgres/scan/planner/statistics.h"

#include "postgres/scan/planner/inspection.h"

namespace apsp2::pg {
namespace {

// A row of pg_statistic that uses at most its first slot.
struct StatisticRow {
  Datum values[Natts_pg_statistic] = {};
  bool is_null[Natts_pg_statistic] = {};

  explicit StatisticRow(double distinct) {
    std::fill(is_null + Anum_pg_statistic_stanumbers1 - 1, std::end(is_null), true);
    set(Anum_pg_statistic_stadistinct, Float4GetDatum(distinct));
  }

  void set(int attribute, Datum value) {
    values[attribute - 1] = value;
    is_null[attribute - 1] = false;
  }

  void set_array(int attribute, Oid type, Datum* elements, int count) {
    int16 length = 0;
    bool by_value = false;
    char alignment = 0;
    get_typlenbyvalalign(type, &length, &by_value, &alignment);
    set(attribute,
        PointerGetDatum(construct_array(elements, count, type, length, by_value, alignment)));
  }

  HeapTuple form() {
    Relation catalog = table_open(StatisticRelationId, AccessShareLock);
    HeapTuple row = heap_form_tuple(RelationGetDescr(catalog), values, is_null);
    table_close(catalog, AccessShareLock);
    return row;
  }
};

Datum* datums(size_t count) {
  return static_cast<Datum*>(palloc(count * sizeof(Datum)));
}

HeapTuple describe_ids(const PairRelation& pairs, double distinct) {
  HeapTuple found = SearchSysCache3(STATRELATTINH, ObjectIdGetDatum(pairs.plan.vertex_table),
                                    Int16GetDatum(kSourceId), BoolGetDatum(false));
  if (found == nullptr) return StatisticRow(distinct).form();
  HeapTuple copy = heap_copytuple(found);
  ReleaseSysCache(found);
  reinterpret_cast<Form_pg_statistic>(GETSTRUCT(copy))->stadistinct = distinct;
  return copy;
}

HeapTuple describe_costs(const PairRelation& pairs, std::span<const Value> sample) {
  StatisticRow row(pairs.rows / 2 + 1);
  Datum* bounds = datums(sample.size() + 1);
  bounds[0] = Float8GetDatum(0);
  std::ranges::copy(sample, bounds + 1);
  row.set(Anum_pg_statistic_stakind1, Int16GetDatum(STATISTIC_KIND_HISTOGRAM));
  row.set(Anum_pg_statistic_staop1, ObjectIdGetDatum(Float8LessOperator));
  row.set_array(Anum_pg_statistic_stavalues1, FLOAT8OID, bounds, sample.size() + 1);
  return row.form();
}

// The shares of 0 and 1 follow from the graph, and are too small for a sample to show.
HeapTuple describe_hops(const PairRelation& pairs, std::span<const Value> sample) {
  constexpr double kSeenShare = 0.9999;
  struct Common {
    Value hops;
    double share;
  };
  auto* common = static_cast<Common*>(palloc((sample.size() + 2) * sizeof(Common)));
  common[0] = {0, pairs.sources / pairs.rows};
  common[1] = {1, std::min(common[0].share * pairs.arcs / pairs.vertices, 1 - common[0].share)};
  const std::span<const Value> farther(std::ranges::upper_bound(sample, 1), sample.end());
  const double rest = (1 - common[0].share - common[1].share) * kSeenShare;
  int count = 2;
  for (const Value hops : farther) {
    if (common[count - 1].hops != hops) common[count++] = {hops, 0};
    common[count - 1].share += rest / farther.size();
  }
  StatisticRow row(static_cast<double>(common[count - 1].hops + 2));
  std::sort(common, common + count,
            [](const Common& a, const Common& b) { return a.share > b.share; });

  Datum* values = datums(count);
  Datum* shares = datums(count);
  for (int i = 0; i < count; ++i) {
    values[i] = Int32GetDatum(common[i].hops);
    shares[i] = Float4GetDatum(common[i].share);
  }
  row.set(Anum_pg_statistic_stakind1, Int16GetDatum(STATISTIC_KIND_MCV));
  row.set(Anum_pg_statistic_staop1, ObjectIdGetDatum(Int4EqualOperator));
  row.set_array(Anum_pg_statistic_stavalues1, INT4OID, values, count);
  row.set_array(Anum_pg_statistic_stanumbers1, FLOAT4OID, shares, count);
  return row.form();
}

}  // namespace

// `acl_ok` stays false, so that no operator that could leak is shown an id or a distance.
void describe_column(const PairRelation& pairs, AttrNumber column, VariableStatData& out) {
  out.freefunc = heap_freetuple;
  if (column == kSourceId || column == kTargetId) {
    out.statsTuple = describe_ids(pairs, column == kSourceId ? pairs.sources : pairs.vertices);
  } else if (column == kDistance && pairs.rows > 0) {
    const std::span<const Value> sample = sampled_distances(pairs);
    out.statsTuple = (pairs.plan.kind.has_costs ? describe_costs : describe_hops)(pairs, sample);
  }
}

}  // namespace apsp2::pg
