// A cache of a result lives with the query that made it. It is also void once a transaction ends,
// a subtransaction aborts, or one of the result's relations changes.
#pragma once

#include "postgres/bridge/pg.h"

namespace apsp2::pg {

void watch_invalidations();
void watch_relation(Oid relation);

// Rises whenever caches become void.
inline uint64_t cache_generation = 1;

}  // namespace apsp2::pg
