#include "postgres/follow/present.h"

#include <list>

#include "postgres/follow/change_log.h"
#include "postgres/follow/own_writes.h"
#include "postgres/follow/reread.h"
#include "postgres/follow/summons.h"

namespace apsp2::pg {
namespace {

// All that a connection keeps of one result.
class Follower : Pinned {
 public:
  Follower(Oid result, const RunRecord& run) : following_(result, run) {}

  const Following& following() const { return following_; }
  std::shared_ptr<PackedResult> open(int64 key, Need need);

  void end_transaction(bool is_committed) {
    opened_.clear();
    last_reread_.reset();
    if (!is_committed) hear_of_abort(TopSubTransactionId);
    if (log_) log_->hear_of_commit();
  }
  void hear_of_abort(SubTransactionId aborted) {
    if (log_) log_->hear_of_abort(aborted);
  }
  // Returns what it still holds.
  uint64_t shrink_to(uint64_t bytes) {
    if (log_ && log_->held_bytes() > bytes) log_->drop_caches();
    if (log_ && log_->held_bytes() > bytes) log_.reset();
    return log_ ? log_->held_bytes() : 0;
  }

 private:
  struct Opened {
    SnapshotMark mark;
    std::weak_ptr<PackedResult> result;
  };

  std::shared_ptr<PackedResult> from_changes(int64 key, Need need);
  void join_conflicts(const Horizon& horizon) const;
  void ask_for_refresh(bool is_seal_broken);

  Following following_;
  std::optional<ChangeLog> log_;
  // So that all the places in a query see one thing, and read the edges at most once.
  std::vector<Opened> opened_;
  std::shared_ptr<PackedResult> last_reread_;
  TimestampTz asked_at_ = 0;
};

// A read depends on the absence of other changes, also where it fetches none.
void Follower::join_conflicts(const Horizon& horizon) const {
  if (!IsolationIsSerializable()) return;
  const ChangeTable& changes = following_.changes();
  call(PredicateLockRelation, OpenRelation(changes.oid()).get(), current_snapshot());
  for (const ChangeTable::Range& range : horizon.unseen())
    changes.scan(range, current_snapshot(), [](HeapTuple, TupleDesc) { return true; });
}

void Follower::ask_for_refresh(bool is_seal_broken) {
  constexpr int kPauseMilliseconds = 1000;
  const TimestampTz now = GetCurrentStatementStartTimestamp();
  if (refresh_after == kNeverRefresh ||
      !TimestampDifferenceExceeds(asked_at_, now, kPauseMilliseconds))
    return;
  asked_at_ = now;
  if (is_refresh_due(following_.result(), following_.changes().oid(), is_seal_broken))
    summon({following_.result()});
}

// Null if the edges must be read.
std::shared_ptr<PackedResult> Follower::from_changes(int64 key, Need need) {
  const Horizon horizon = Horizon::now();
  if (!log_ || !log_->leads_to(horizon, key)) {
    log_.reset();
    if (!following_.is_sealed(key)) {
      ask_for_refresh(true);
      return nullptr;
    }
    log_.emplace(following_, key);
  }
  join_conflicts(horizon);
  const bool has_all = log_->catch_up(horizon);
  if (!has_all || log_->row_count() >= std::max(refresh_after, 1)) ask_for_refresh(false);
  if (!has_all) return nullptr;
  if (!log_->has_changes()) return PackedResult::open(following_.tables()[kBlockTable], key);
  return need == Need::kPairs ? log_->changed_result() : nullptr;
}

std::shared_ptr<PackedResult> Follower::open(int64 key, Need need) {
  const SnapshotMark mark = SnapshotMark::now();
  std::erase_if(opened_, [](const Opened& other) { return other.result.expired(); });
  for (const Opened& other : opened_) {
    std::shared_ptr<PackedResult> result = other.result.lock();
    if (other.mark == mark && (need == Need::kPairs || result->changes() == nullptr)) return result;
  }
  const Lag lag = lag_of(following_.members(), following_.changes().oid());
  std::shared_ptr<PackedResult> result =
      lag.is_possible || following_.is_void() ? nullptr : from_changes(key, need);
  if (!result) {
    last_reread_.reset();
    last_reread_ = result = reread(following_, key);
  }
  // A statement's rows all have its command id, so two snapshots that its triggers take would look
  // alike. Using the id up gives the next one another.
  if (lag.is_writing) {
    if (XactReadOnly || IsParallelWorker()) return result;
    call(GetCurrentCommandId, true);
  }
  opened_.push_back({mark, result});
  return result;
}

// The last used comes first.
std::list<std::shared_ptr<Follower>> followers;

std::shared_ptr<Follower> follower_of(Oid result, const RunRecord& run) {
  constexpr size_t kMostKept = 256;
  const auto found = std::ranges::find(
      followers, result, [](const auto& follower) { return follower->following().result(); });
  if (found != followers.end()) {
    followers.splice(followers.begin(), followers, found);
    // Whoever held one of these exclusively has told of its change by the time that it lets go.
    for (const Oid member : followers.front()->following().members())
      call(LockRelationOid, member, AccessShareLock);
    call(AcceptInvalidationMessages);
    if (!followers.front()->following().is_void()) return followers.front();
    followers.pop_front();
  }
  followers.push_front(std::make_shared<Follower>(result, run));
  if (followers.size() > kMostKept) followers.pop_back();
  return followers.front();
}

void end_reads(XactEvent event, void* /*unused*/) {
  if (event == XACT_EVENT_PRE_COMMIT || event == XACT_EVENT_PRE_PREPARE) return;
  constexpr uint64_t kMostKeptBytes = 64 << 20;
  uint64_t room = kMostKeptBytes;
  std::erase_if(followers, [](const auto& follower) { return follower->following().is_void(); });
  for (const auto& follower : followers) {
    follower->end_transaction(event == XACT_EVENT_COMMIT);
    room -= follower->shrink_to(room);
  }
}

void forget_aborted(SubXactEvent event, SubTransactionId own, SubTransactionId /*parent*/,
                    void* /*unused*/) {
  if (event != SUBXACT_EVENT_ABORT_SUB) return;
  for (const auto& follower : followers) follower->hear_of_abort(own);
}

}  // namespace

void watch_followers() {
  call(RegisterXactCallback, end_reads, nullptr);
  call(RegisterSubXactCallback, forget_aborted, nullptr);
}

std::shared_ptr<PackedResult> open_present(KeptResult& stored, Need need) {
  std::shared_ptr<PackedResult> packed = stored.packed();
  if (!stored.run().follows) return packed;
  return follower_of(stored.result(), stored.run())->open(stored.run().key, need);
}

bool is_stored_present(const KeptResult& stored) {
  return !stored.run().follows ||
         follower_of(stored.result(), stored.run())->following().is_up_to_date(stored.run().key);
}

}  // namespace apsp2::pg
