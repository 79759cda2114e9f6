// The vertices that a child plan gives for one end, each as often as it joins.
#pragma once

#include "postgres/scan/executor/box.h"

namespace apsp2::pg {

class JoinedVertices : Pinned {
 public:
  // The child's first column is compared by `equality`. With `keeps_rows`, the rows that join are
  // kept for `next_match`, on disk if they pass work_mem.
  JoinedVertices(PlanState* child, const Condition& equality, Evaluator& evaluator,
                 bool is_semi_join, bool keeps_rows);
  // Plain C.
  void end();

  // Runs the child, and narrows the boxes to its vertices. Unless rows are kept, the weights of the
  // boxes say how often each has joined.
  void narrow(std::vector<Box>& boxes, Vertices& vertices);

  // Each vertex of each kept row in turn, and then kNoVertex.
  Vertex next_match(Vertices& vertices);
  // The row of the last match.
  const TupleTableSlot& matched_row() const { return *kept_row_; }

 private:
  void find_equal(const TupleTableSlot* row, Vertices& vertices);

  PlanState* child_;
  End end_;
  Evaluator& evaluator_;
  Comparison comparison_;
  bool is_semi_join_;
  Tuplestorestate* kept_rows_ = nullptr;
  TupleTableSlot* kept_row_ = nullptr;
  // The vertices of the row at hand.
  std::vector<Vertex> equal_;
};

}  // namespace apsp2::pg
