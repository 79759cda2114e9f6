// Starting the background worker. Nothing depends on its coming: a later read or write asks again.
#pragma once

#include "postgres/store/change_table.h"

namespace apsp2::pg {

struct Summons {
  Oid result;
  // It is to vacuum the result's tables, even if it refreshes nothing.
  bool vacuums = false;
  Oid database = MyDatabaseId;
  // That of the connection which asks.
  int refresh_after = 0;
};

// The worker holds this for as long as it runs.
LOCKTAG worker_lock(Oid result);

// Whether a refresh is wanted, and no worker is at it or waiting out a failure. A broken seal
// wants one however few rows are pending.
bool is_refresh_due(Oid result, Oid changes, bool is_seal_broken);

void summon(Summons summons);
void summon_at_commit(const Summons& summons);
void watch_summons();

}  // namespace apsp2::pg
