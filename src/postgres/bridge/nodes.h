// The planner's and the executor's headers, and the differences between their versions.
//
// Code that works on their nodes is plain C. Nothing in it has a destructor, so it needs no `call`.
#pragma once

#include <span>

#include "postgres/bridge/guard.h"

#pragma GCC visibility push(default)
extern "C" {
#include <access/nbtree.h>
#include <catalog/pg_aggregate.h>
#include <catalog/pg_language.h>
#include <catalog/pg_statistic.h>
#include <commands/explain.h>
#include <nodes/extensible.h>
#include <optimizer/clauses.h>
#include <optimizer/cost.h>
#include <optimizer/joininfo.h>
#include <optimizer/pathnode.h>
#include <optimizer/plancat.h>
#include <optimizer/planner.h>
#include <optimizer/prep.h>
#include <optimizer/restrictinfo.h>
#include <optimizer/tlist.h>
#include <parser/analyze.h>
#include <parser/parsetree.h>
#include <utils/selfuncs.h>
#if PG_VERSION_NUM >= 180000
#include <commands/explain_format.h>
#include <commands/explain_state.h>
#endif
}
#pragma GCC visibility pop

namespace apsp2::pg {

// The node, if it is of that type.
#define APSP2_AS(Type, node) (::apsp2::pg::if_tagged<Type>(node, T_##Type))
template <class T>
T* if_tagged(const void* node, NodeTag tag) {
  return node != nullptr && nodeTag(node) == tag ? static_cast<T*>(const_cast<void*>(node))
                                                 : nullptr;
}

inline Node* as_node(const void* node) {
  return static_cast<Node*>(const_cast<void*>(node));
}

template <class T>
T* copy_of(const T* node) {
  return static_cast<T*>(copyObjectImpl(node));
}

template <class T>
T* allocate(const T& value = {}) {
  static_assert(std::is_trivially_destructible_v<T>);
  return new (palloc(sizeof(T))) T(value);
}

// The list must not grow meanwhile.
template <class T = Node>
std::span<T* const> items(const List* list) {
  static_assert(sizeof(ListCell) == sizeof(void*));
  if (list == NIL) return {};
  return {reinterpret_cast<T* const*>(list->elements), static_cast<size_t>(list->length)};
}

template <class T = Node>
T* item(const List* list, int index) {
  return static_cast<T*>(list_nth(list, index));
}

template <class... Items>
List* list_of(Items... all) {
  List* list = NIL;
  ((list = lappend(list, all)), ...);
  return list;
}

// Up to version 15, a walker is declared without its parameters.
template <class Visit, class Result = std::invoke_result_t<Visit&, Node*>>
auto as_walker() {
  Result (*walker)(Node*, void*) = [](Node* node, void* visit) {
    return (*static_cast<Visit*>(visit))(node);
  };
#if PG_VERSION_NUM >= 160000
  return walker;
#else
  return reinterpret_cast<Result (*)()>(reinterpret_cast<void (*)()>(walker));
#endif
}

// These call `visit(child)` for the children of a node. The first two stop when it returns true.
template <class Visit>
bool any_child(Node* node, Visit& visit) {
  return expression_tree_walker(node, as_walker<Visit>(), &visit);
}
template <class Visit>
bool any_in_query(Query* query, Visit& visit, int flags = 0) {
  return query_tree_walker(query, as_walker<Visit>(), &visit, flags);
}
template <class Visit>
Node* with_children_from(Node* node, Visit& visit) {
  return expression_tree_mutator(node, as_walker<Visit>(), &visit);
}

// Whether `test` holds for a node of the expression. It does not look into queries.
template <class Test>
bool any_node(const void* expression, Test test) {
  struct Walker {
    Test& test;
    bool operator()(Node* node) {
      return node != nullptr && (test(node) || any_child(node, *this));
    }
  } walker{test};
  return walker(as_node(expression));
}

#if PG_VERSION_NUM >= 180000
inline constexpr int kSkipGroupEntries = QTW_IGNORE_GROUPEXPRS;
inline bool descends(const PathKey* key) {
  return key->pk_cmptype == COMPARE_GT;
}
#else
inline constexpr int kSkipGroupEntries = 0;
inline bool descends(const PathKey* key) {
  return key->pk_strategy == BTGreaterStrategyNumber;
}
#endif

#if PG_VERSION_NUM >= 160000
inline List* group_clause(const PlannerInfo* root) {
  return root->processed_groupClause;
}
inline List* distinct_clause(const PlannerInfo* root) {
  return root->processed_distinctClause;
}
inline List* equalities_between(PlannerInfo* root, Relids outer, RelOptInfo* inner) {
  return generate_join_implied_equalities(root, bms_union(outer, inner->relids), outer, inner,
                                          nullptr);
}
inline void ask_no_rights(RangeTblEntry* entry) {
  entry->perminfoindex = 0;
}
inline AclResult right_to_call(Oid function) {
  return object_aclcheck(ProcedureRelationId, function, GetUserId(), ACL_EXECUTE);
}
#else
inline List* group_clause(const PlannerInfo* root) {
  return root->parse->groupClause;
}
inline List* distinct_clause(const PlannerInfo* root) {
  return root->parse->distinctClause;
}
inline List* equalities_between(PlannerInfo* root, Relids outer, RelOptInfo* inner) {
  return generate_join_implied_equalities(root, bms_union(outer, inner->relids), outer, inner);
}
inline void ask_no_rights(RangeTblEntry* entry) {
  entry->requiredPerms = 0;
}
inline AclResult right_to_call(Oid function) {
  return pg_proc_aclcheck(function, GetUserId(), ACL_EXECUTE);
}
#endif

}  // namespace apsp2::pg
