// What the two kinds of scan share: one gives a row for each pair, the other totals.
#pragma once

#include "postgres/follow/present.h"
#include "postgres/scan/executor/filter.h"
#include "postgres/scan/executor/open_pairs.h"

namespace apsp2::pg {

// Those of all the processes that share one run of a scan.
struct SharedCounts {
  std::atomic<uint64_t> next_task = 0;
  // No count or sum in the combined state of an average is above this.
  std::atomic<uint64_t> averaged = 0;
  // With changes pending, the processes would number the vertices differently. So the first to come
  // does all the work.
  bool has_one_task = false;
};
static_assert(std::atomic<uint64_t>::is_always_lock_free, "processes share it");

class Rows : Pinned {
 public:
  explicit Rows(CustomScanState* node);
  virtual ~Rows() = default;

  // Fills the values of the scan's slot. False at the end.
  virtual bool next() = 0;
  // The next row will be the first. `changed` has the parameters that have new values.
  void restart(const Bitmapset* changed) {
    if (plan_.output != Output::kOnePair) filter_->forget(changed);
    is_started_ = false;
    has_work_.reset();
  }
  bool has_work() {
    if (shared == nullptr || !shared->has_one_task) return true;
    if (!has_work_) has_work_ = shared->next_task++ == 0;
    return *has_work_;
  }
  bool has_pending_changes() const;

  // Lets go of what does not go with the query's memory. This is plain C.
  virtual void end() {
    if (opened_) opened_->vertices.end();
  }

  // Set while workers share the scan.
  SharedCounts* shared = nullptr;

 protected:
  // The result is opened for the first row, so that EXPLAIN reads nothing.
  struct Opened : OpenPairs {
    Opened(const KeptResult& stored, std::shared_ptr<PackedResult> opened, MemoryContext memory);
    Vertices vertices;
    PairReader reader;
  };
  Opened& opened() {
    if (!opened_) [[unlikely]]
      open_result();
    return *opened_;
  }
  std::atomic<uint64_t>* next_task() const {
    return shared != nullptr && !shared->has_one_task ? &shared->next_task : nullptr;
  }
  const CustomScan& scan() const { return *reinterpret_cast<CustomScan*>(node_->ss.ps.plan); }
  const List* expressions(ExpressionList which) const {
    return item<List>(scan().custom_exprs, which);
  }
  virtual Need need() const { return Need::kPairs; }
  void open_result();
  // Sets `boxes_` to the part of the box that passes the pushed conditions.
  void find_boxes(const Box& within);

  CustomScanState* node_;
  ScanPlan plan_;
  Datum* values_;
  bool* is_null_;
  // The columns that the node's output or its filters read.
  ColumnSet needed_;
  Evaluator evaluator_;
  std::unique_ptr<Filter> filter_;
  std::unique_ptr<Opened> opened_;

  bool is_started_ = false;
  std::optional<bool> has_work_;
  Box everything_ = Box::of_everything();
  std::vector<Box> boxes_;
  std::vector<Selection> selections_;
};

std::unique_ptr<Rows> pair_rows(CustomScanState* node);
std::unique_ptr<Rows> total_rows(CustomScanState* node);

}  // namespace apsp2::pg
