#pragma once

#include "postgres/scan/executor/id_set.h"
#include "postgres/scan/plan/conditions.h"

namespace apsp2::pg {

// Plain C: it needs a `call` around it.
inline NullableDatum run_in(ExprContext* context, ExprState* expression) {
  NullableDatum result{};
  result.value = ExecEvalExprSwitchContext(expression, context, &result.isnull);
  return result;
}

// Runs the expressions within a scan's conditions.
class Evaluator : Pinned {
 public:
  explicit Evaluator(CustomScanState* node)
      : node_(node),
        context_(call(CreateExprContext, node->ss.ps.state)),
        id_context_(call(CreateExprContext, node->ss.ps.state)),
        slot_(call(ExecInitExtraTupleSlot, node->ss.ps.state,
                   node->ss.ss_ScanTupleSlot->tts_tupleDescriptor, &TTSOpsVirtual)) {
    context_->ecxt_scantuple = slot_;
    id_context_->ecxt_scantuple = slot_;
    call(ExecStoreAllNullTuple, slot_);
  }

  ExprState* prepare(Expr* expression) const {
    return call(ExecInitExpr, expression, &node_->ss.ps);
  }
  // Lasts as long as the query.
  MemoryContext new_memory() const {
    return call([&] {
      return AllocSetContextCreateInternal(node_->ss.ps.state->es_query_cxt, "apsp2 scan",
                                           ALLOCSET_SMALL_SIZES);
    });
  }
  // The executor's parameters on which the expression depends.
  Bitmapset* parameters_of(const Expr* expression) const;

  // Values last until `reset`. This is the current memory context for as long as the result lives.
  [[nodiscard]] Override<MemoryContext> scratch() const {
    return {CurrentMemoryContext, context_->ecxt_per_tuple_memory};
  }
  void reset() const { MemoryContextReset(context_->ecxt_per_tuple_memory); }

  // Plain C: it needs a `call` around it.
  NullableDatum run(ExprState* expression) const { return run_in(context_, expression); }
  NullableDatum value_of(ExprState* expression) const {
    return call([&] { return run(expression); });
  }
  // Of an expression that mentions that one column. The value lasts until the next such call.
  NullableDatum value_at(ExprState* expression, AttrNumber column, Datum id) const {
    slot_->tts_values[column - 1] = id;
    slot_->tts_isnull[column - 1] = false;
    return call([&] {
      ResetExprContext(id_context_);
      return run_in(id_context_, expression);
    });
  }

 private:
  CustomScanState* node_;
  ExprContext* context_;
  ExprContext* id_context_;
  TupleTableSlot* slot_;
};

inline bool is_true(NullableDatum value) {
  return !value.isnull && DatumGetBool(value.value);
}

inline Bitmapset* Evaluator::parameters_of(const Expr* expression) const {
  return call([&] {
    Bitmapset* all = nullptr;
    any_node(expression, [&](Node* node) {
      if (const auto* parameter = APSP2_AS(Param, node);
          parameter != nullptr && parameter->paramkind == PARAM_EXEC)
        all = bms_add_member(all, parameter->paramid);
      if (const auto* subquery = APSP2_AS(SubPlan, node)) {
        const List* plans = node_->ss.ps.state->es_plannedstmt->subplans;
        all = bms_add_members(all, item<::Plan>(plans, subquery->plan_id - 1)->extParam);
      }
      return false;
    });
    return all;
  });
}

}  // namespace apsp2::pg
