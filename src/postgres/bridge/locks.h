#pragma once

#include "postgres/bridge/pg.h"

namespace apsp2::pg {

// Takes exclusive locks on a relation and on those that its readers lock after it.
//
// A plain request would stop every new reader for as long as a dump or a long query runs, and would
// deadlock with pg_dump, which locks tables before views. This waits for those aside.
void lock_after_readers(Oid relation, std::span<const Oid> parts);

}  // namespace apsp2::pg
