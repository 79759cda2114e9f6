// A connection's copy of a result's pending changes. A read fetches only those that the last
// read's snapshot could not see.
#pragma once

#include "postgres/follow/following.h"
#include "postgres/follow/horizon.h"
#include "postgres/store/packed_result.h"

namespace apsp2::pg {

class ChangeLog : Pinned {
 public:
  // The result must be sealed under the active snapshot, and `following` must outlive this.
  ChangeLog(const Following& following, int64 key);
  ~ChangeLog();

  // Whether it can catch up with that horizon, under that key.
  bool leads_to(const Horizon& horizon, int64 key) const;
  // False if the edges are to be read instead: the changes are too many, or one is not valid.
  bool catch_up(const Horizon& horizon);

  // Of those that it has fetched.
  int64 row_count() const { return row_count_; }
  bool has_changes() const { return state_ != nullptr; }
  // Null if no unit holds the new costs together with the old.
  std::shared_ptr<PackedResult> changed_result();

  uint64_t held_bytes() const;
  void drop_caches() { result_.reset(); }
  // Rows that it has fetched are gone if that subtransaction, or an earlier one, wrote them.
  void hear_of_abort(SubTransactionId aborted) { is_void_ |= own_rows_read_in_ >= aborted; }
  void hear_of_commit() { own_rows_read_in_ = InvalidSubTransactionId; }

 private:
  struct State;
  struct Batch;

  bool fetch(const Horizon& horizon, Batch& batch);
  bool apply(const Batch& batch);
  State& own_state();

  const Following& following_;
  int64 key_;
  int64 most_rows_at_once_ = 0;
  uint64_t errors_before_ = errors_raised;
  bool is_void_ = false;
  SubTransactionId own_rows_read_in_ = InvalidSubTransactionId;
  Horizon horizon_;
  int64 row_count_ = 0;
  std::shared_ptr<PackedResult> stored_;
  // Queries that are still running keep the state that they began with.
  std::shared_ptr<State> state_;
  std::shared_ptr<PackedResult> result_;
};

}  // namespace apsp2::pg
