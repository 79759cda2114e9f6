#include "postgres/scan/executor/explain.h"

#include "postgres/scan/plan/conditions.h"

namespace apsp2::pg {

void explain_scan(CustomScanState* node, List* ancestors, ExplainState* state) {
  auto* scan = reinterpret_cast<CustomScan*>(node->ss.ps.plan);
  const ScanPlan plan = ScanPlan::of(scan);
  List* context = set_deparse_context_plan(state->deparse_cxt, &scan->scan.plan, ancestors);
  const auto text_of = [&](const void* expression) {
    return deparse_expression(as_node(expression), context, state->verbose, false);
  };
  const auto show = [&](const char* label, List* texts) {
    if (texts != NIL) ExplainPropertyList(label, texts, state);
  };
  const auto name_of = [](End end) { return end == kSource ? "source" : "target"; };

  if (List* pushed = item<List>(scan->custom_exprs, kPushedClauses); pushed != NIL) {
    ExplainPropertyText("Pushed Cond", text_of(make_ands_explicit(pushed)), state);
  }
  const auto key = [&](const char* name, int index) {
    return psprintf("%s%s", name, plan.descends[index] ? " DESC" : "");
  };
  if (plan.output == Output::kByDistance) show("Pushed Order", list_of(key("distance", 0)));
  if (plan.output == Output::kByIds) {
    show("Pushed Order",
         list_of(key(name_of(plan.first_end), 0), key(name_of(other_end(plan.first_end)), 1)));
  }
  if (plan.output != Output::kTotals) return;

  List* sets = NIL;
  for (Expr* clause : items<Expr>(item<List>(scan->custom_exprs, kSetClauses))) {
    sets = lappend(sets, pstrdup(name_of(end_of(ClauseReader{INDEX_VAR}.read(clause)->column))));
  }
  show("Pushed Join", sets);
  List* aggregates = NIL;
  for (const TargetEntry* column : items<TargetEntry>(scan->custom_scan_tlist)) {
    if (!IsA(column->expr, Aggref)) continue;
    Aggref* whole = allocate(*APSP2_AS(Aggref, column->expr));
    whole->aggsplit = AGGSPLIT_SIMPLE;
    aggregates = lappend(aggregates, text_of(whole));
  }
  show("Pushed Aggregates", aggregates);
  constexpr const char* kGroups[] = {"source", "target", "distance"};
  if (plan.group_by != GroupBy::kNothing)
    ExplainPropertyText("Pushed Group", kGroups[static_cast<int>(plan.group_by)], state);
}

}  // namespace apsp2::pg
