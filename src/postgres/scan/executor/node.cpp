// The scan as the executor sees it.
#include "postgres/scan/executor/node.h"

#include "postgres/scan/executor/explain.h"
#include "postgres/scan/executor/rows.h"

namespace apsp2::pg {
namespace {

struct ScanNode {
  CustomScanState base;
  // It goes with the query's memory, which an error releases too.
  Rows* rows;
  MemoryContextCallback release;
  // Held open, so that this connection cannot replace the result under a cursor.
  Relation vertex_table;
};

ScanNode& own(CustomScanState* node) {
  return *reinterpret_cast<ScanNode*>(node);
}

// What the executor does for each function of an expression that it prepares.
void require_right_to_call(Oid function) {
  if (const AclResult verdict = right_to_call(function); verdict != ACLCHECK_OK)
    aclcheck_error(verdict, OBJECT_FUNCTION, get_func_name(function));
  InvokeFunctionExecuteHook(function);
}

void begin_scan(CustomScanState* node, EState* state, int flags) {
  const auto* scan = reinterpret_cast<CustomScan*>(node->ss.ps.plan);
  const ScanPlan plan = ScanPlan::of(scan);
  const List* functions = item<List>(scan->custom_private, kReplacedFunctions);
  for (int i = 0; i < list_length(functions); ++i)
    require_right_to_call(list_nth_oid(functions, i));
  for (::Plan* child : items<::Plan>(scan->custom_plans)) {
    node->custom_ps = lappend(node->custom_ps, ExecInitNode(child, state, flags));
  }
  // The scan's slot is filled in place, so no other node may get hold of it and clear it.
  if (node->ss.ps.ps_ProjInfo == nullptr) ExecAssignProjectionInfo(&node->ss.ps, nullptr);
  own(node).vertex_table = table_open(plan.vertex_table, AccessShareLock);
  Rows* rows = at_boundary(
      [&] { return (plan.output == Output::kTotals ? total_rows : pair_rows)(node).release(); });
  own(node).rows = rows;
  own(node).release = {[](void* held) { delete static_cast<Rows*>(held); }, rows, nullptr};
  MemoryContextRegisterResetCallback(state->es_query_cxt, &own(node).release);
}

// Not ExecScan, which would take over in an update's check of a changed row.
TupleTableSlot* next_row(CustomScanState* node) {
  PlanState& state = node->ss.ps;
  ExprContext* context = state.ps_ExprContext;
  TupleTableSlot* slot = node->ss.ss_ScanTupleSlot;
  context->ecxt_scantuple = slot;
  while (true) {
    CHECK_FOR_INTERRUPTS();
    ResetExprContext(context);
    if (!at_boundary([&] { return own(node).rows->has_work() && own(node).rows->next(); }))
      return nullptr;
    if (ExecQual(state.qual, context)) return ExecProject(state.ps_ProjInfo);
    InstrCountFiltered1(node, 1);
  }
}

void rescan(CustomScanState* node) {
  Bitmapset* changed = node->ss.ps.chgParam;
  for (PlanState* child : items<PlanState>(node->custom_ps)) {
    if (changed != nullptr) UpdateChangedParamSet(child, changed);
    if (child->chgParam == nullptr) ExecReScan(child);
  }
  own(node).rows->restart(changed);
}

void end_scan(CustomScanState* node) {
  own(node).rows->end();
  for (PlanState* child : items<PlanState>(node->custom_ps)) ExecEndNode(child);
  table_close(own(node).vertex_table, NoLock);
}

Size shared_size(CustomScanState* /*node*/, ParallelContext* /*workers*/) {
  return sizeof(SharedCounts);
}

void share_tasks(CustomScanState* node, ParallelContext* /*workers*/, void* shared) {
  Rows& rows = *own(node).rows;
  rows.shared = new (shared) SharedCounts;
  rows.shared->has_one_task = at_boundary([&] { return rows.has_pending_changes(); });
}

void join_tasks(CustomScanState* node, shm_toc* /*contents*/, void* shared) {
  own(node).rows->shared = static_cast<SharedCounts*>(shared);
}

const CustomExecMethods kExecutorMethods = {.CustomName = "apsp2",
                                            .BeginCustomScan = begin_scan,
                                            .ExecCustomScan = next_row,
                                            .EndCustomScan = end_scan,
                                            .ReScanCustomScan = rescan,
                                            .EstimateDSMCustomScan = shared_size,
                                            .InitializeDSMCustomScan = share_tasks,
                                            .ReInitializeDSMCustomScan = share_tasks,
                                            .InitializeWorkerCustomScan = join_tasks,
                                            .ExplainCustomScan = explain_scan};

Node* create_state(CustomScan* /*scan*/) {
  auto* node = allocate<ScanNode>();
  NodeSetTag(node, T_CustomScanState);
  node->base.methods = &kExecutorMethods;
  return as_node(node);
}

}  // namespace

const CustomScanMethods kScanMethods = {"apsp2", create_state};

}  // namespace apsp2::pg
