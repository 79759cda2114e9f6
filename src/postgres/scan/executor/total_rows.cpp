// A row of partial aggregate states for each group of pairs. A group may come in several rows.
#include "postgres/scan/executor/id_order.h"
#include "postgres/scan/executor/joined_set.h"
#include "postgres/scan/executor/rows.h"

namespace apsp2::pg {
namespace {

void require_bigint(uint64_t total) {
  if (total <= INT64_MAX) return;
  throw Error{ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE, "bigint out of range",
              "The count of the joined pairs, or the sum of their distances, is too large.",
              "Group the joined tables by their ids first, and multiply by the counts as numeric."};
}

Datum as_bigint(uint64_t total) {
  require_bigint(total);
  return Int64GetDatum(total);
}

Datum average_state(const Totals& totals, bool has_costs) {
  Datum hops[] = {Int64GetDatum(totals.count), Int64GetDatum(totals.hops)};
  // The third is the sum of squares, which an average does not read.
  Datum costs[] = {Float8GetDatum(totals.count), Float8GetDatum(totals.cost), Float8GetDatum(0)};
  return PointerGetDatum(call(construct_array, has_costs ? +costs : +hops, has_costs ? 3 : 2,
                              has_costs ? FLOAT8OID : INT8OID, 8, true, TYPALIGN_DOUBLE));
}

class TotalRows final : public Rows {
 public:
  explicit TotalRows(CustomScanState* node)
      : Rows(node), first_state_(kPairColumns + plan_.carried_columns) {
    const List* filters = expressions(kAggregateFilters);
    for (int i = 0; i < list_length(filters); ++i) {
      const Total total = call([&] {
        const List* columns = scan().custom_scan_tlist;
        const ClauseReader reader{APSP2_AS(Var, item<TargetEntry>(columns, 0)->expr)->varno};
        const auto found =
            reader.read_total(APSP2_AS(Aggref, item<TargetEntry>(columns, first_state_ + i)->expr));
        if (!found) elog(ERROR, "the apsp2 scan cannot read one of its aggregates");
        return found.value_or(Total{});
      });
      const auto* constant = APSP2_AS(Const, item(filters, i));
      const bool takes_all =
          constant != nullptr && is_true({constant->constvalue, constant->constisnull});
      aggregates_.push_back(
          {total, takes_all ? nullptr : evaluator_.prepare(item<Expr>(filters, i))});
      reads_distances_ |= total.column == kDistance;
      needs_groups_ |= !total.is_of_ids();
      averages_hops_ |= total.kind == Total::kAverage && !plan_.kind.has_costs;
    }
    for (int i = 0; i < list_length(node->custom_ps); ++i) {
      const Condition* equality = call(
          [&] { return ClauseReader{INDEX_VAR}.read(item<Expr>(expressions(kSetClauses), i)); });
      sets_.push_back(std::make_unique<JoinedVertices>(item<PlanState>(node->custom_ps, i),
                                                       *equality, evaluator_, plan_.is_semi_join[i],
                                                       i == 0 && plan_.carried_columns > 0));
    }
  }

  bool next() override {
    if (!std::exchange(is_started_, true)) {
      start();
      if (plan_.group_by == GroupBy::kNothing && put_extreme_ids()) return true;
    }
    if (!(plan_.carried_columns > 0 ? next_group_with_columns() : next_group())) return false;
    put_group();
    return true;
  }

  void end() override {
    for (const auto& set : sets_) set->end();
    Rows::end();
  }

 private:
  struct Aggregate {
    Total total;
    // Null if it has none.
    ExprState* filter;
  };

  bool only_counts() const {
    return plan_.counts_by_graph && !reads_distances_ && plan_.group_by != GroupBy::kValue;
  }
  // Reading the edges again, and counting by components, beats a search from every vertex.
  Need need() const override {
    const bool takes_all = expressions(kPushedClauses) == NIL && sets_.empty();
    return only_counts() && takes_all ? Need::kWholeGraph : Need::kPairs;
  }

  void put(int index, NullableDatum value) {
    values_[index] = value.value;
    is_null_[index] = value.isnull;
  }

  void start() {
    Opened& open = opened();
    find_boxes(everything_);
    for (const auto& set : sets_) set->narrow(boxes_, open.vertices);
    groups_ = {};
    own_averaged_ = 0;
    selections_.clear();
    if (needs_groups_ || aggregates_.empty() || plan_.group_by != GroupBy::kNothing)
      selections_ = selections_of(boxes_, open.vertices);
    const bool by_end = plan_.group_by == GroupBy::kSource || plan_.group_by == GroupBy::kTarget;
    open.reader.start(selections_,
                      {.may_reverse = !by_end,
                       .only_counts = only_counts() && open.packed->changes() == nullptr,
                       .next_task = next_task()});
    if (!totals_) totals_.emplace(open.result, plan_.group_by);
    if (plan_.carried_columns > 0) groups_ = totals_->next(open.reader);
  }

  bool next_group() {
    if (groups_.empty()) groups_ = totals_->next(opened_->reader);
    if (groups_.empty()) return false;
    group_ = groups_.front();
    groups_ = groups_.subspan(1);
    return true;
  }

  // A group comes once for each row of the first set that joins its vertex.
  bool next_group_with_columns() {
    if (groups_.empty()) return false;
    JoinedVertices& set = *sets_[0];
    for (Vertex position = 0; (position = set.next_match(opened_->vertices)) != kNoVertex;) {
      const PairTotals::Group* found = totals_->find(position);
      if (found == nullptr) continue;
      group_ = *found;
      const TupleTableSlot& row = set.matched_row();
      for (int i = 1; i <= plan_.carried_columns; ++i)
        put(kPairColumns + i - 1, {row.tts_values[i], row.tts_isnull[i]});
      return true;
    }
    return false;
  }

  // PostgreSQL checks for overflow when it combines counts and sums, but not averages of integers.
  void require_room_in_averages() {
    const uint64_t more = std::max(group_.totals.count, group_.totals.hops);
    std::atomic<uint64_t>& averaged = shared != nullptr ? shared->averaged : own_averaged_;
    require_bigint(capped_sum(averaged.fetch_add(more), more));
  }

  // Of a group that may be empty. `id` is that of its key.
  NullableDatum state_of(const Total& total, const Totals& totals, NullableDatum id) const {
    const bool is_empty = totals.count == 0;
    const bool adds_costs =
        plan_.kind.has_costs && (total.kind == Total::kSum || total.kind == Total::kAverage);
    if (adds_costs && (std::isinf(totals.cost) || totals.count == kTooMany))
      call([] { float_overflow_error(); });
    switch (total.kind) {
      case Total::kCount:
        return {as_bigint(totals.count), false};
      case Total::kSum:
        return {plan_.kind.has_costs ? Float8GetDatum(totals.cost) : as_bigint(totals.hops),
                is_empty};
      case Total::kAverage: {
        const Override in_row(CurrentMemoryContext,
                              node_->ss.ps.ps_ExprContext->ecxt_per_tuple_memory);
        return {average_state(totals, plan_.kind.has_costs), false};
      }
      default:
        if (total.is_of_ids()) return {id.value, id.isnull || is_empty};
        return {Int64GetDatum(total.kind == Total::kLeast ? totals.least : totals.most), is_empty};
    }
  }

  void put_group() {
    NullableDatum id{0, true};
    if (plan_.group_by == GroupBy::kValue) {
      put(kDistance - 1, {Int64GetDatum(group_.key), false});
    } else if (plan_.group_by != GroupBy::kNothing) {
      id = {opened_->vertices.id_at(group_.key), false};
      put((plan_.group_by == GroupBy::kSource ? kSourceId : kTargetId) - 1, id);
    }
    ExprContext* row = node_->ss.ps.ps_ExprContext;
    // WHERE may guard the aggregates against an error. The node will drop this row.
    if (!call(ExecQual, node_->ss.ps.qual, row)) return;
    if (averages_hops_) require_room_in_averages();
    for (int column = first_state_; const Aggregate& aggregate : aggregates_) {
      const bool is_taken =
          aggregate.filter == nullptr || is_true(call(run_in, row, aggregate.filter));
      put(column++, state_of(aggregate.total, is_taken ? group_.totals : Totals{}, id));
    }
  }

  // One row has the least and greatest ids, each from the first pair in its order.
  bool put_extreme_ids() {
    bool has_any = false;
    for (int column = first_state_; const auto& [total, filter] : aggregates_) {
      NullableDatum state = state_of(total, {}, {0, true});
      if (total.is_of_ids()) {
        const End end = end_of(total.column);
        IdOrder order(opened_->result, opened_->vertices, boxes_, end,
                      total.kind == Total::kGreatest, false);
        const std::span<const Pair> first = order.next();
        if (!first.empty()) state = {opened_->vertices.id_at(first[0].ends[end]), false};
        has_any |= !first.empty();
      }
      put(column++, state);
    }
    return has_any;
  }

  int first_state_;
  std::vector<Aggregate> aggregates_;
  bool reads_distances_ = false;
  bool needs_groups_ = false;
  bool averages_hops_ = false;
  std::vector<std::unique_ptr<JoinedVertices>> sets_;

  std::optional<PairTotals> totals_;
  std::span<const PairTotals::Group> groups_;
  PairTotals::Group group_{};
  std::atomic<uint64_t> own_averaged_ = 0;
};

}  // namespace

std::unique_ptr<Rows> total_rows(CustomScanState* node) {
  return std::make_unique<TotalRows>(node);
}

}  // namespace apsp2::pg
