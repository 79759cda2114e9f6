// The functions that make, size, renew and remove results.
#include "postgres/bridge/row_set.h"
#include "postgres/compute/computation.h"
#include "postgres/compute/publish.h"
#include "postgres/compute/unfinished_files.h"

namespace apsp2::pg {
namespace {

void require_writable(const char* function) {
  if (call(RecoveryInProgress)) {
    throw Error{ERRCODE_READ_ONLY_SQL_TRANSACTION,
                sentence("cannot execute ", function, " during recovery"),
                "A standby can only read results.", "Call it on the primary."};
  }
  if (XactReadOnly) {
    throw Error{ERRCODE_READ_ONLY_SQL_TRANSACTION,
                sentence("cannot execute ", function, " in a read-only transaction"),
                "A result is stored in tables.",
                "Call it in a transaction that can write, and not from an edge query."};
  }
  call(PreventCommandIfParallelMode, function);
}

// A result's owner can edit its stored queries, so they run with no more than the owner's rights.
class AsOwner : Pinned {
 public:
  explicit AsOwner(const RelationFacts& result) {
    GetUserIdAndSecContext(&caller_, &context_);
    if (result.owner == caller_) return;
    // A restricted operation could not make temporary tables.
    const int restriction = result.is_temporary ? 0 : SECURITY_RESTRICTED_OPERATION;
    SetUserIdAndSecContext(result.owner, context_ | SECURITY_LOCAL_USERID_CHANGE | restriction);
  }
  ~AsOwner() { SetUserIdAndSecContext(caller_, context_); }

 private:
  Oid caller_ = InvalidOid;
  int context_ = 0;
};

}  // namespace

APSP2_FUNCTION(apsp2_compute) {
  require_writable("apsp2_compute()");
  const Options options = Options::from_call(fcinfo);
  Computation computation(options);
  PG_RETURN_OID(computation.compute(Destination::for_call(options, computation.input())));
}

APSP2_FUNCTION(apsp2_estimate) {
  const Options options = Options::from_call(fcinfo);
  RowSet rows(fcinfo);
  Computation computation(options);
  computation.estimate([&](const Sized& sized) {
    rows.add({to_text(method_name(sized.request.method)), Int64GetDatum(sized.memory_bytes),
              Int64GetDatum(sized.disk_bytes), BoolGetDatum(sized.fits(computation.limits()))});
  });
  return 0;
}

APSP2_FUNCTION(apsp2_refresh) {
  require_writable("apsp2_refresh()");
  const Oid result = PG_GETARG_OID(0);
  const Destination destination = Destination::replacing(result);
  RunRecord run = RunRecord::read(require_tables(result)[kRunTable]);
  if (run.edge_table) run.options.edges = *run.edge_table;

  const AsOwner as_owner(relation_facts(result));
  const LocalSettings settings;
  settings.set("search_path", run.search_path.c_str());
  PG_RETURN_OID(Computation(run.options).compute(destination));
}

APSP2_FUNCTION(apsp2_drop) {
  require_writable("apsp2_drop()");
  drop_result(PG_GETARG_OID(0));
  remove_abandoned_files();
  PG_RETURN_VOID();
}

}  // namespace apsp2::pg
