// What a snapshot can see, in terms that outlast it.
#pragma once

#include "postgres/store/cache_validity.h"
#include "postgres/store/change_table.h"

namespace apsp2::pg {

// Two that are equal see the same rows. Below one `xmax`, running transactions only ever get fewer.
struct SnapshotMark {
  uint64_t generation = 0;
  TransactionId xmax = InvalidTransactionId;
  int64 running = 0;
  CommandId command = 0;

  static SnapshotMark now() {
    const SnapshotData& snapshot = *current_snapshot();
    return {cache_generation, snapshot.xmax,
            snapshot.takenDuringRecovery ? snapshot.subxcnt : int64{snapshot.xcnt},
            snapshot.curcid};
  }
  bool operator==(const SnapshotMark&) const = default;
};

// The rows of a table of changes that a snapshot has seen all of, if they were committed.
class Horizon {
 public:
  // It has seen nothing.
  Horizon() = default;
  // That of the active snapshot.
  static Horizon now();

  // Whether it sees all that the earlier one saw, given that none of that was rolled back.
  bool covers(const Horizon& earlier) const;
  // The rows that it may see, and the earlier one did not.
  std::vector<ChangeTable::Range> since(const Horizon& earlier) const;
  // The rows of other transactions that it cannot see yet.
  std::vector<ChangeTable::Range> unseen() const;
  // 0 if this transaction has written nothing.
  Stamp own() const { return own_; }

 private:
  bool is_settled(Stamp stamp) const;

  Stamp end_ = 1;
  std::vector<Stamp> running_;  // In order.
  Stamp own_ = 0;
  int64 next_command_ = 0;
};

}  // namespace apsp2::pg
