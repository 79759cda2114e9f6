#include "postgres/scan/planner/view_match.h"

#include "postgres/scan/planner/inspection.h"
#include "postgres/store/vertex_table.h"

namespace apsp2::pg {
namespace {

bool is_whole_table(const RangeTblEntry* entry, Oid table) {
  return entry->rtekind == RTE_RELATION && entry->relid == table && !entry->inh &&
         entry->securityQuals == NIL && entry->tablesample == nullptr;
}

bool is_reference(const List* list, int index, int table) {
  const auto* reference = APSP2_AS(RangeTblRef, list_nth(list, index));
  return reference != nullptr && reference->rtindex == table;
}

FromExpr* find_join(Node* tree, int first) {
  if (const auto* join = APSP2_AS(JoinExpr, tree)) {
    FromExpr* left = find_join(join->larg, first);
    return left != nullptr ? left : find_join(join->rarg, first);
  }
  auto* from = APSP2_AS(FromExpr, tree);
  if (from == nullptr) return nullptr;
  if (list_length(from->fromlist) == 2 && is_reference(from->fromlist, 0, first) &&
      is_reference(from->fromlist, 1, first + 1)) {
    return from;
  }
  for (Node* member : items(from->fromlist)) {
    if (FromExpr* found = find_join(member, first)) return found;
  }
  return nullptr;
}

// Only a superuser can make a function in C, whatever its name and schema.
bool has_symbol(Oid function, const char* symbol) {
  HeapTuple row = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
  if (row == nullptr) return false;
  bool is_null = false;
  const Datum source = SysCacheGetAttr(PROCOID, row, Anum_pg_proc_prosrc, &is_null);
  const bool has = reinterpret_cast<Form_pg_proc>(GETSTRUCT(row))->prolang == ClanguageId &&
                   !is_null && std::strcmp(TextDatumGetCString(source), symbol) == 0;
  ReleaseSysCache(row);
  return has;
}

bool selects_key(const Query* query, Oid run_table) {
  if (list_length(query->rtable) != 1 || list_length(query->targetList) != 1 ||
      !is_whole_table(item<RangeTblEntry>(query->rtable, 0), run_table)) {
    return false;
  }
  const auto* column = APSP2_AS(Var, item<TargetEntry>(query->targetList, 0)->expr);
  return column != nullptr && column->varattno == get_attnum(run_table, "key") &&
         query->jointree->quals == nullptr && query->havingQual == nullptr &&
         query->groupingSets == NIL && query->limitCount == nullptr &&
         query->limitOffset == nullptr && query->rowMarks == NIL;
}

}  // namespace

bool ViewMatch::is_column(const Node* node, End end, int column) const {
  const auto* var = APSP2_AS(Var, node);
  return var != nullptr && var->varno == tables[end] && var->varattno == column + 1 &&
         var->varlevelsup == 0;
}

// The subquery stays in the plan's range table, so the right to read the key is still checked.
SubPlan* ViewMatch::key_plan(const Node* node) const {
  const auto* parameter = APSP2_AS(Param, node);
  if (parameter == nullptr || parameter->paramkind != PARAM_EXEC) return nullptr;
  for (SubPlan* plan : items<SubPlan>(root->init_plans)) {
    if (plan->subLinkType != EXPR_SUBLINK || !list_member_int(plan->setParam, parameter->paramid))
      continue;
    const Query* query = item<PlannerInfo>(root->glob->subroots, plan->plan_id - 1)->parse;
    return selects_key(query, pairs->plan.run_table) ? plan : nullptr;
  }
  return nullptr;
}

bool ViewMatch::is_lookup(const Node* node, const char* symbol) const {
  const auto* lookup = APSP2_AS(FuncExpr, node);
  if (lookup == nullptr || list_length(lookup->args) < 4) return false;
  const auto* blocks = APSP2_AS(Const, item(lookup->args, 0));
  return blocks != nullptr && !blocks->constisnull &&
         is_column(item(lookup->args, 2), kSource, VertexTable::kPosition) &&
         is_column(item(lookup->args, 3), kTarget, VertexTable::kPosition) &&
         has_symbol(lookup->funcid, symbol) &&
         DatumGetObjectId(blocks->constvalue) == pairs->plan.block_table &&
         key_plan(item(lookup->args, 1)) != nullptr;
}

bool ViewMatch::is_distance(const Node* node) const {
  return is_lookup(node, distance_type(pairs->plan.kind).lookup_function);
}

// The scan itself sees to what the guards of a following result's view check.
bool ViewMatch::is_guard(const Node* node) const {
  const auto* test = APSP2_AS(NullTest, node);
  const auto* lookup = test == nullptr ? nullptr : APSP2_AS(FuncExpr, test->arg);
  if (!pairs->plan.follows || lookup == nullptr || test->nulltesttype != IS_NULL ||
      !has_symbol(lookup->funcid, kHopsType.lookup_function)) {
    return false;
  }
  const auto* table = APSP2_AS(Const, item(lookup->args, 0));
  const auto* target = APSP2_AS(Const, item(lookup->args, 3));
  return table != nullptr && DatumGetObjectId(table->constvalue) == pairs->plan.vertex_table &&
         target != nullptr && target->constisnull;
}

bool ViewMatch::take_conditions() {
  bool has_row = false;
  bool is_source = pairs->sources == pairs->vertices;
  bool is_connected = pairs->is_connected;
  for (Node* condition : items(reinterpret_cast<List*>(join->quals))) {
    const auto* test = APSP2_AS(NullTest, condition);
    const auto* equality = APSP2_AS(OpExpr, condition);
    if (is_column(condition, kSource, VertexTable::kIsSource)) {
      is_source = true;
    } else if (equality != nullptr && equality->opno == Int4EqualOperator &&
               is_column(item(equality->args, 0), kSource, VertexTable::kComponent) &&
               is_column(item(equality->args, 1), kTarget, VertexTable::kComponent)) {
      is_connected = true;
    } else if (is_lookup(condition, "apsp2_is_near") ||
               (test != nullptr && test->nulltesttype == IS_NOT_NULL &&
                is_distance(as_node(test->arg)))) {
      has_row = true;
    } else if (!is_guard(condition)) {
      other_conditions = lappend(other_conditions, condition);
    }
  }
  return has_row || (pairs->plan.has_all_pairs && is_source && is_connected);
}

bool ViewMatch::take_marks() {
  for (const End end : kEnds) {
    if (root->parse->resultRelation == tables[end]) return false;
    marks[end] = get_plan_rowmark(root->rowMarks, tables[end]);
    if (marks[end] == nullptr) continue;
    const char* name = psprintf("ctid%u", marks[end]->rowmarkId);
    for (TargetEntry* entry : items<TargetEntry>(root->processed_tlist)) {
      if (entry->resjunk && entry->resname != nullptr && std::strcmp(entry->resname, name) == 0 &&
          is_column(as_node(entry->expr), end, SelfItemPointerAttributeNumber - 1)) {
        mark_entries[end] = entry;
      }
    }
    if (mark_entries[end] == nullptr) return false;
    // FOR UPDATE would lock rows of vertices, which a refresh must never wait for.
    if (pairs->plan.follows) marks[end]->markType = ROW_MARK_REFERENCE;
    if (marks[end]->markType != ROW_MARK_REFERENCE) return false;
  }
  return (marks[kSource] == nullptr) == (marks[kTarget] == nullptr);
}

bool ViewMatch::uses_only_ids_and_positions() {
  Node* conditions = std::exchange(join->quals, as_node(other_conditions));
  const bool uses_more = any_in_whole_query([&](Node* node, Index depth) {
    const auto* var = APSP2_AS(Var, node);
    return var != nullptr && var->varlevelsup == depth &&
           std::ranges::count(tables, var->varno) > 0 && var->varattno != kSourceId &&
           var->varattno != kSourcePosition;
  });
  join->quals = conditions;
  return !uses_more;
}

ViewMatch* ViewMatch::find(PlannerInfo* root, const RelOptInfo* table) {
  const int first = table->relid;
  if (table->reloptkind != RELOPT_BASEREL || first >= list_length(root->parse->rtable))
    return nullptr;
  const RangeTblEntry* entry = rt_fetch(first, root->parse->rtable);
  if (entry->relkind != RELKIND_RELATION || !is_whole_table(entry, entry->relid) ||
      !is_whole_table(rt_fetch(first + 1, root->parse->rtable), entry->relid)) {
    return nullptr;
  }
  ViewMatch match{root, {first, first + 1}, find_join(as_node(root->parse->jointree), first)};
  if (match.join == nullptr) return nullptr;
  match.pairs = inspect_result(entry->relid);
  return match.pairs != nullptr && match.take_conditions() && match.take_marks() &&
                 match.uses_only_ids_and_positions()
             ? allocate(match)
             : nullptr;
}

}  // namespace apsp2::pg
