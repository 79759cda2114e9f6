#include "postgres/follow/flat_query.h"

namespace apsp2::pg {
namespace {

constexpr const char* kReadsMore = "The edges come from a join, or from no table.";

// Null if each of its rows comes from one row of one source.
const char* fault_of(const Query* query) {
  if (query->cteList != NIL) return "The edges come from a query that has WITH.";
  if (query->setOperations != nullptr) return "The edges come from several queries, as by UNION.";
  if (query->hasAggs || query->hasWindowFuncs || query->groupClause != NIL ||
      query->groupingSets != NIL || query->havingQual != nullptr || query->distinctClause != NIL) {
    return "The edges come from a query that groups its rows, or compares them with each other.";
  }
  if (query->limitCount != nullptr || query->limitOffset != nullptr)
    return "The edges come from a query that has LIMIT or OFFSET.";
  if (query->hasTargetSRFs) return "The edges come from a function that returns several rows.";
  const List* from = query->jointree->fromlist;
  return list_length(from) == 1 && IsA(linitial(from), RangeTblRef) ? nullptr : kReadsMore;
}

bool has_node(const List* expressions, NodeTag tag) {
  return any_node(expressions, [&](const Node* node) { return nodeTag(node) == tag; });
}

bool reads_whole_rows(const List* expressions) {
  return any_node(expressions, [](const Node* node) {
    const auto* var = APSP2_AS(Var, node);
    return var != nullptr && var->varattno <= 0;
  });
}

struct Substitution {
  const Query* inner;
  Node* operator()(Node* node) {
    if (const auto* var = APSP2_AS(Var, node))
      return as_node(copy_of(get_tle_by_resno(inner->targetList, var->varattno)->expr));
    return node == nullptr ? nullptr : with_children_from(node, *this);
  }
};

// From the outside in, so that a view's unused columns do not matter.
const char* descend(const Query* query, FlatQuery& flat) {
  for (;;) {
    if (const char* fault = fault_of(query)) return fault;
    if (query->jointree->quals != nullptr) {
      flat.expressions =
          list_insert_nth(flat.expressions, flat.column_count, query->jointree->quals);
    }
    if (has_node(flat.expressions, T_SubLink)) return "The edges depend on a subquery.";
    if (reads_whole_rows(flat.expressions))
      return "The edges depend on a whole row, or on a system column.";
    const RangeTblEntry* source =
        rt_fetch(item<RangeTblRef>(query->jointree->fromlist, 0)->rtindex, query->rtable);
    if (source->rtekind == RTE_RELATION) {
      flat.table = source->relid;
      if (source->securityQuals != NIL) return "Row-level security decides which edges there are.";
      const bool skips_partitions = source->relkind == RELKIND_PARTITIONED_TABLE && !source->inh;
      return source->tablesample != nullptr || skips_partitions
                 ? "The edges come from a query that has TABLESAMPLE or ONLY."
                 : nullptr;
    }
    if (source->rtekind != RTE_SUBQUERY) return kReadsMore;
    query = source->subquery;
    flat.expressions = reinterpret_cast<List*>(Substitution{query}(as_node(flat.expressions)));
  }
}

bool holds_time(Oid type) {
  type = getBaseType(type);
  for (const Oid part :
       {get_element_type(type), get_range_subtype(type), get_multirange_range(type)}) {
    if (part != InvalidOid) return holds_time(part);
  }
  return TypeCategory(type) == TYPCATEGORY_DATETIME;
}

// Each connection would read it by its own time zone, date style and clock. A view has read it
// once.
struct TimeLiterals {
  bool operator()(Node* node) {
    if (auto* query = APSP2_AS(Query, node)) return any_in_query(query, *this);
    if (const auto* literal = APSP2_AS(Const, node))
      return !literal->constisnull && holds_time(literal->consttype);
    return node != nullptr && any_child(node, *this);
  }
};

void list_inputs(const void* expression, FlatQuery& flat) {
  const auto add = [](Oid function, void* all) {
    List*& functions = static_cast<FlatQuery*>(all)->functions;
    if (function >= FirstNormalObjectId) functions = list_append_unique_oid(functions, function);
    return false;
  };
  any_node(expression, [&](Node* node) {
    if (auto* var = APSP2_AS(Var, node)) {
      var->varno = 1;
      flat.attributes = bms_add_member(flat.attributes, var->varattno);
    }
    return check_functions_in_node(node, add, &flat);
  });
}

}  // namespace

FlatQuery flatten(const char* select) {
  FlatQuery flat;
  Query* written = parse_analyze_fixedparams(item<RawStmt>(pg_parse_query(select), 0), select,
                                             nullptr, 0, nullptr);
  if (TimeLiterals()(as_node(written))) {
    return {
        "The query spells out a date or a time, whose meaning can depend on the connection. Put "
        "the query into a view, which fixes that meaning."};
  }
  const auto* query = item<Query>(pg_rewrite_query(written), 0);
  List* others = NIL;
  bool has_row_security = false;
  extract_query_dependencies(as_node(query), &flat.relations, &others, &has_row_security);
  for (const TargetEntry* column : items<TargetEntry>(query->targetList))
    flat.expressions = lappend(flat.expressions, column->expr);
  flat.column_count = list_length(flat.expressions);
  flat.fault = descend(query, flat);
  if (flat.fault != nullptr) return flat;

  for (Expr* expression : items<Expr>(flat.expressions)) {
    list_inputs(expression, flat);
    // This brings in the bodies of SQL functions, and their default arguments.
    Expr* planned = expression_planner(copy_of(expression));
    list_inputs(planned, flat);
    if (contain_mutable_functions(as_node(planned))) {
      flat.fault =
          "The edges depend on a function or a cast that is not immutable, so they can change "
          "without a write.";
    }
  }
  return flat;
}

}  // namespace apsp2::pg
