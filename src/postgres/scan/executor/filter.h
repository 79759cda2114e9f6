// A condition as it runs: it narrows a box to those boxes within it that pass.
#pragma once

#include "postgres/scan/executor/box.h"

namespace apsp2::pg {

class Filter : Pinned {
 public:
  Filter(const Condition& condition, Evaluator& evaluator);
  // Of clauses that the planner has pushed down. Its parts are in their order.
  static std::unique_ptr<Filter> of(const List* clauses, Evaluator& evaluator);

  void narrow(const Box& box, StoredResult& result, Vertices& vertices, std::vector<Box>& out);
  // What depends on other parameters is kept from scan to scan.
  void forget(const Bitmapset* changed);

  const Condition& condition() const { return condition_; }
  Filter& part(size_t index) const { return *parts_[index]; }
  // For a comparison.
  ExprState* value() const { return expression_; }
  Comparison& comparison() const { return *comparison_; }

 private:
  int turn() const;
  void narrow_by_all(const Box& box, StoredResult& result, Vertices& vertices,
                     std::vector<Box>& out);
  void narrow_by_any(const Box& box, StoredResult& result, Vertices& vertices,
                     std::vector<Box>& out);
  Ids narrow_ids(const Ids& ids, StoredResult& result, Vertices& vertices);
  Ids test_each(const Ids& ids, StoredResult& result, Vertices& vertices);

  const Condition& condition_;
  Evaluator& evaluator_;
  std::vector<std::unique_ptr<Filter>> parts_;
  std::vector<Filter*> in_turn_;
  ExprState* expression_ = nullptr;
  const Bitmapset* parameters_ = nullptr;
  std::unique_ptr<Comparison> comparison_;

  // All that passes a comparison.
  Ids passing_ids_;
  std::optional<Cuts> passing_values_;
  Ids last_given_;
  Ids last_narrowed_;
};

}  // namespace apsp2::pg
