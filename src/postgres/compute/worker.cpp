// The background worker. It folds one result's changes in, vacuums its tables, and ends.
#include "postgres/bridge/locks.h"
#include "postgres/bridge/subtransaction.h"
#include "postgres/compute/destination.h"
#include "postgres/compute/refresh.h"
#include "postgres/follow/summons.h"
#include "postgres/settings/settings.h"
#include "postgres/store/run_record.h"

namespace apsp2::pg {
namespace {

template <class Body>
auto in_transaction(Body body) {
  call([] {
    SetCurrentStatementStartTimestamp();
    StartTransactionCommand();
    PushActiveSnapshot(GetTransactionSnapshot());
  });
  const auto value = body();
  call([] {
    if (ActiveSnapshotSet()) PopActiveSnapshot();
    CommitTransactionCommand();
  });
  return value;
}

// As autovacuum does, it gives way to any command that waits for it.
void give_way(const Following& following) {
  constexpr int kPauseMilliseconds = 100;
  static TimestampTz last_look = 0;
  if (!TimestampDifferenceExceeds(last_look, GetCurrentTimestamp(), kPauseMilliseconds)) return;
  last_look = GetCurrentTimestamp();
  const Oid result = following.result();
  if (is_waited_for({&result, 1}, ShareUpdateExclusiveLock) ||
      is_waited_for(following.tables(), RowExclusiveLock) ||
      is_waited_for(following.members(), AccessShareLock)) {
    throw Error{ERRCODE_LOCK_NOT_AVAILABLE, "another command needs the edges or the result"};
  }
}

void back_off(Oid result, const Error& error) {
  constexpr int64 kFirstPauseSeconds = 2;
  constexpr int64 kMostDoublings = 11;
  const std::string message = error.message + (error.detail.empty() ? "" : ": " + error.detail);
  warning("could not refresh the apsp2 result " + sql_name(result), message, error.hint);
  const ChangeTable changes(find_tables(result)[kChangeTable]);
  const std::optional<ChangeTable::Failure> last = changes.last_failure(SnapshotSelf);
  const int64 count = last ? std::clamp<int64>(last->count, 0, PG_INT32_MAX) : 0;
  const int64 pause = (kFirstPauseSeconds << std::min(count, kMostDoublings)) * USECS_PER_SEC;
  changes.record({count + 1, GetCurrentTimestamp() + pause, message});
}

bool fold_as_owner(Oid result) {
  const std::optional<RelationFacts> facts = find_relation(result);
  // Another worker may have failed since this one was called.
  if (!facts || !is_refresh_due(result, find_tables(result)[kChangeTable], true)) return false;
  take_limits_of(facts->owner);
  bool has_folded = false;
  const std::optional<Error> failure = attempt([&] {
    const AsRole as_owner(facts->owner);
    const Destination locked = Destination::replacing(result);
    const std::optional<Definition> definition = find_definition(find_tables(result)[kRunTable]);
    if (!definition || !definition->follows || locked.owner() != facts->owner) return;
    const Following following(result, *definition);
    has_folded = fold(following, std::max(refresh_after, 1), [&] { give_way(following); });
  });
  if (failure && failure->sqlstate != ERRCODE_LOCK_NOT_AVAILABLE)
    attempt([&] { back_off(result, *failure); });
  return has_folded && !failure;
}

// Autovacuum would come too, but refreshes can follow each other much faster than it does.
bool vacuum_tables(Oid result) {
  const Tables tables = find_tables(result);
  if (tables[kChangeTable] == InvalidOid) return false;
  // The command commits as it goes, so its memory must outlast the transaction.
  call([&] {
    MemoryContextReset(PortalContext);
    MemoryContextSwitchTo(PortalContext);
    VacuumStmt* command = makeNode(VacuumStmt);
    command->is_vacuumcmd = true;
    for (const char* option : {"analyze", "skip_locked", "index_cleanup"}) {
      auto* on = reinterpret_cast<Node*>(makeString(pstrdup("on")));
      command->options = lappend(command->options, makeDefElem(pstrdup(option), on, -1));
    }
    for (const Oid table : tables)
      command->rels = lappend(command->rels, makeVacuumRelation(nullptr, table, NIL));
    ExecVacuum(make_parsestate(nullptr), command, true);
  });
  return true;
}

void configure(const Summons& summons) {
  const std::pair<const char*, std::string> settings[] = {
      {"default_transaction_isolation", "read committed"},
      {"default_transaction_read_only", "off"},
      {"default_statistics_target", "20"},
      // It lets go before anyone could be told of a deadlock with it.
      {"lock_timeout", std::to_string(DeadlockTimeout / 2 + 1)},
      {"apsp2.refresh_after", std::to_string(summons.refresh_after)}};
  for (const auto& [name, value] : settings)
    call(SetConfigOption, name, value.c_str(), PGC_SUSET, PGC_S_OVERRIDE);
  PortalContext = call([] {
    return AllocSetContextCreateInternal(TopMemoryContext, "apsp2", ALLOCSET_DEFAULT_SIZES);
  });
}

void work(const Summons& summons) {
  configure(summons);
  const Oid result = summons.result;
  const LOCKTAG tag = worker_lock(result);
  const auto take_turn = [&] {
    return attempt([&] { call(LockAcquire, &tag, ExclusiveLock, true, false); }) == std::nullopt;
  };
  // A writer that saw this worker's lock has left the count to it, so it counts after letting go.
  const auto end_turn = [&] {
    call(LockRelease, &tag, ExclusiveLock, true);
    return is_refresh_due(result, find_tables(result)[kChangeTable], false);
  };
  for (bool vacuums = summons.vacuums; in_transaction(take_turn); vacuums = false) {
    const bool has_folded = in_transaction([&] { return fold_as_owner(result); });
    if (has_folded || vacuums) in_transaction([&] { return vacuum_tables(result); });
    if (!in_transaction(end_turn) || !(has_folded || vacuums)) return;
  }
}

}  // namespace
}  // namespace apsp2::pg

extern "C" PGDLLEXPORT void apsp2_worker(Datum /*unused*/) {
  apsp2::pg::Summons summons{};
  std::memcpy(&summons, MyBgworkerEntry->bgw_extra, sizeof(summons));
  pqsignal(SIGTERM, die);
  BackgroundWorkerUnblockSignals();
  // As a superuser, since the result's owner may have no right to log in.
  BackgroundWorkerInitializeConnectionByOid(summons.database, InvalidOid, 0);
  pgstat_report_activity(STATE_RUNNING, "apsp2: refreshing a result");
  apsp2::pg::at_boundary([&] { apsp2::pg::work(summons); });
}
