#include "postgres/scan/planner/total_paths.h"

#include "postgres/scan/planner/calls.h"
#include "postgres/scan/planner/joined_sets.h"
#include "postgres/scan/planner/pushdown.h"

namespace apsp2::pg {
namespace {

// A scan that gives `target`, which holds partial aggregates and what they are grouped by.
struct TotalScan {
  PlannerInfo* root;
  RelOptInfo* pair_rel;
  PathTarget* target;
  JoinedSets joined;
  PathParts parts;
  // Those that the scan's rows must tell apart.
  ColumnSet key = 0;
  List* carried = NIL;
  List* aggregates = NIL;
  // What the aggregates need besides.
  ColumnSet extreme_ids = 0;
  bool counts = false;
  bool reads_distances = false;

  ClauseReader reader() const { return {static_cast<int>(pair_rel->relid)}; }
  bool take_key(Node* expression);
  bool take_aggregate(Aggref* aggregate);
  bool take_carried();
  bool choose_groups(bool is_grouped);
  CustomPath* path(RelOptInfo* input, RelOptInfo* output);
};

bool TotalScan::take_key(Node* expression) {
  if (can_vary(root, expression) || expression_returns_set(expression)) return false;
  key |= reader().columns_in(expression) & ~kForeign;
  for (Node* column : items(pull_var_clause(expression, PVC_INCLUDE_PLACEHOLDERS))) {
    if ((reader().columns_in(column) & kForeign) == 0) continue;
    if (!IsA(column, Var)) return false;
    carried = list_append_unique(carried, column);
  }
  return true;
}

bool TotalScan::take_aggregate(Aggref* aggregate) {
  const std::optional<Total> total = reader().read_total(aggregate);
  Node* filter = as_node(aggregate->aggfilter);
  if (!total || contain_subplans(filter) || !take_key(filter)) return false;
  aggregates = lappend(aggregates, aggregate);
  parts.aggregate_filters =
      lappend(parts.aggregate_filters, filter != nullptr ? filter : makeBoolConst(true, false));
  if (total->is_of_ids()) {
    (filter != nullptr ? key : extreme_ids) |= only(total->column);
  } else {
    counts = true;
    reads_distances |= total->kind != Total::kCount;
  }
  return true;
}

// Columns of a set go with the vertices of its end.
bool TotalScan::take_carried() {
  if (carried == NIL) return true;
  const Relids tables = pull_varnos(root, as_node(carried));
  if (joined.count == 2 && !bms_is_subset(tables, joined.sets[0].rel->relids))
    std::swap(joined.sets[0], joined.sets[1]);
  const JoinedSet& set = joined.sets[0];
  if (joined.count == 0 || set.is_semi_join || !bms_is_subset(tables, set.rel->relids))
    return false;
  key |= only(kIdColumns[set.end]);
  parts.plan.carried_columns = list_length(carried);
  return true;
}

bool TotalScan::choose_groups(bool is_grouped) {
  // The least and greatest ids come from the first pairs in order, where that is a short way.
  const bool has_one_end = std::has_single_bit(extreme_ids);
  if (is_grouped || key != 0 || (parts.pushdown.limits_distance && has_one_end)) key |= extreme_ids;
  GroupBy& by = parts.plan.group_by;
  by = GroupBy::kNothing;
  if (key == only(kSourceId)) by = GroupBy::kSource;
  if (key == only(kTargetId)) by = GroupBy::kTarget;
  if (key == only(kDistance)) by = GroupBy::kValue;
  return by != GroupBy::kNothing || key == 0;
}

CustomPath* TotalScan::path(RelOptInfo* input, RelOptInfo* output) {
  const PairRelation& pairs = *pairs_of(pair_rel);
  const Pushdown& down = parts.pushdown;
  List* children = NIL;
  Cost startup = down.startup_cost;
  Selectivity share = down.read_share;
  // Each worker runs the sets' plans, and all must get the same vertices.
  bool is_parallel_safe = input->consider_parallel && (joined.count == 0 || !can_vary(root));
  for (int i = 0; i < joined.count; ++i) {
    const JoinedSet& set = joined.sets[i];
    PathTarget* columns = create_empty_pathtarget();
    add_column_to_pathtarget(columns, set.value, 0);
    for (Expr* column : items<Expr>(i == 0 ? carried : NIL))
      add_column_to_pathtarget(columns, column, 0);
    // A path that has workers of its own would keep the scan from having any.
    Path* rows = get_cheapest_parallel_safe_total_inner(set.rel->pathlist);
    if (rows == nullptr) rows = set.rel->cheapest_total_path;
    Path* child =
        &create_projection_path(root, set.rel, rows, set_pathtarget_cost_width(root, columns))
             ->path;
    children = lappend(children, child);
    parts.set_clauses = lappend(parts.set_clauses, set.clause);
    parts.plan.is_semi_join[i] = set.is_semi_join;
    startup += child->total_cost + child->rows * cpu_tuple_cost;
    share *= std::min(1.0, child->rows * share_of_one(pairs, set.end));
    is_parallel_safe &= child->parallel_safe;
  }
  parts.plan.output = Output::kTotals;
  parts.more_columns = list_concat_copy(carried, aggregates);

  CustomPath* scan = make_scan_path(pair_rel, output, target, parts);
  scan->custom_paths = children;
  Path& path = scan->path;
  path.parallel_safe &= is_parallel_safe;
  path.rows = key == 0 ? 1
                       : estimate_num_groups(root, list_of(pairs.column(std::countr_zero(key))),
                                             clamp_row_est(pairs.rows * share), nullptr, nullptr);
  Cost reading = reading_cost(pairs, share, false);
  if (!counts && key == 0 && extreme_ids != 0) {
    reading = std::min(reading, reading_cost(pairs, share_of_one(pairs, kSource), true));
  } else if (pairs.plan.counts_by_graph && !reads_distances && !down.limits_distance &&
             key != only(kDistance)) {
    reading = std::min(reading, pairs.vertices * cpu_operator_cost);
  }
  path.startup_cost = startup + target->cost.startup;
  path.total_cost =
      path.startup_cost + reading + path.rows * (cpu_tuple_cost + target->cost.per_tuple);
  return scan;
}

CustomPath* total_path(PlannerInfo* root, RelOptInfo* input, RelOptInfo* output, PathTarget* target,
                       bool is_grouped) {
  for (int i = -1; (i = bms_next_member(input->relids, i)) >= 0;) {
    RelOptInfo* rel = root->simple_rel_array[i];
    if (pairs_of(rel) == nullptr || IS_DUMMY_REL(input)) continue;
    const std::optional<JoinedSets> joined = find_joined_sets(root, rel, input);
    if (!joined) continue;
    TotalScan scan{root,
                   rel,
                   target,
                   *joined,
                   {pairs_of(rel)->plan, Pushdown::of(root, rel, rel->baserestrictinfo, false)}};
    bool fits = true;
    // No node gates this plan, so the conditions without a column become the scan's own.
    Pushdown& down = scan.parts.pushdown;
    for (RestrictInfo* clause : items<RestrictInfo>(rel->baserestrictinfo)) {
      if (!clause->pseudoconstant) continue;
      RestrictInfo* plain = allocate(*clause);
      plain->pseudoconstant = false;
      down.pushed = lcons(plain, down.pushed);
    }
    for (const RestrictInfo* filter : items<RestrictInfo>(down.filters)) {
      fits = fits && scan.take_key(as_node(filter->clause));
    }
    for (Node* column : items(target->exprs)) {
      auto* aggregate = APSP2_AS(Aggref, column);
      fits =
          fits && (aggregate != nullptr ? scan.take_aggregate(aggregate) : scan.take_key(column));
    }
    if (fits && scan.take_carried() && scan.choose_groups(is_grouped))
      return scan.path(input, output);
  }
  return nullptr;
}

// As the planner makes it for a parallel aggregate.
PathTarget* partial_target(PlannerInfo* root, const PathTarget* whole, Node* having) {
  PathTarget* partial = create_empty_pathtarget();
  List* others = list_of(having);
  for (int i = 0; i < list_length(whole->exprs); ++i) {
    const Index reference = get_pathtarget_sortgroupref(whole, i);
    if (reference != 0 && get_sortgroupref_clause_noerr(reference, group_clause(root)) != nullptr) {
      add_column_to_pathtarget(partial, item<Expr>(whole->exprs, i), reference);
    } else {
      others = lappend(others, item(whole->exprs, i));
    }
  }
  const int flags = PVC_INCLUDE_AGGREGATES | PVC_RECURSE_WINDOWFUNCS | PVC_INCLUDE_PLACEHOLDERS;
  for (Node* column : items(pull_var_clause(as_node(others), flags))) {
    if (IsA(column, GroupingFunc)) return nullptr;
    if (const auto* aggregate = APSP2_AS(Aggref, column)) {
      // Only the states of aggregates that the scan knows are sure to have a type that can travel.
      if (aggregate->aggtranstype == INTERNALOID) return nullptr;
      Aggref* marked = allocate(*aggregate);
      mark_partial_aggref(marked, AGGSPLIT_INITIAL_SERIAL);
      column = as_node(marked);
    }
    add_new_column_to_pathtarget(partial, reinterpret_cast<Expr*>(column));
  }
  return set_pathtarget_cost_width(root, partial);
}

struct Combining {
  PathTarget* target;
  bool is_grouped;
  List* group_by;
  AggSplit split;
  List* having;
};

void add_combined(PlannerInfo* root, RelOptInfo* input, RelOptInfo* output, PathTarget* partial,
                  const Combining& how) {
  if (partial == nullptr || !grouping_is_hashable(how.group_by)) return;
  CustomPath* scan = total_path(root, input, output, partial, how.is_grouped);
  if (scan == nullptr) return;
  AggClauseCosts costs{};
  if (how.split != AGGSPLIT_SIMPLE) get_agg_clause_costs(root, how.split, &costs);
  const double groups =
      estimate_num_groups(root, get_sortgrouplist_exprs(how.group_by, root->processed_tlist),
                          input->rows, nullptr, nullptr);
  // Grouping by nothing but constants still gives no row for no input.
  const AggStrategy unhashed = how.is_grouped ? AGG_SORTED : AGG_PLAIN;
  const auto add = [&](Path* states) {
    add_path(output, &create_agg_path(root, output, states, how.target,
                                      how.group_by != NIL ? AGG_HASHED : unhashed, how.split,
                                      how.group_by, how.having, &costs, groups)
                          ->path);
  };
  if (Path* shared = shared_out(scan, scan->path.rows)) {
    double rows = shared->rows * shared->parallel_workers;
    add(&create_gather_path(root, output, shared, partial, nullptr, &rows)->path);
  }
  add(&scan->path);
}

bool has_pairs(const PlannerInfo* root, const RelOptInfo* input) {
  if (input->reloptkind != RELOPT_BASEREL && input->reloptkind != RELOPT_JOINREL) return false;
  for (int i = -1; (i = bms_next_member(input->relids, i)) >= 0;) {
    if (pairs_of(root->simple_rel_array[i]) != nullptr) return true;
  }
  return false;
}

}  // namespace

void add_total_paths(PlannerInfo* root, RelOptInfo* input, RelOptInfo* output, Node* having) {
  const Query* query = root->parse;
  const bool is_grouped = query->groupClause != NIL;
  if (!has_pairs(root, input) || query->groupingSets != NIL || (!is_grouped && !query->hasAggs))
    return;
  add_combined(root, input, output, partial_target(root, output->reltarget, having),
               {output->reltarget, is_grouped, group_clause(root), AGGSPLIT_FINAL_DESERIAL,
                reinterpret_cast<List*>(having)});
}

void add_distinct_paths(PlannerInfo* root, RelOptInfo* input, RelOptInfo* output) {
  if (!has_pairs(root, input) || root->parse->hasDistinctOn || distinct_clause(root) == NIL) return;
  PathTarget* target = input->cheapest_total_path->pathtarget;
  add_combined(root, input, output, target,
               {target, true, distinct_clause(root), AGGSPLIT_SIMPLE, NIL});
}

}  // namespace apsp2::pg
