#include "postgres/scan/planner/calls.h"

namespace apsp2::pg {
namespace {

// Each process draws a sample of its own.
bool draws_sample(Query* query) {
  struct Walker {
    bool operator()(Node* node) {
      if (node == nullptr) return false;
      if (auto* inner = APSP2_AS(Query, node)) return any_in_query(inner, *this);
      return IsA(node, TableSampleClause) || any_child(node, *this);
    }
  } walker;
  return any_in_query(query, walker);
}

// Leaves out the subqueries in its expressions, which the planner has moved to a list of their own.
bool level_can_vary(const PlannerInfo* root) {
  check_stack_depth();
  if (contain_volatile_functions(as_node(root->parse)) ||
      contain_volatile_functions(as_node(root->append_rel_list)) || draws_sample(root->parse)) {
    return true;
  }
  for (int i = 1; i < root->simple_rel_array_size; ++i) {
    const RelOptInfo* rel = root->simple_rel_array[i];
    if (rel != nullptr && rel->subroot != nullptr && level_can_vary(rel->subroot)) return true;
  }
  return false;
}

// A query's subqueries, at any depth, are those of a deeper level that were planned just before it.
bool can_vary_with_subqueries(const PlannerInfo* root, int planned_before) {
  while (planned_before-- > 0) {
    const auto* inner = item<PlannerInfo>(root->glob->subroots, planned_before);
    if (inner->query_level <= root->query_level) break;
    if (level_can_vary(inner)) return true;
  }
  return level_can_vary(root);
}

}  // namespace

List* with_functions_of(List* functions, const void* expression) {
  const auto add = [](Oid function, void* list) {
    List*& all = *static_cast<List**>(list);
    all = list_append_unique_oid(all, function);
    return false;
  };
  any_node(expression, [&](Node* node) {
    return (IsA(node, FuncExpr) || IsA(node, OpExpr) || IsA(node, ScalarArrayOpExpr)) &&
           check_functions_in_node(node, add, static_cast<void*>(&functions));
  });
  return functions;
}

bool can_vary(const PlannerInfo* root, const void* expression) {
  return contain_volatile_functions(as_node(expression)) || any_node(expression, [&](Node* node) {
           const auto* subquery = APSP2_AS(SubPlan, node);
           if (subquery == nullptr) return false;
           const int place = subquery->plan_id - 1;
           return can_vary_with_subqueries(item<PlannerInfo>(root->glob->subroots, place), place);
         });
}

bool can_vary(const PlannerInfo* root) {
  return can_vary_with_subqueries(root, list_length(root->glob->subroots));
}

}  // namespace apsp2::pg
