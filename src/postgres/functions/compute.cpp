// The functions that make, size, renew and remove results.
#include "postgres/bridge/row_set.h"
#include "postgres/compute/computation.h"
#include "postgres/compute/publish.h"
#include "postgres/compute/refresh.h"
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

// The overload with direction and costs answers to the rights on the one of release 1.0.0, which
// programs and dumps name by its signature. So one REVOKE closes both.
Options permitted_options(FunctionCallInfo fcinfo) {
  constexpr int kReleasedArguments = 13;
  if (PG_NARGS() == kReleasedArguments) return Options::from_call(fcinfo);
  call([&] {
    const Oid own = fcinfo->flinfo->fn_oid;
    Oid* types = nullptr;
    int count = 0;
    get_func_signature(own, &types, &count);
    types[0] = TEXTOID;
    const Oid released =
        GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(get_func_name(own)),
                        PointerGetDatum(buildoidvector(types, std::min(count, kReleasedArguments))),
                        ObjectIdGetDatum(get_func_namespace(own)));
    if (released == InvalidOid ||
        DatumGetBool(DirectFunctionCall2(has_function_privilege_id, ObjectIdGetDatum(released),
                                         CStringGetTextDatum("EXECUTE"))))
      return;
    aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FUNCTION, get_func_name(own));
  });
  return Options::from_call(fcinfo);
}

}  // namespace

APSP2_FUNCTION(apsp2_compute) {
  require_writable("apsp2_compute()");
  const Options options = permitted_options(fcinfo);
  Computation computation(options);
  const Destination destination = Destination::for_call(options, computation.input());
  PG_RETURN_OID(computation.compute(
      destination, is_following(find_all_tables(destination.old_result())[kRunTable])));
}

APSP2_FUNCTION(apsp2_estimate) {
  const Options options = permitted_options(fcinfo);
  RowSet rows(fcinfo);
  Computation computation(options);
  computation.estimate([&](const Sized& sized) {
    rows.add({to_text(sized.plan.method->name()), Int64GetDatum(sized.memory_bytes),
              Int64GetDatum(sized.disk_bytes), BoolGetDatum(sized.fits(computation.limits()))});
  });
  return 0;
}

APSP2_FUNCTION(apsp2_refresh) {
  require_writable("apsp2_refresh()");
  PG_RETURN_OID(refresh(PG_GETARG_OID(0)));
}

APSP2_FUNCTION(apsp2_follow) {
  require_writable("apsp2_follow()");
  PG_RETURN_OID(refresh(PG_GETARG_OID(0), true));
}

APSP2_FUNCTION(apsp2_unfollow) {
  require_writable("apsp2_unfollow()");
  PG_RETURN_OID(refresh(PG_GETARG_OID(0), false));
}

APSP2_FUNCTION(apsp2_drop) {
  require_writable("apsp2_drop()");
  drop_result(PG_GETARG_OID(0));
  remove_abandoned_files();
  PG_RETURN_VOID();
}

}  // namespace apsp2::pg
