#include "postgres/follow/own_writes.h"

#include "core/base/errors.h"
#include "postgres/bridge/catalog.h"
#include "postgres/bridge/locks.h"
#include "postgres/follow/summons.h"
#include "postgres/settings/settings.h"

namespace apsp2::pg {
namespace {

struct Written {
  Oid result;
  Oid changes;
  int64 rows = 0;
  CommandId last_command = 0;
  // If this transaction sealed the result.
  std::vector<Oid> members{};
};

std::vector<Written> written;
object_access_hook_type access_hook_after_writes = nullptr;

Written& entry_for(Oid result, Oid changes) {
  const auto found = std::ranges::find(written, changes, &Written::changes);
  return found != written.end() ? *found : written.emplace_back(Written{result, changes});
}

// Counting takes time, so the writers share it out by chance, and no row of theirs is shared.
void count_now_and_then() {
  constexpr double kCountsPerRefresh = 16;
  for (const Written& entry : written) {
    const double chance = kCountsPerRefresh * static_cast<double>(entry.rows);
    if (chance > pg_prng_double(&pg_global_prng_state) * refresh_after &&
        is_refresh_due(entry.result, entry.changes, false)) {
      summon_at_commit({entry.result});
    }
  }
}

void on_commit(XactEvent event, void* /*unused*/) {
  if (event == XACT_EVENT_PRE_COMMIT) {
    if (!written.empty()) at_boundary(count_now_and_then);
  } else if (event != XACT_EVENT_PRE_PREPARE) {
    written.clear();
  }
}

void note_truncated(Oid table) {
  for (Written& entry : written) {
    if (std::ranges::count(entry.members, table) == 0) continue;
    try {
      ChangeTable(entry.changes).append(0, {});
      entry.last_command = GetCurrentCommandId(false);
    } catch (const DamagedResult&) {
      entry.members.clear();
    }
  }
}

void on_truncate(ObjectAccessType access, Oid catalog, Oid object, int part, void* facts) {
  if (access_hook_after_writes != nullptr)
    access_hook_after_writes(access, catalog, object, part, facts);
  if (access == OAT_TRUNCATE) at_boundary([&] { note_truncated(object); });
}

}  // namespace

void watch_own_writes() {
  call(RegisterXactCallback, on_commit, nullptr);
  access_hook_after_writes = std::exchange(object_access_hook, on_truncate);
}

void note_captured(Oid result, Oid changes, int64 rows) {
  Written& entry = entry_for(result, changes);
  entry.rows += rows;
  entry.last_command = GetCurrentCommandId(false);
}

void note_sealed(Oid result, Oid changes, std::span<const Oid> members) {
  entry_for(result, changes).members.assign(members.begin(), members.end());
}

Lag lag_of(std::span<const Oid> members, Oid changes) {
  Lag lag;
  for (const Oid member : members) {
    call([&] {
      Relation table = try_relation_open(member, AccessShareLock);
      if (table == nullptr) return;
      lag.is_writing |=
          table->rd_refcnt > 1 && CheckRelationLockedByMe(table, RowExclusiveLock, true);
      relation_close(table, NoLock);
    });
  }
  if (GetTopTransactionIdIfAny() == InvalidTransactionId) return lag;
  // A worker cannot see its leader's queue of triggers.
  if (IsParallelWorker()) return {std::ranges::any_of(members, leader_writes_to), false};

  const auto entry = std::ranges::find(written, changes, &Written::changes);
  lag.is_possible = entry != written.end() && entry->rows > 0 &&
                    current_snapshot()->curcid <= entry->last_command;
  // The triggers of a cascade fire with those of the statement that caused it.
  if (lag.is_writing || call([] { return OidFunctionCall0(F_PG_TRIGGER_DEPTH); }) != 0)
    lag.is_possible |= std::ranges::any_of(members, AfterTriggerPendingOnRel);
  return lag;
}

}  // namespace apsp2::pg
