#include "postgres/bridge/guard.h"
#include "postgres/compute/unfinished_files.h"
#include "postgres/follow/own_writes.h"
#include "postgres/follow/present.h"
#include "postgres/follow/summons.h"
#include "postgres/scan/hooks.h"
#include "postgres/settings/settings.h"
#include "postgres/store/cache_validity.h"
#include "postgres/store/kept_result.h"

extern "C" {
PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init() {  // NOLINT(bugprone-reserved-identifier): PostgreSQL calls it so.
  apsp2::pg::at_boundary([] {
    apsp2::pg::define_settings();
    apsp2::pg::watch_invalidations();
    apsp2::pg::watch_transaction_ends();
    apsp2::pg::watch_kept_results();
    apsp2::pg::watch_own_writes();
    apsp2::pg::watch_summons();
    apsp2::pg::watch_followers();
    apsp2::pg::install_scan();
  });
}
}
