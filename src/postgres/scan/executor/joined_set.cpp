#include "postgres/scan/executor/joined_set.h"

#include <map>
#include <unordered_map>

namespace apsp2::pg {

JoinedVertices::JoinedVertices(PlanState* child, const Condition& equality, Evaluator& evaluator,
                               bool is_semi_join, bool keeps_rows)
    : child_(child),
      end_(end_of(equality.column)),
      evaluator_(evaluator),
      comparison_(equality, evaluator),
      is_semi_join_(is_semi_join) {
  if (!keeps_rows) return;
  call([&] {
    kept_rows_ = tuplestore_begin_heap(false, false, work_mem);
    kept_row_ = ExecInitExtraTupleSlot(child->state, ExecGetResultType(child), &TTSOpsMinimalTuple);
  });
}

void JoinedVertices::end() {
  if (kept_rows_ == nullptr) return;
  ExecClearTuple(kept_row_);
  tuplestore_end(kept_rows_);
}

void JoinedVertices::find_equal(const TupleTableSlot* row, Vertices& vertices) {
  evaluator_.reset();
  equal_.clear();
  if (!row->tts_isnull[0]) comparison_.find_equal(row->tts_values[0], vertices, equal_);
}

Vertex JoinedVertices::next_match(Vertices& vertices) {
  const auto next_row = [&] {
    CHECK_FOR_INTERRUPTS();
    if (!tuplestore_gettupleslot(kept_rows_, true, false, kept_row_)) return false;
    slot_getallattrs(kept_row_);
    return true;
  };
  while (equal_.empty()) {
    if (!call(next_row)) return kNoVertex;
    find_equal(kept_row_, vertices);
  }
  const Vertex position = equal_.back();
  equal_.pop_back();
  return position;
}

void JoinedVertices::narrow(std::vector<Box>& boxes, Vertices& vertices) {
  equal_.clear();
  if (kept_rows_ != nullptr) {
    call(ExecClearTuple, kept_row_);
    call(tuplestore_clear, kept_rows_);
  }
  if (boxes.empty()) return;
  Cuts candidates;
  for (const Box& box : boxes)
    candidates = union_of(candidates, box.ends[end_]->cuts(), IdScale{&vertices});
  comparison_.look_among(make_ids(std::move(candidates)));

  std::unordered_map<Vertex, uint64_t> times;
  const auto next_row = [&] {
    TupleTableSlot* row = ExecProcNode(child_);
    if (TupIsNull(row)) return static_cast<TupleTableSlot*>(nullptr);
    slot_getallattrs(row);
    return row;
  };
  while (TupleTableSlot* row = call(next_row)) {
    find_equal(row, vertices);
    if (kept_rows_ != nullptr && !equal_.empty()) call(tuplestore_puttupleslot, kept_rows_, row);
    for (const Vertex position : equal_) ++times[position];
  }
  equal_.clear();

  std::map<uint64_t, std::vector<Vertex>> by_weight;
  for (const auto& [position, count] : times)
    by_weight[is_semi_join_ || kept_rows_ != nullptr ? 1 : count].push_back(position);
  const std::vector<Box> unjoined = std::exchange(boxes, {});
  for (auto& [weight, positions] : by_weight) {
    const Ids ids = make_ids(cuts_around(std::move(positions), vertices));
    for (Box box : unjoined) {
      box.ends[end_] = intersection(box.ends[end_], ids, vertices);
      box.weight = capped_product(box.weight, weight);
      if (!box.is_empty()) boxes.push_back(std::move(box));
    }
  }
}

}  // namespace apsp2::pg
