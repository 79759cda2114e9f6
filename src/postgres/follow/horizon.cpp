#include "postgres/follow/horizon.h"

namespace apsp2::pg {

Horizon Horizon::now() {
  const SnapshotData& snapshot = *current_snapshot();
  const auto next = static_cast<Stamp>(call(ReadNextFullTransactionId).value);
  const auto stamp_of = [&](TransactionId id) {
    return next + static_cast<int32>(id - static_cast<TransactionId>(next));
  };
  Horizon horizon;
  horizon.end_ = stamp_of(snapshot.xmax);
  // A standby does not tell transactions from subtransactions.
  for (const TransactionId id : snapshot.takenDuringRecovery
                                    ? std::span(snapshot.subxip, snapshot.subxcnt)
                                    : std::span(snapshot.xip, snapshot.xcnt)) {
    horizon.running_.push_back(stamp_of(id));
  }
  std::ranges::sort(horizon.running_);
  horizon.own_ = static_cast<Stamp>(GetTopFullTransactionIdIfAny().value);
  horizon.next_command_ = snapshot.curcid;
  return horizon;
}

bool Horizon::is_settled(Stamp stamp) const {
  return stamp < end_ && stamp != own_ && !std::ranges::binary_search(running_, stamp);
}

bool Horizon::covers(const Horizon& earlier) const {
  const auto was_settled = [&](Stamp stamp) { return earlier.is_settled(stamp); };
  if (end_ < earlier.end_ || std::ranges::any_of(running_, was_settled)) return false;
  if (earlier.own_ == 0) return true;
  return own_ == earlier.own_ ? next_command_ >= earlier.next_command_ : is_settled(earlier.own_);
}

std::vector<ChangeTable::Range> Horizon::since(const Horizon& earlier) const {
  std::vector<ChangeTable::Range> ranges;
  for (const Stamp stamp : earlier.running_) {
    if (is_settled(stamp)) ranges.push_back({stamp, stamp});
  }
  if (earlier.own_ != 0 && (own_ != earlier.own_ || next_command_ > earlier.next_command_))
    ranges.push_back({earlier.own_, earlier.own_, earlier.next_command_});
  if (own_ != 0 && own_ != earlier.own_) ranges.push_back({own_, own_});

  // A running transaction may have written millions of rows, which are not worth stepping over.
  std::vector<Stamp> gaps = running_;
  gaps.insert(gaps.end(), {own_, earlier.own_, end_});
  std::ranges::sort(gaps);
  Stamp first = earlier.end_;
  for (const Stamp gap : gaps) {
    if (gap < first || gap > end_) continue;
    if (gap > first) ranges.push_back({first, gap - 1});
    first = gap + 1;
  }
  return ranges;
}

std::vector<ChangeTable::Range> Horizon::unseen() const {
  std::vector<ChangeTable::Range> ranges;
  ranges.reserve(running_.size() + 2);
  for (const Stamp stamp : running_) ranges.push_back({stamp, stamp});
  if (own_ > end_) ranges.push_back({end_, own_ - 1});
  ranges.push_back({std::max(end_, own_ + 1)});
  return ranges;
}

}  // namespace apsp2::pg
