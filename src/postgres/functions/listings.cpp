// The functions that describe results and running computations.
#include "postgres/bridge/row_set.h"
#include "postgres/bridge/subtransaction.h"
#include "postgres/compute/progress.h"
#include "postgres/follow/following.h"
#include "postgres/reading/open_result.h"
#include "postgres/store/population.h"

namespace apsp2::pg {
namespace {

Field total_size(Oid result, const Tables& tables) {
  int64 bytes = 0;
  for (const Oid relation : {result, tables[kRunTable], tables[kVertexTable], tables[kBlockTable],
                             tables[kChangeTable]}) {
    if (!lock_relation(relation, AccessShareLock)) continue;
    bytes += DatumGetInt64(call(
        [&] { return DirectFunctionCall1(pg_total_relation_size, ObjectIdGetDatum(relation)); }));
  }
  return Int64GetDatum(bytes);
}

// A result that cannot be read must still be listed, so that it can be found and dropped.
std::optional<RunRecord> try_reading(Oid run_table) {
  try {
    RunRecord run = RunRecord::read(run_table);
    run.promise();
    return run;
  } catch (const DamagedResult&) {
    return std::nullopt;
  } catch (const UnknownFeature&) {
    return std::nullopt;
  }
}

Field integer_field(std::optional<int32> value) {
  return value ? Field(Int32GetDatum(*value)) : std::nullopt;
}

Field text_field(const OptionalText& text) {
  return text ? Field(to_text(*text)) : std::nullopt;
}

void list_result(Oid result, RowSet& rows) {
  // Locks that stayed would deadlock two connections that each refresh what they list.
  const BriefLocks brief;
  if (!may_read(result) || !lock_relation(result, AccessShareLock)) return;
  const Tables tables = find_tables(result);
  if (!is_result(tables) || call(isOtherTempNamespace, relation_facts(result).schema)) return;
  const Field size = total_size(result, tables);
  const std::optional<RunRecord> run = try_reading(tables[kRunTable]);
  const auto in_row = rows.row_memory().use();
  if (!run) {
    const std::optional<Definition> known = Definition::from_link(tables[kRunTable]);
    const Field edges = known ? Field(to_text(known->options.edges)) : std::nullopt;
    const Field storage = known ? Field(to_text(known->options.storage)) : std::nullopt;
    return rows.add(
        {ObjectIdGetDatum(result), edges, {}, storage, {}, {}, {}, size, {}, {}, {}, {}});
  }
  rows.add({ObjectIdGetDatum(result), to_text(run->options.edges), to_text(run->method_used),
            to_text(run->options.storage), to_text(run->promise()->guarantee()),
            Int64GetDatum(run->vertex_count), Int64GetDatum(run->edge_count), size,
            TimestampTzGetDatum(run->computed_at.value), integer_field(run->options.shard),
            integer_field(run->options.shards), Int64GetDatum(run->fingerprint)});
}

struct FollowingState {
  Field pending;
  OptionalText trouble;
};

FollowingState state_of(Oid result, const Tables& tables, const Definition& definition) {
  FollowingState state;
  const std::optional<Error> error = attempt([&] {
    const BriefLocks brief;
    require_populated(result, tables);
    const Following following(result, definition);
    state.pending = Int64GetDatum(following.changes().count_pending(current_snapshot()));
    if (const auto failure = following.changes().last_failure(current_snapshot())) {
      state.trouble = failure->message;
    } else if (!following.is_sealed(RunRecord::read(tables[kRunTable]).key)) {
      state.trouble = "the edge table was altered or restored, so reads are slow until a refresh";
    }
  });
  if (error) state.trouble = error->message + (error->detail.empty() ? "" : ": " + error->detail);
  return state;
}

void list_following(Oid result, RowSet& rows) {
  const BriefLocks brief;
  if (!may_read(result) || !lock_relation(result, AccessShareLock)) return;
  const Tables tables = find_tables(result);
  if (!is_following(tables[kRunTable])) return;
  const std::optional<Definition> definition = Definition::from_link(tables[kRunTable]);
  if (!definition) return;
  const FollowingState state = state_of(result, tables, *definition);
  const auto in_row = rows.row_memory().use();
  rows.add({ObjectIdGetDatum(result), to_text(definition->options.edges), state.pending,
            text_field(state.trouble)});
}

bool may_watch(const PgBackendStatus& backend) {
  return call(has_privs_of_role, GetUserId(), ROLE_PG_READ_ALL_STATS) ||
         call(has_privs_of_role, GetUserId(), backend.st_userid);
}

}  // namespace

APSP2_FUNCTION(apsp2_list_results) {
  RowSet rows(fcinfo);
  const std::vector<Oid> results =
      PG_ARGISNULL(0) ? linked_relations() : std::vector{PG_GETARG_OID(0)};
  for (const Oid result : results) list_result(result, rows);
  return 0;
}

APSP2_FUNCTION(apsp2_list_following) {
  RowSet rows(fcinfo);
  for (const Oid result : linked_relations()) list_following(result, rows);
  return 0;
}

APSP2_FUNCTION(apsp2_stages) {
  const RunRecord run = RunRecord::read(readable_tables(PG_GETARG_OID(0))[kRunTable]);
  RowSet rows(fcinfo);
  for (size_t i = 0; i < run.stages.size(); ++i) {
    rows.add({to_text(run.stages[i]), Float8GetDatum(run.stage_seconds[i]),
              to_text(run.stage_details[i])});
  }
  return 0;
}

APSP2_FUNCTION(apsp2_arguments) {
  const std::optional<Definition> definition =
      find_definition(visible_tables(PG_GETARG_OID(0))[kRunTable]);
  if (!definition) throw DamagedResult("its arguments have been lost");
  const Options& given = definition->options;
  RowSet(fcinfo).add(
      {to_text(given.edges), text_field(given.source_column), text_field(given.target_column),
       to_text(given.method), to_text(given.storage), text_field(given.vertices),
       text_field(given.sources), integer_field(given.max_distance), Int64GetDatum(given.seed),
       integer_field(given.landmarks), integer_field(given.shard), integer_field(given.shards),
       BoolGetDatum(given.arc_kind().is_directed), text_field(given.cost_column),
       text_field(given.reverse_cost_column), text_field(given.id_column),
       given.max_cost ? Field(Float8GetDatum(*given.max_cost)) : std::nullopt});
  return 0;
}

APSP2_FUNCTION(apsp2_list_progress) {
  RowSet rows(fcinfo);
  const int backends = call(pgstat_fetch_stat_numbackends);
  for (int index = 1; index <= backends; ++index) {
    const LocalPgBackendStatus* entry = call(backend_status, index);
    if (entry == nullptr) continue;
    const PgBackendStatus& backend = entry->backendStatus;
    const std::optional<Progress::Seen> seen = Progress::of(backend);
    if (!seen) continue;
    const Datum pid = Int32GetDatum(backend.st_procpid);
    if (may_watch(backend)) {
      rows.add({pid, to_text(stage_name(seen->stage)), Float8GetDatum(seen->fraction)});
    } else {
      rows.add({pid, {}, {}});
    }
  }
  return 0;
}

}  // namespace apsp2::pg
