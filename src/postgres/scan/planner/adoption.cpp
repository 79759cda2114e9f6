#include "postgres/scan/planner/adoption.h"

#include "postgres/scan/planner/calls.h"
#include "postgres/scan/planner/view_match.h"

namespace apsp2::pg {
namespace {

void point_at(Var* var, int varno, AttrNumber column) {
  var->varno = varno;
  var->varnosyn = varno;
  var->varattno = column;
  var->varattnosyn = column;
}

// Puts the distance column in place of its lookups. Those that are elsewhere, as in RETURNING or in
// a subquery, stay and get the positions from the scan.
struct LookupRemover {
  const ViewMatch& match;

  template <class T>
  void rewrite(T*& expression) {
    expression = reinterpret_cast<T*>((*this)(as_node(expression)));
  }

  // The planner already points at entries, aggregates and joins, so those keep their addresses.
  Node* operator()(Node* node) {
    if (node == nullptr || IsA(node, RangeTblRef)) return node;
    if (match.is_distance(node)) {
      match.pairs->functions = with_functions_of(match.pairs->functions, node);
      Var* distance = copy_of(item<Var>(APSP2_AS(FuncExpr, node)->args, 2));
      point_at(distance, distance->varno, kDistance);
      distance->vartype = exprType(node);
      return as_node(distance);
    }
    if (auto* entry = APSP2_AS(TargetEntry, node)) {
      rewrite(entry->expr);
    } else if (auto* aggregate = APSP2_AS(Aggref, node)) {
      rewrite(aggregate->args);
      rewrite(aggregate->aggdirectargs);
      rewrite(aggregate->aggfilter);
    } else if (auto* window = APSP2_AS(WindowFunc, node)) {
      rewrite(window->args);
      rewrite(window->aggfilter);
    } else if (auto* from = APSP2_AS(FromExpr, node)) {
      (*this)(as_node(from->fromlist));
      rewrite(from->quals);
    } else if (auto* join = APSP2_AS(JoinExpr, node)) {
      (*this)(join->larg);
      (*this)(join->rarg);
      rewrite(join->quals);
    } else {
      return with_children_from(node, *this);
    }
    return node;
  }
};

void remove_lookups(const ViewMatch& match) {
  Query* query = match.root->parse;
  LookupRemover remover{match};
  remover(as_node(match.root->processed_tlist));
  remover(as_node(query->targetList));
  remover(as_node(query->jointree));
  remover.rewrite(query->havingQual);
#if PG_VERSION_NUM < 170000
  for (WindowClause* window : items<WindowClause>(query->windowClause)) {
    remover.rewrite(window->runCondition);
  }
#endif
}

List* key_plans(const ViewMatch& match) {
  List* plans = NIL;
  match.any_in_whole_query(
      [&](Node* node, Index) {
        if (SubPlan* plan = match.key_plan(node)) plans = lappend(plans, plan);
        return false;
      },
      kSkipGroupEntries);
  return plans;
}

void merge_tables(const ViewMatch& match) {
  const auto [first, second] = match.tables;
  match.any_in_whole_query([&, first = first, second = second](Node* node, Index depth) {
    auto* var = APSP2_AS(Var, node);
    if (var != nullptr && var->varlevelsup == depth && var->varno == second) {
      point_at(var, first, var->varattno == kSourceId ? kTargetId : kTargetPosition);
    }
    auto* held = APSP2_AS(PlaceHolderVar, node);
    if (held != nullptr && held->phlevelsup == depth && bms_is_member(second, held->phrels)) {
      held->phrels = bms_add_member(bms_del_member(bms_copy(held->phrels), second), first);
    }
    return false;
  });
  // The caller is walking this list, and looks at its length at each step.
  match.join->fromlist = list_truncate(match.join->fromlist, 1);
}

// The table keeps an entry outside the join, for its rights, its lock and its row mark.
void set_table_aside(const ViewMatch& match) {
  PlannerInfo* root = match.root;
  RangeTblEntry* table = copy_of(root->simple_rte_array[match.tables[kSource]]);
  root->parse->rtable = lappend(root->parse->rtable, table);
  const int place = list_length(root->parse->rtable);
  expand_planner_arrays(root, 1);
  root->simple_rte_array[place] = table;
  if (match.marks[kSource] == nullptr) return;
  match.marks[kSource]->rti = place;
  match.marks[kSource]->prti = place;
  for (const End end : kEnds) {
    match.pairs->plan.marks[end] = match.marks[end]->rowmarkId;
    point_at(APSP2_AS(Var, match.mark_entries[end]->expr), match.tables[kSource],
             end == kSource ? kSourceMark : kTargetMark);
  }
}

// Of the kinds of entry, a named tuple store asks least of the planner: columns and a row count.
void redefine_entry(RangeTblEntry* entry, int varno, PairRelation& pairs) {
  List* names = NIL;
  const auto add = [&](const char* name, Oid type, int32 typmod = -1, Oid collation = InvalidOid) {
    names = lappend(names, makeString(pstrdup(name)));
    entry->coltypes = lappend_oid(entry->coltypes, type);
    entry->coltypmods = lappend_int(entry->coltypmods, typmod);
    entry->colcollations = lappend_oid(entry->colcollations, collation);
    pairs.columns =
        lappend(pairs.columns, makeVar(varno, list_length(names), type, typmod, collation, 0));
  };
  Oid type = InvalidOid;
  int32 typmod = 0;
  Oid collation = InvalidOid;
  get_atttypetypmodcoll(entry->relid, kSourceId, &type, &typmod, &collation);
  add("source", type, typmod, collation);
  add("source_position", INT4OID);
  add("target", type, typmod, collation);
  add("target_position", INT4OID);
  add("distance", distance_type(pairs.plan.kind).oid);
  add("source_mark", TIDOID);
  add("target_mark", TIDOID);

  entry->rtekind = RTE_NAMEDTUPLESTORE;
  entry->enrname = pstrdup(kPairRelationName);
  entry->enrtuples = std::max(pairs.rows, 1.0);
  entry->relid = InvalidOid;
  entry->relkind = 0;
  entry->rellockmode = NoLock;
  entry->alias = nullptr;
  entry->eref = makeAlias(get_rel_name(pairs.plan.result), names);
  ask_no_rights(entry);
}

void redefine_relation(RelOptInfo* rel, PairRelation* pairs) {
  rel->rtekind = RTE_NAMEDTUPLESTORE;
  rel->fdw_private = pairs;
  rel->min_attr = 0;
  rel->max_attr = kPairColumns;
  rel->attr_needed = static_cast<Relids*>(palloc0((kPairColumns + 1) * sizeof(Relids)));
  rel->attr_widths = static_cast<int32*>(palloc0((kPairColumns + 1) * sizeof(int32)));
  rel->indexlist = NIL;
  rel->statlist = NIL;
  rel->pages = 0;
  rel->amflags = 0;
}

}  // namespace

void adopt_view(PlannerInfo* root, RelOptInfo* table) {
  const ViewMatch* match = ViewMatch::find(root, table);
  if (match == nullptr) return;
  List* keys = key_plans(*match);
  match->pairs->functions = with_functions_of(
      NIL,
      list_difference_ptr(reinterpret_cast<List*>(match->join->quals), match->other_conditions));
  match->join->quals = as_node(match->other_conditions);
  remove_lookups(*match);
  root->init_plans =
      list_difference_ptr(root->init_plans, list_difference_ptr(keys, key_plans(*match)));
  merge_tables(*match);
  set_table_aside(*match);
  redefine_entry(root->simple_rte_array[table->relid], table->relid, *match->pairs);
  redefine_relation(table, match->pairs);
  // A cached plan must not outlive any of the three.
  for (const Oid other : {match->pairs->plan.run_table, match->pairs->plan.block_table}) {
    root->glob->relationOids = lappend_oid(root->glob->relationOids, other);
  }
}

}  // namespace apsp2::pg
