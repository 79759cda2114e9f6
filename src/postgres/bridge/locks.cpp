#include "postgres/bridge/locks.h"

#include "postgres/bridge/scopes.h"

namespace apsp2::pg {
namespace {

std::vector<VirtualTransactionId> holders_of(std::span<const Oid> relations) {
  const Arena scratch;
  const auto in_scratch = scratch.use();
  std::vector<VirtualTransactionId> holders;
  for (const Oid relation : relations) {
    LOCKTAG tag;
    SET_LOCKTAG_RELATION(tag, MyDatabaseId, relation);
    int count = 0;
    const VirtualTransactionId* found = call(GetLockConflicts, &tag, AccessExclusiveLock, &count);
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
void outwait_holders(std::span<const Oid> relations) {
  std::vector<VirtualTransactionId> holders = holders_of(relations);
  holds_soon([&] {
    const std::vector<VirtualTransactionId> now = holders_of(relations);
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

}  // namespace

void lock_after_readers(Oid relation, std::span<const Oid> parts) {
  std::vector<Oid> all{relation};
  all.insert(all.end(), parts.begin(), parts.end());
  std::erase(all, InvalidOid);
  while (!all.empty()) {
    outwait_holders(all);
    call(LockRelationOid, all[0], AccessExclusiveLock);
    size_t locked = 1;
    while (locked < all.size() && try_locking(all[locked])) ++locked;
    if (locked == all.size()) return;
    while (locked > 0) call(UnlockRelationOid, all[--locked], AccessExclusiveLock);
  }
}

}  // namespace apsp2::pg
