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
  PG_RETURN_OID(computation.compute(Destination::for_call(options, computation.input())));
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
  const Oid result = PG_GETARG_OID(0);
  const Destination destination = Destination::replacing(result);
  const Tables tables = require_tables(result);
  std::optional<Definition> definition = find_definition(tables[kRunTable]);
  if (!definition) {
    throw Error{
        ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE, "cannot refresh " + in_quotes(destination.name()),
        "The arguments that it was computed with have been lost.",
        "Give them again, in apsp2_compute(..., result => " + sql_literal(sql_name(result)) + ")."};
  }
  if (definition->edge_table) definition->options.edges = *definition->edge_table;
  // The owner can edit the stored queries, so they run with no more than the owner's rights.
  const Computation::Reader owner{destination.owner(), definition->search_path};
  PG_RETURN_OID(Computation(definition->options, owner).compute(destination));
}

APSP2_FUNCTION(apsp2_drop) {
  require_writable("apsp2_drop()");
  drop_result(PG_GETARG_OID(0));
  remove_abandoned_files();
  PG_RETURN_VOID();
}

}  // namespace apsp2::pg
