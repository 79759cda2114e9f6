// The relation that stands for a result's view while a query is planned.
#pragma once

#include "postgres/scan/plan/conditions.h"

namespace apsp2::pg {

struct PairRelation {
  // What all its plans have in common.
  ScanPlan plan;
  // A Var for each column.
  List* columns;
  // The OIDs of the functions that the view's own plan would have called.
  List* functions;

  double vertices;
  double arcs;
  double sources;
  double connected_pairs;
  double rows;
  bool is_connected;
  Reading reading;

  Var* column(AttrNumber number) const { return item<Var>(columns, number - 1); }
};

inline constexpr char kPairRelationName[] = "apsp2 pairs";

// Null for any other relation.
inline PairRelation* pairs_of(const RelOptInfo* rel) {
  if (rel == nullptr || rel->reloptkind != RELOPT_BASEREL || rel->rtekind != RTE_NAMEDTUPLESTORE)
    return nullptr;
  return static_cast<PairRelation*>(rel->fdw_private);
}

inline PairRelation* pairs_of(const PlannerInfo* root, const RangeTblEntry* entry) {
  if (entry->rtekind != RTE_NAMEDTUPLESTORE) return nullptr;
  for (int i = 1; i < root->simple_rel_array_size; ++i) {
    if (root->simple_rte_array[i] == entry) return pairs_of(root->simple_rel_array[i]);
  }
  return nullptr;
}

}  // namespace apsp2::pg
