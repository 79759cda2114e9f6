// What the planner hands to the executor.
#pragma once

#include "core/analysis/query/pair_totals.h"
#include "postgres/bridge/nodes.h"
#include "postgres/store/distance_type.h"

namespace apsp2::pg {

// Of the relation that stands for a view, and the start of every scan's tuple. The first two have
// the numbers that they have in the vertex table.
enum PairColumn : AttrNumber {
  kSourceId = 1,
  kSourcePosition,
  kTargetId,
  kTargetPosition,
  kDistance,
  // The positions as row addresses, by which an update finds a pair again.
  kSourceMark,
  kTargetMark,
};
inline constexpr int kPairColumns = kTargetMark;
inline constexpr PairColumn kIdColumns[] = {kSourceId, kTargetId};

// Bit 0 stands for anything of another relation.
using ColumnSet = uint32_t;
inline constexpr ColumnSet kForeign = 1;
constexpr ColumnSet only(AttrNumber column) {
  return column <= kPairColumns ? 1U << column : kForeign;
}
constexpr End end_of(AttrNumber id_column) {
  return id_column == kSourceId ? kSource : kTarget;
}

enum class Output : uint8_t { kPairs, kOnePair, kByIds, kByDistance, kTotals };

// The lists in a plan's `custom_private`.
enum PrivateList : uint8_t {
  kPlanWords,
  // The OIDs of the functions whose work the scan does. A query needs the right to call them.
  kReplacedFunctions,
};

// Travels as a list of integers, which PostgreSQL can copy and send to workers.
struct ScanPlan {
  Oid run_table;
  Oid vertex_table;
  Oid block_table;
  Oid result;
  ArcKind kind;
  bool follows;
  // Each pair of a source and a vertex of its component has a row.
  bool has_all_pairs;
  // The graph alone is the quickest way to count its rows.
  bool counts_by_graph;
  // The row marks of the two ends, or 0.
  Index marks[2];

  Output output;

  // kByIds sorts by this end, and then by the other. kByDistance uses the first of `descends`.
  End first_end;
  bool descends[2];
  int32 wanted_rows;  // 0 without a LIMIT.

  GroupBy group_by;
  // For each child plan, whether its ids count once however often they come.
  bool is_semi_join[2];
  // The first child gives this many more columns, which follow those of the pair.
  int32 carried_columns;

  List* to_list() const {
    List* list = NIL;
    int words[sizeof(ScanPlan) / sizeof(int)];
    std::memcpy(words, this, sizeof(words));
    for (const int word : words) list = lappend_int(list, word);
    return list;
  }
  static ScanPlan of(const CustomScan* scan) {
    const List* list = item<List>(scan->custom_private, kPlanWords);
    int words[sizeof(ScanPlan) / sizeof(int)];
    for (int i = 0; int& word : words) word = list_nth_int(list, i++);
    return std::bit_cast<ScanPlan>(words);
  }
};

// The lists in a plan's `custom_exprs`.
enum ExpressionList : uint8_t {
  kPushedClauses,
  // For each child plan, an equality of one end with a NULL that stands for the child's column.
  kSetClauses,
  // For each aggregate, its FILTER.
  kAggregateFilters,
};

// An aggregate whose partial state the scan can give.
struct Total {
  enum Kind : uint8_t { kCount, kSum, kAverage, kLeast, kGreatest } kind;
  AttrNumber column;

  bool is_of_ids() const { return kind != kCount && column != kDistance; }
};

}  // namespace apsp2::pg
