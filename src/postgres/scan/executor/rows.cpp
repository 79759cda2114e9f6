#include "postgres/scan/executor/rows.h"

namespace apsp2::pg {

Rows::Opened::Opened(const ScanPlan& plan, std::shared_ptr<PackedResult> opened, MemoryContext memory)
    : OpenPairs(plan, std::move(opened)),
      vertices(vertex_table, result.manifest().vertex_count, memory),
      reader(result) {
  packed->require_type(distance_type(plan.kind));
}

Rows::Rows(CustomScanState* node)
    : node_(node),
      plan_(ScanPlan::of(&scan())),
      values_(node->ss.ss_ScanTupleSlot->tts_values),
      is_null_(node->ss.ss_ScanTupleSlot->tts_isnull),
      needed_(call([&] {
        const ::Plan* plan = node->ss.ps.plan;
        return ClauseReader{INDEX_VAR}.columns_in(
            list_of(plan->targetlist, plan->qual, item(scan().custom_exprs, kAggregateFilters)));
      })),
      evaluator_(node),
      filter_(Filter::of(expressions(kPushedClauses), evaluator_)) {
  call(ExecStoreAllNullTuple, node->ss.ss_ScanTupleSlot);
}

bool Rows::has_pending_changes() const {
  return plan_.follows && !is_stored_present(plan_.result, RunRecord::read(plan_.run_table));
}

std::shared_ptr<PackedResult> Rows::open_result() const {
  const RunRecord run = RunRecord::read(plan_.run_table);
  return plan_.follows && next_task() == nullptr ? open_present(plan_.result, run, need())
                                                 : PackedResult::open(plan_.block_table, run.key);
}

void Rows::find_boxes(const Box& within) {
  boxes_.clear();
  filter_->narrow(within, opened().result, opened().vertices, boxes_);
}

}  // namespace apsp2::pg
