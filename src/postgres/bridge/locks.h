#pragma once

#include "postgres/bridge/pg.h"

namespace apsp2::pg {

// Takes exclusive locks on a relation and on those that its readers lock after it.
//
// A plain request would stop every new reader for as long as a dump or a long query runs, and would
// deadlock with pg_dump, which locks tables before views. This waits for those aside.
void lock_after_readers(Oid relation, std::span<const Oid> parts);

// The same, with a lock of this mode on the tables of `written` as well. It never holds one lock
// for long while it waits for another, so it causes no deadlock, in whichever order others take
// them.
void lock_together(Oid relation, std::span<const Oid> parts, std::span<const Oid> written,
                   LOCKMODE mode);

// Waits for the transactions that may be writing to these now, and stops no new one.
void outwait_writers(std::span<const Oid> relations);

// Whether anyone waits for a lock on one of these that conflicts with this mode.
bool is_waited_for(std::span<const Oid> relations, LOCKMODE held);

// Whether this transaction may have written to the relation.
bool may_have_written(Oid relation);

// In a parallel worker: whether its leader may have written to the relation.
bool leader_writes_to(Oid relation);

// Users' advisory locks have 1 or 2 as their class.
enum class LockClass : uint16 { kResultName = 0x6132, kWorker };
LOCKTAG private_lock(LockClass kind, uint32 first, uint32 second);

}  // namespace apsp2::pg
