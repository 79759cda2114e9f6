#include "postgres/scan/executor/rows.h"

namespace apsp2::pg {

Rows::Opened::Opened(const KeptResult& stored, std::shared_ptr<PackedResult> opened,
                     MemoryContext memory)
    : OpenPairs(stored, std::move(opened)),
      vertices(vertex_table, result.manifest().vertex_count, memory),
      reader(result) {}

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
  return plan_.follows && !is_stored_present(*KeptResult::open(plan_.result));
}

void Rows::open_result() {
  const std::shared_ptr<KeptResult> stored = KeptResult::open(plan_.result);
  const Tables& tables = stored->tables();
  require_intact(tables[kRunTable] == plan_.run_table && tables[kBlockTable] == plan_.block_table &&
                     tables[kVertexTable] == plan_.vertex_table,
                 "its tables are not those that its view reads");
  // Processes share tasks only once their leader has found nothing pending.
  std::shared_ptr<PackedResult> packed =
      next_task() != nullptr ? stored->packed() : open_present(*stored, need());
  packed->require_type(distance_type(plan_.kind));
  opened_ = std::make_unique<Opened>(*stored, std::move(packed), node_->ss.ps.state->es_query_cxt);
}

void Rows::find_boxes(const Box& within) {
  boxes_.clear();
  filter_->narrow(within, opened().result, opened().vertices, boxes_);
}

}  // namespace apsp2::pg
