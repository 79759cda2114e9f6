// What this transaction has done to followed tables.
#pragma once

#include "postgres/store/change_table.h"

namespace apsp2::pg {

void watch_own_writes();

void note_captured(Oid result, Oid changes, int64 rows);
// TRUNCATE gives a table a new file, which breaks a seal, unless this transaction made the table.
void note_sealed(Oid result, Oid changes, std::span<const Oid> members);

// AFTER triggers run behind their rows, so a read in the middle of a statement can see an edge
// whose change is not yet written.
struct Lag {
  // The active snapshot may see such an edge.
  bool is_possible = false;
  // A statement that may write the edges is running.
  bool is_writing = false;
};
// This locks the members: a table and its partitions.
Lag lag_of(std::span<const Oid> members, Oid changes);

}  // namespace apsp2::pg
