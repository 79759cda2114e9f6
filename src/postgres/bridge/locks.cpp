#include "postgres/bridge/locks.h"

#include "postgres/bridge/scopes.h"
#include "postgres/bridge/subtransaction.h"

namespace apsp2::pg {
namespace {

std::vector<VirtualTransactionId> holders_of(std::span<const Oid> relations, LOCKMODE against) {
  const Arena scratch;
  const auto in_scratch = scratch.use();
  std::vector<VirtualTransactionId> holders;
  for (const Oid relation : relations) {
    LOCKTAG tag;
    SET_LOCKTAG_RELATION(tag, MyDatabaseId, relation);
    int count = 0;
    const VirtualTransactionId* found = call(GetLockConflicts, &tag, against, &count);
    holders.insert(holders.end(), found, found + count);
  }
  return holders;
}

// False if the condition does not come to hold within a moment.
bool holds_soon(const std::function<bool()>& condition) {
  constexpr int kPauses = 200;
  constexpr int kPauseMicroseconds = 1000;
  for (int pause = 0; pause < kPauses; ++pause) {
    if (condition()) return true;
    pg_usleep(kPauseMicroseconds);
    check_interrupts();
  }
  return false;
}

// A holder may let go before its transaction ends, so each gets a moment to do so.
void outwait_holders(std::span<const Oid> relations, LOCKMODE against) {
  std::vector<VirtualTransactionId> holders = holders_of(relations, against);
  holds_soon([&] {
    const std::vector<VirtualTransactionId> now = holders_of(relations, against);
    std::erase_if(holders, [&](const VirtualTransactionId& holder) {
      return std::ranges::none_of(now, [&](const VirtualTransactionId& other) {
        return VirtualTransactionIdEquals(holder, other);
      });
    });
    return holders.empty();
  });
  for (const VirtualTransactionId& holder : holders) call(VirtualXactLock, holder, true);
}

// A reader that commits lets go of its locks one by one, so a single try would often fail.
bool try_locking(Oid relation) {
  return holds_soon(
      [&] { return call(ConditionalLockRelationOid, relation, AccessExclusiveLock); });
}

std::vector<Oid> with_parts(Oid relation, std::span<const Oid> parts) {
  std::vector<Oid> all{relation};
  all.insert(all.end(), parts.begin(), parts.end());
  std::erase(all, InvalidOid);
  return all;
}

}  // namespace

void lock_after_readers(Oid relation, std::span<const Oid> parts) {
  const std::vector<Oid> all = with_parts(relation, parts);
  while (!all.empty()) {
    outwait_holders(all, AccessExclusiveLock);
    call(LockRelationOid, all[0], AccessExclusiveLock);
    size_t locked = 1;
    while (locked < all.size() && try_locking(all[locked])) ++locked;
    if (locked == all.size()) return;
    while (locked > 0) call(UnlockRelationOid, all[--locked], AccessExclusiveLock);
  }
}

void lock_together(Oid relation, std::span<const Oid> parts, std::span<const Oid> written,
                   LOCKMODE mode) {
  const std::vector<Oid> read = with_parts(relation, parts);
  std::pair<std::span<const Oid>, LOCKMODE> groups[] = {{read, AccessExclusiveLock},
                                                        {written, mode}};
  const TimestampTz start = GetCurrentTimestamp();
  for (;; std::swap(groups[0], groups[1])) {
    for (const auto& [relations, wanted] : groups) outwait_holders(relations, wanted);
    const std::optional<Error> failure = attempt([&] {
      const LocalSettings settings;
      settings.set("lock_timeout", std::to_string(DeadlockTimeout / 4 + 1).c_str());
      for (const auto& [relations, wanted] : groups) {
        for (const Oid one : relations) call(LockRelationOid, one, wanted);
      }
    });
    if (!failure) return;
    if (failure->sqlstate != ERRCODE_LOCK_NOT_AVAILABLE ||
        (LockTimeout > 0 &&
         TimestampDifferenceExceeds(start, GetCurrentTimestamp(), LockTimeout))) {
      throw Error(*failure);
    }
  }
}

void outwait_writers(std::span<const Oid> relations) {
  outwait_holders(relations, ShareLock);
}

// LockHasWaiters cannot be asked about a weak lock, which may have no entry in shared memory.
bool is_waited_for(std::span<const Oid> relations, LOCKMODE held) {
  const Arena scratch;
  const auto in_scratch = scratch.use();
  const LockData* all = call(GetLockStatusData);
  return std::ranges::any_of(std::span(all->locks, all->nelements), [&](const auto& lock) {
    const LOCKTAG& tag = lock.locktag;
    return lock.waitLockMode != NoLock && tag.locktag_type == LOCKTAG_RELATION &&
           tag.locktag_field1 == MyDatabaseId && DoLockModesConflict(held, lock.waitLockMode) &&
           std::ranges::count(relations, tag.locktag_field2) > 0;
  });
}

bool may_have_written(Oid relation) {
  if (GetTopTransactionIdIfAny() == InvalidTransactionId) return false;
  LOCKTAG tag;
  SET_LOCKTAG_RELATION(tag, MyDatabaseId, relation);
#if PG_VERSION_NUM >= 170000
  return LockHeldByMe(&tag, RowExclusiveLock, false);
#else
  return LockHeldByMe(&tag, RowExclusiveLock);
#endif
}

bool leader_writes_to(Oid relation) {
  VirtualTransactionId leader;
  GET_VXID_FROM_PGPROC(leader, *MyProc->lockGroupLeader);
  return std::ranges::any_of(holders_of({&relation, 1}, ShareLock), [&](const auto& holder) {
    return VirtualTransactionIdEquals(holder, leader);
  });
}

LOCKTAG private_lock(LockClass kind, uint32 first, uint32 second) {
  LOCKTAG tag;
  SET_LOCKTAG_ADVISORY(tag, MyDatabaseId, first, second, static_cast<uint16>(kind));
  return tag;
}

}  // namespace apsp2::pg
