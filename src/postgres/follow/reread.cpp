#include "postgres/follow/reread.h"

#include "core/format/memory_chunks.h"
#include "core/methods/compute.h"

namespace apsp2::pg {
namespace {

struct InMemory {
  InMemory(const GraphInput& input, const Arrangement& arrangement)
      : vertices(input.id_type(), input.ids(), arrangement) {}

  HeldVertices vertices;
  InBackend<MemoryChunks> chunks;
  std::optional<StoredResult> graph;
  std::optional<MemoryClaim> claim;
};

// PostgreSQL refuses such a command while a cursor reads the table itself, but does not know that
// one reads it through the result.
void require_not_rewritten_since_snapshot(Oid member) {
  const auto file_by = [&](Snapshot snapshot, bool must_be_own) {
    Oid file = InvalidOid;
    const auto visit = [&](HeapTuple row) {
      if (!must_be_own || TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetXmin(row->t_data)))
        file = row_as<FormData_pg_class>(row).relfilenode;
    };
    scan_catalog(RelationRelationId, ClassOidIndexId, {{Anum_pg_class_oid, member}}, visit,
                 snapshot);
    return file;
  };
  const Oid own = file_by(nullptr, true);
  if (own == InvalidOid) return;
  const Oid seen = file_by(current_snapshot(), false);
  if (seen == InvalidOid || seen == own) return;
  throw Error{ERRCODE_OBJECT_IN_USE, "the edges that this query began with are gone",
              "This transaction has truncated or rewritten " + sql_name(member) + " since.",
              "Open the cursor, or start the loop, after that command."};
}

Arrangement arranged_input(GraphInput& input, Workers& workers) try {
  return arranged(input.take_graph(workers), {}, workers);
} catch (const CostsOutOfRange&) {
  throw input.costs_out_of_range();
}

}  // namespace

std::shared_ptr<PackedResult> reread(const Following& following, int64 key) {
  std::ranges::for_each(following.members(), require_not_rewritten_since_snapshot);
  const uint64_t memory_limit = current_limits().memory_bytes;
  const bool samples =
      PackedResult::open(following.tables()[kBlockTable], key)->graph().samples_summaries();
  const Arena scratch;
  const auto in_scratch = scratch.use();
  const ErrorContext context = following.context();
  const AsRole as_owner = following.rows().as_owner();
  const Options options = following.definition().lasting_options();
  GraphInput input(options);
  input.read(memory_limit, [](uint64_t) {});

  // Any number of connections may be reading, so each takes one core.
  Workers alone(1, check_interrupts);
  const Arrangement arrangement = arranged_input(input, alone);
  Request request = options.request(kSearch);
  request.pairs = arrangement.connected_pairs;
  Plan plan = make_plan(arrangement, request, alone);
  plan.samples_summaries = samples;
  // A stream that grows is copied, and so is there twice for a moment.
  const uint64_t needed = arrangement.graph_bytes() + 2 * most_stored_bytes(arrangement, plan) +
                          working_memory(arrangement, request, plan, alone);
  if (needed > memory_limit) throw OverMemoryLimit(needed);

  const auto result = std::make_shared<InMemory>(input, arrangement);
  StageLog log;
  compute(arrangement, request, plan, result->chunks, log, alone);
  StoredResult& graph = result->graph.emplace(result->chunks, kFormatVersion);
  result->claim.emplace(graph.claim(result->chunks.held_bytes() + result->vertices.bytes()));
  return std::make_shared<PackedResult>(std::shared_ptr<StoredResult>(result, &graph),
                                        result->vertices, nullptr);
}

}  // namespace apsp2::pg
