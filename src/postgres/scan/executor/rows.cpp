#include "postgres/scan/executor/rows.h"

namespace apsp2::pg {

Rows::Opened::Opened(const ScanPlan& plan, MemoryContext memory)
    : OpenPairs(plan, RunRecord::read(plan.run_table).key),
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

void Rows::find_boxes(const Box& within) {
  boxes_.clear();
  filter_->narrow(within, opened().result, opened().vertices, boxes_);
}

}  // namespace apsp2::pg
