#include "postgres/compute/refresh.h"

#include "postgres/bridge/locks.h"
#include "postgres/bridge/subtransaction.h"
#include "postgres/compute/computation.h"
#include "postgres/compute/replacement.h"
#include "postgres/follow/own_writes.h"
#include "postgres/follow/summons.h"
#include "postgres/store/vertex_table.h"

namespace apsp2::pg {
namespace {

// So that it sees the work of the refresh that it has queued behind.
template <class Body>
auto under_new_snapshot(Body body) {
  call([] {
    CommandCounterIncrement();
    PushActiveSnapshot(GetTransactionSnapshot());
  });
  const Finally pop(PopActiveSnapshot);
  return body();
}

// Null if its tables or its trigger must be made anew.
std::unique_ptr<Following> working_capture(Oid result, const Definition& definition) {
  std::unique_ptr<Following> following;
  const std::optional<Error> failure = attempt([&] {
    following = std::make_unique<Following>(result, definition);
    const Tables& tables = following->tables();
    const int64 key = RunRecord::read(tables[kRunTable]).key;
    const VertexTable has_its_shape(tables[kVertexTable]);
    const PackedResult opens(tables[kBlockTable], key);
    following->is_sealed(key);
  });
  if (!failure) return following;
  if (failure->sqlstate != ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE &&
      failure->sqlstate != ERRCODE_DATA_CORRUPTED) {
    throw Error(*failure);
  }
  return nullptr;
}

void require_all_captured(const Following& following) {
  if (!lag_of(following.members(), following.changes().oid()).is_possible) return;
  throw Error{ERRCODE_OBJECT_IN_USE,
              "cannot refresh " + in_quotes(relation_facts(following.result()).name) +
                  " while a statement is changing its edges",
              "A statement runs until its triggers have fired.",
              "Make the call in a statement of its own. The result is right without it."};
}

// The owner can edit the stored queries, so they run with no more than the owner's rights.
Computation::Reader owner_of(Oid result, const Definition& definition) {
  return {relation_facts(result).owner, definition.search_path};
}

}  // namespace

bool fold(const Following& following, int64 least_pending, const std::function<void()>& meanwhile) {
  const auto [is_sealed, pending] = under_new_snapshot([&] {
    require_all_captured(following);
    return std::pair(following.is_sealed(RunRecord::read(following.tables()[kRunTable]).key),
                     following.changes().count_pending(current_snapshot(), least_pending));
  });
  if (is_sealed && pending < least_pending) return false;
  if (!is_sealed) {
    require_read_committed("refresh a result whose edge table was altered");
    // They may have written while there was nowhere to put their changes.
    outwait_writers(following.members());
  }
  const Options options = following.definition().lasting_options();
  Computation(options, owner_of(following.result(), following.definition()))
      .fold(following, meanwhile);
  return true;
}

Oid refresh(Oid result, std::optional<bool> follows) {
  const Destination destination = Destination::replacing(result);
  const Tables tables = require_tables(result);
  const std::optional<Definition> definition = find_definition(tables[kRunTable]);
  if (!definition) {
    throw Error{
        ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE, "cannot refresh " + in_quotes(destination.name()),
        "The arguments that it was computed with have been lost.",
        "Give them again, in apsp2_compute(..., result => " + sql_literal(sql_name(result)) + ")."};
  }
  if (definition->follows && follows.value_or(true)) {
    if (const auto following = working_capture(result, *definition)) {
      if (fold(*following, 1, [] {})) summon_at_commit({.result = result, .vacuums = true});
      return result;
    }
  }
  const Options options = definition->lasting_options();
  std::optional<Computation> computation;
  try {
    computation.emplace(options, owner_of(result, *definition));
  } catch (const Error& error) {
    if (error.sqlstate != ERRCODE_UNDEFINED_TABLE) throw;
    throw Error{error.sqlstate, error.message,
                "The result was computed from it, and remembers it by that name.",
                "Bring it back, or " + how_to_name_edges_anew(result)};
  }
  return computation->compute(destination, follows.value_or(definition->follows));
}

}  // namespace apsp2::pg
