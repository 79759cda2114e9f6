// When a backend is killed, PostgreSQL never removes the files of the tables that it had made. Ours
// can be gigabytes, so each computation lists them in a marker file that it keeps locked. A marker
// that nobody has locked was abandoned.
#pragma once

#include "postgres/bridge/scopes.h"

namespace apsp2::pg {

void watch_transaction_ends();

// Lists the files of a new or truncated table, and of its indexes, until the transaction ends.
void mark_unfinished(Oid table);

// While this lasts, each new relation is listed as it is made, so an index is before it is built.
[[nodiscard]] Override<bool> mark_new_relations();

// The files are emptied now, and go when this transaction commits.
void remove_abandoned_files();

}  // namespace apsp2::pg
