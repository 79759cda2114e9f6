#include "postgres/follow/summons.h"

#include "core/base/errors.h"
#include "postgres/bridge/locks.h"
#include "postgres/settings/settings.h"

namespace apsp2::pg {
namespace {

std::vector<Summons> waiting;

void summon_waiting(XactEvent event, void* /*unused*/) {
  if (event == XACT_EVENT_PRE_COMMIT || event == XACT_EVENT_PRE_PREPARE) return;
  if (event == XACT_EVENT_COMMIT) std::ranges::for_each(waiting, summon);
  waiting.clear();
}

bool has_other_worker(Oid result) {
  const LOCKTAG tag = worker_lock(result);
  if (call(LockAcquire, &tag, ShareLock, false, true) == LOCKACQUIRE_NOT_AVAIL) return true;
  call(LockRelease, &tag, ShareLock, false);
  return false;
}

}  // namespace

LOCKTAG worker_lock(Oid result) {
  return private_lock(LockClass::kWorker, result, 0);
}

bool is_refresh_due(Oid result, Oid changes, bool is_seal_broken) try {
  if (refresh_after == kNeverRefresh || call(RecoveryInProgress) || IsInParallelMode() ||
      has_other_worker(result)) {
    return false;
  }
  // This snapshot takes no part in the conflicts of SERIALIZABLE.
  const ChangeTable table(changes);
  const std::optional<ChangeTable::Failure> failure = table.last_failure(SnapshotSelf);
  if (failure && failure->retry_at > GetCurrentTimestamp()) return false;
  const int64 wanted = std::max(refresh_after, 1);
  return is_seal_broken || table.count_pending(SnapshotSelf, wanted) >= wanted;
} catch (const DamagedResult&) {
  return false;
}

// It raises no error, since it may run after a commit.
void summon(Summons summons) {
  summons.refresh_after = refresh_after;
  BackgroundWorker worker{};
  strlcpy(worker.bgw_name, "apsp2 refresh", sizeof(worker.bgw_name));
  strlcpy(worker.bgw_type, worker.bgw_name, sizeof(worker.bgw_type));
  strlcpy(worker.bgw_library_name, "$libdir/apsp2", sizeof(worker.bgw_library_name));
  strlcpy(worker.bgw_function_name, "apsp2_worker", sizeof(worker.bgw_function_name));
  worker.bgw_flags = BGWORKER_SHMEM_ACCESS | BGWORKER_BACKEND_DATABASE_CONNECTION;
  worker.bgw_start_time = BgWorkerStart_RecoveryFinished;
  worker.bgw_restart_time = BGW_NEVER_RESTART;
  std::memcpy(worker.bgw_extra, &summons, sizeof(summons));
  RegisterDynamicBackgroundWorker(&worker, nullptr);
}

void summon_at_commit(const Summons& summons) {
  const auto earlier = std::ranges::find(waiting, summons.result, &Summons::result);
  if (earlier == waiting.end()) return waiting.push_back(summons);
  earlier->vacuums |= summons.vacuums;
}

void watch_summons() {
  call(RegisterXactCallback, summon_waiting, nullptr);
}

}  // namespace apsp2::pg
