// Recognizes a result's view in a query that the planner has flattened and simplified.
//
// Nothing is taken on trust from the view, which its owner can redefine. What is matched is a join
// of a vertex table with itself whose conditions leave just the pairs that have a row.
#pragma once

#include "postgres/scan/planner/relation.h"

namespace apsp2::pg {

struct ViewMatch {
  PlannerInfo* root;
  // The vertex table's places in the range table, by end.
  int tables[2];
  FromExpr* join;
  PairRelation* pairs;
  // The join's conditions that the scan does not stand for.
  List* other_conditions;
  // In a query that changes or locks rows: the marks of the two tables, and their output columns.
  PlanRowMark* marks[2];
  TargetEntry* mark_entries[2];

  // Null if the table is not the first of such a join.
  static ViewMatch* find(PlannerInfo* root, const RelOptInfo* table);

  // Whether the node is the lookup of the pair's distance.
  bool is_distance(const Node* node) const;
  // The plan behind a parameter that holds the result's key, or null.
  SubPlan* key_plan(const Node* node) const;

  // Calls `visit(node, depth)` for each node of the query and of its subqueries until one is true.
  template <class Visit>
  bool any_in_whole_query(Visit visit, int flags = 0) const {
    struct Walker {
      const ViewMatch& match;
      Visit& visit;
      Index depth;
      bool operator()(Node* node) {
        if (node == nullptr || node == as_node(match.mark_entries[kSource]) ||
            node == as_node(match.mark_entries[kTarget])) {
          return false;
        }
        Query* query = APSP2_AS(Query, node);
        if (query == nullptr) return visit(node, depth) || any_child(node, *this);
        Walker deeper{match, visit, depth + 1};
        return any_in_query(query, deeper);
      }
    } walker{*this, visit, 0};
    return any_in_query(root->parse, walker, flags) || walker(as_node(root->processed_tlist)) ||
           walker(as_node(root->append_rel_list));
  }

 private:
  bool is_column(const Node* node, End end, int column) const;
  bool is_lookup(const Node* node, const char* symbol) const;
  bool is_guard(const Node* node) const;
  bool take_conditions();
  bool take_marks();
  bool uses_only_ids_and_positions();
};

}  // namespace apsp2::pg
