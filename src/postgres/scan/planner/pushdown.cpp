#include "postgres/scan/planner/pushdown.h"

#include "postgres/scan/executor/node.h"
#include "postgres/scan/planner/calls.h"

namespace apsp2::pg {
namespace {

// In operators, for each pair.
constexpr double kInTileCost = 0.005;
constexpr double kInLineCost = 0.25;
constexpr double kWorkedOutCost = 10;
// In operators, for each vertex that is looked for.
constexpr double kProbeCost = 8;

struct PathState {
  PathParts parts;
  RelOptInfo* pair_rel;
};

// PostgreSQL has no statistics on casts and other expressions, or on two columns together.
std::optional<Selectivity> known_share(const PairRelation& pairs, const Condition* condition) {
  if (condition == nullptr) return std::nullopt;
  if (condition->is_id_equality()) return share_of_one(pairs, end_of(condition->column));
  if (condition->kind != Condition::kEnds) return std::nullopt;
  const Selectivity own = pairs.sources / std::max(pairs.rows, 1.0);
  return ((condition->orders & kSame) != 0 ? own : 0) +
         std::popcount<unsigned>(condition->orders & ~kSame) * (1 - own) / 2;
}

// The product of the shares of some clauses.
struct Estimate {
  List* clauses = NIL;
  Selectivity known = 1;

  void add(RestrictInfo* clause, std::optional<Selectivity> share) {
    if (share) {
      known *= *share;
    } else {
      clauses = lappend(clauses, clause);
    }
  }
  Selectivity share(PlannerInfo* root, const RelOptInfo* rel) const {
    return known * clauselist_selectivity(root, clauses, rel->relid, JOIN_INNER, nullptr);
  }
};

::Plan* plan_scan(PlannerInfo* /*root*/, RelOptInfo* /*rel*/, CustomPath* path, List* target_list,
                  List* clauses, List* children) {
  const PathState& state = *item<PathState>(path->custom_private, 0);
  const PathParts& parts = state.parts;
  CustomScan* scan = makeNode(CustomScan);
  scan->methods = &kScanMethods;
  scan->flags = path->flags;
  scan->scan.plan.targetlist = target_list;
  List* filters = parts.pushdown.filters;
  // `clauses` has the cheapest first. It is empty for totals.
  if (clauses != NIL) filters = list_difference_ptr(clauses, list_difference_ptr(clauses, filters));
  scan->scan.plan.qual = extract_actual_clauses(filters, false);
  scan->custom_plans = children;
  scan->custom_exprs = list_of(extract_actual_clauses(parts.pushdown.pushed, false),
                               parts.set_clauses, parts.aggregate_filters);
  List* functions = list_copy(pairs_of(state.pair_rel)->functions);
  scan->custom_private =
      list_of(parts.plan.to_list(), with_functions_of(functions, scan->custom_exprs));
  List* columns = list_concat_copy(pairs_of(state.pair_rel)->columns, parts.more_columns);
  for (Expr* column : items<Expr>(columns)) {
    const int number = list_length(scan->custom_scan_tlist) + 1;
    scan->custom_scan_tlist =
        lappend(scan->custom_scan_tlist, makeTargetEntry(copy_of(column), number, nullptr, false));
  }
  return &scan->scan.plan;
}

const CustomPathMethods kPathMethods = {"apsp2", plan_scan, nullptr};

}  // namespace

Selectivity share_of_one(const PairRelation& pairs, End end) {
  return 1 / std::max(end == kSource ? pairs.sources : pairs.vertices, 1.0);
}

Cost reading_cost(const PairRelation& pairs, Selectivity share, bool by_lines) {
  const double stored = pairs.reading == Reading::kShortRows ? pairs.rows : pairs.connected_pairs;
  double operators = kInLineCost * share;
  if (pairs.reading == Reading::kPairByPair) {
    operators = kWorkedOutCost * share;
  } else if (!by_lines && pairs.reading == Reading::kTiles) {
    operators = std::min(operators, kInTileCost * (1 + share));
  }
  return stored * operators * cpu_operator_cost;
}

Pushdown Pushdown::of(PlannerInfo* root, RelOptInfo* rel, List* clauses, bool may_be_one_pair) {
  const PairRelation& pairs = *pairs_of(rel);
  Pushdown down;
  Estimate read;
  Estimate pushed;
  Estimate all;
  RestrictInfo* equalities[2] = {};
  for (RestrictInfo* clause : items<RestrictInfo>(clauses)) {
    if (clause->pseudoconstant) continue;
    ClauseReader reader{static_cast<int>(rel->relid)};
    const Condition* condition =
        can_vary(root, clause->clause) ? nullptr : reader.read(clause->clause);
    // A subplan cannot run in two places.
    if (reader.is_lossy && contain_subplans(as_node(clause->clause))) condition = nullptr;
    const std::optional<Selectivity> share = known_share(pairs, condition);
    all.add(clause, share);
    if (condition == nullptr || reader.is_lossy) down.filters = lappend(down.filters, clause);
    if (condition == nullptr) continue;

    down.pushed = lappend(down.pushed, clause);
    pushed.add(clause, share);
    const ColumnSet columns = reader.columns_in(clause->clause);
    if ((columns & only(kDistance)) != 0) {
      down.limits_distance = true;
    } else {
      read.add(clause, share);
    }
    const bool runs_each_time = (columns & kForeign) != 0 || clauses == rel->baserestrictinfo;
    const bool visits_all = condition->kind == Condition::kTest && runs_each_time;
    down.startup_cost +=
        (visits_all ? pairs.vertices * kProbeCost : kProbeCost) * cpu_operator_cost;
    if (!condition->is_id_equality()) continue;
    if (condition->kind != Condition::kHashed) equalities[end_of(condition->column)] = clause;
    // The size of a join goes by these, once they are set.
    if (columns != only(condition->column) && !IsA(condition->key, Var)) {
      clause->norm_selec = *share;
    }
  }
  down.share = all.share(root, rel);
  // The scan of one pair takes no bound on its distance, which would cut a search short.
  const bool needs_bound = pairs.reading == Reading::kSearched && down.limits_distance;
  down.is_one_pair = may_be_one_pair && !needs_bound && equalities[kSource] != nullptr &&
                     equalities[kTarget] != nullptr;
  if (down.is_one_pair) {
    down.pushed = list_of(equalities[kSource], equalities[kTarget]);
    down.filters = list_difference_ptr(clauses, down.pushed);
    down.pushed_share = down.read_share =
        share_of_one(pairs, kSource) * share_of_one(pairs, kTarget);
    down.startup_cost = 2 * kProbeCost * cpu_operator_cost;
  } else {
    down.read_share = read.share(root, rel);
    down.pushed_share = pushed.share(root, rel);
    down.startup_cost += 4 * kProbeCost * cpu_operator_cost;
  }
  return down;
}

CustomPath* make_scan_path(RelOptInfo* pair_rel, RelOptInfo* parent, PathTarget* target,
                           const PathParts& parts) {
  CustomPath* path = makeNode(CustomPath);
  path->path.pathtype = T_CustomScan;
  path->path.parent = parent;
  path->path.pathtarget = target;
  path->path.parallel_safe = parent->consider_parallel && pair_rel->consider_parallel;
  path->flags = CUSTOMPATH_SUPPORT_PROJECTION;
  path->methods = &kPathMethods;
  path->custom_private = list_of(allocate(PathState{parts, pair_rel}));
  return path;
}

Path* shared_out(const CustomPath* path, double rows) {
  constexpr int kMostWorkers = 8;
  const int workers = std::min(max_parallel_workers_per_gather, kMostWorkers);
  if (!path->path.parallel_safe || path->path.param_info != nullptr || workers == 0) return nullptr;
  const double processes =
      workers + (parallel_leader_participation ? std::max(0.0, 1 - 0.3 * workers) : 0);
  Path* shared = &allocate(*path)->path;
  shared->parallel_aware = true;
  shared->parallel_workers = workers;
  shared->rows = clamp_row_est(std::max(rows, path->path.rows / processes));
  shared->total_cost =
      shared->startup_cost + (shared->total_cost - shared->startup_cost) / processes;
  return shared;
}

}  // namespace apsp2::pg
