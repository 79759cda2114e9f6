#include "postgres/scan/executor/filter.h"

namespace apsp2::pg {

Filter::Filter(const Condition& condition, Evaluator& evaluator)
    : condition_(condition), evaluator_(evaluator) {
  call(check_stack_depth);
  for (const Condition* part : items<Condition>(condition.parts)) {
    in_turn_.push_back(parts_.emplace_back(std::make_unique<Filter>(*part, evaluator)).get());
  }
  std::ranges::stable_sort(in_turn_, {}, &Filter::turn);
  if (condition.kind == Condition::kAll || condition.kind == Condition::kAny ||
      condition.kind == Condition::kEnds)
    return;
  Expr* expression = condition.kind == Condition::kTest ? condition.key : condition.value;
  expression_ = evaluator.prepare(expression);
  parameters_ = evaluator.parameters_of(expression);
  if (condition.kind >= Condition::kIndexed)
    comparison_ = std::make_unique<Comparison>(condition, evaluator);
}

std::unique_ptr<Filter> Filter::of(const List* clauses, Evaluator& evaluator) {
  const Condition* all = call([&] {
    List* parts = NIL;
    for (Expr* clause : items<Expr>(clauses)) {
      parts = lappend(parts, ClauseReader{INDEX_VAR}.read(clause));
      if (llast(parts) == nullptr) elog(ERROR, "the apsp2 scan cannot read one of its conditions");
    }
    return allocate(Condition{.kind = Condition::kAll, .parts = parts});
  });
  return std::make_unique<Filter>(*all, evaluator);
}

// Expressions of an id come last, and so run only on the vertices that the rest have let pass.
int Filter::turn() const {
  switch (condition_.kind) {
    case Condition::kFlag:
      return 0;
    case Condition::kAll:
    case Condition::kAny:
      return 3;
    case Condition::kTest:
    case Condition::kHashed:
      return parameters_ == nullptr ? 4 : 5;
    default:
      return parameters_ == nullptr ? 1 : 2;
  }
}

void Filter::forget(const Bitmapset* changed) {
  for (const auto& part : parts_) part->forget(changed);
  if (!bms_overlap(parameters_, changed)) return;
  passing_ids_.reset();
  passing_values_.reset();
  last_given_.reset();
}

Ids Filter::test_each(const Ids& ids, StoredResult& result, Vertices& vertices) {
  Cuts cuts;
  IdWalk walk(ids, false, vertices);
  for (std::span<const Vertex> some; !(some = walk.next()).empty();) {
    for (const Vertex position : some) {
      check_interrupts();
      const StoredPart& part = result.part_at(position);
      if (condition_.column == kSourceId && position - part.first >= part.sources) continue;
      if (is_true(evaluator_.value_at(expression_, condition_.column, vertices.id_at(position))))
        cuts.insert(cuts.end(), {IdScale::before(position), IdScale::after(position)});
    }
  }
  return make_ids(std::move(cuts));
}

Ids Filter::narrow_ids(const Ids& ids, StoredResult& result, Vertices& vertices) {
  if (ids == last_given_) return last_narrowed_;
  if (condition_.kind == Condition::kTest) {
    last_narrowed_ = test_each(ids, result, vertices);
  } else {
    if (!passing_ids_ || condition_.kind == Condition::kHashed) {
      comparison_->look_among(ids);
      passing_ids_ = make_ids(comparison_->ids_for(evaluator_.value_of(expression_), vertices));
    }
    last_narrowed_ = intersection(ids, passing_ids_, vertices);
  }
  last_given_ = ids;
  return last_narrowed_;
}

void Filter::narrow_by_all(const Box& box, StoredResult& result, Vertices& vertices,
                           std::vector<Box>& out) {
  std::vector<Box> boxes{box};
  for (Filter* part : in_turn_) {
    for (const Box& each : std::exchange(boxes, {})) part->narrow(each, result, vertices, boxes);
  }
  std::ranges::move(boxes, std::back_inserter(out));
}

// Each arm adds what the earlier ones have not.
void Filter::narrow_by_any(const Box& box, StoredResult& result, Vertices& vertices,
                           std::vector<Box>& out) {
  const size_t first = out.size();
  for (const auto& part : parts_) {
    std::vector<Box> boxes;
    part->narrow(box, result, vertices, boxes);
    if (part->condition_.kind == Condition::kFlag && !boxes.empty()) {
      out.erase(out.begin() + first, out.end());
      return out.push_back(box);
    }
    for (const Box& earlier : std::span(out).subspan(first)) {
      check_interrupts();
      for (const Box& each : std::exchange(boxes, {})) each.subtract(earlier, vertices, boxes);
    }
    std::ranges::move(boxes, std::back_inserter(out));
  }
}

void Filter::narrow(const Box& box, StoredResult& result, Vertices& vertices,
                    std::vector<Box>& out) {
  check_interrupts();
  if (condition_.kind == Condition::kAll) return narrow_by_all(box, result, vertices, out);
  if (condition_.kind == Condition::kAny) return narrow_by_any(box, result, vertices, out);
  evaluator_.reset();
  Box narrowed = box;
  if (condition_.kind == Condition::kFlag) {
    if (!is_true(evaluator_.value_of(expression_))) return;
  } else if (condition_.kind == Condition::kEnds) {
    narrowed.orders &= condition_.orders;
  } else if (condition_.column == kDistance) {
    if (!passing_values_)
      passing_values_ = comparison_->values_for(evaluator_.value_of(expression_),
                                                greatest_value(result.metric()));
    narrowed.values = intersection(box.values, *passing_values_, ValueScale{});
  } else {
    Ids& ids = narrowed.ends[end_of(condition_.column)];
    ids = narrow_ids(ids, result, vertices);
  }
  if (!narrowed.is_empty()) out.push_back(std::move(narrowed));
}

}  // namespace apsp2::pg
