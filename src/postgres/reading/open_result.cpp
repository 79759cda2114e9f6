#include "postgres/reading/open_result.h"

#include "postgres/store/population.h"

namespace apsp2::pg {
namespace {

void require_select(Oid result) {
  if (may_read(result)) return;
  const std::string name = relation_facts(result).name;
  throw Error{ERRCODE_INSUFFICIENT_PRIVILEGE, "permission denied for " + in_quotes(name),
              "The apsp2 functions need the SELECT privilege on a result.",
              "Its owner can GRANT SELECT ON " + sql_identifier(name) + " to your role."};
}

std::shared_ptr<KeptResult> visible_result(Oid result) {
  watch_relation(result);
  for (const Oid table : visible_tables(result)) watch_relation(table);
  return KeptResult::open(result);
}

}  // namespace

bool may_read(Oid result) {
  bool is_missing = false;
  return call(pg_class_aclcheck_ext, result, GetUserId(), ACL_SELECT, &is_missing) == ACLCHECK_OK;
}

void require_ownership(Oid result) {
  const RelationFacts facts = relation_facts(result);
  if (call(owns_relation, result)) return;
  throw Error{ERRCODE_INSUFFICIENT_PRIVILEGE, "must be owner of " + in_quotes(facts.name),
              "It belongs to " + in_quotes(call(GetUserNameFromId, facts.owner, false)) + '.',
              "Ask its owner, or compute a result of your own with result => 'another_name'."};
}

Tables visible_tables(Oid result) {
  lock_relation(result, AccessShareLock);
  const Tables tables = KeptResult::tables_of(result);
  require_select(result);
  if (call(check_enable_rls, result, InvalidOid, true) == RLS_ENABLED) {
    throw Error{ERRCODE_INSUFFICIENT_PRIVILEGE,
                "permission denied for " + in_quotes(relation_facts(result).name),
                "It has row-level security, which the apsp2 functions would bypass.",
                "Query it with SELECT."};
  }
  if (call(isOtherTempNamespace, relation_facts(result).schema)) {
    throw Error{ERRCODE_FEATURE_NOT_SUPPORTED,
                "cannot read a temporary result of another connection",
                "Only the connection that made it can see its rows.",
                "Compute it under a schema's name, as in result => 'public.hops'."};
  }
  return tables;
}

Tables readable_tables(Oid result) {
  const Tables tables = visible_tables(result);
  require_populated(result, tables);
  return tables;
}

OpenResult::OpenResult(Oid result, Need need)
    : result_(result),
      stored_(visible_result(result)),
      packed_(open_present(*stored_, need)),
      vertices_(stored_->vertices(), *packed_),
      rows_(relation_facts(result).kind == RELKIND_VIEW
                ? nullptr
                : std::make_unique<RowTable>(result, vertices_, graph())),
      mark_(SnapshotMark::now()),
      reader_(GetUserId()),
      ranks_claim_(graph().claim()) {}

std::shared_ptr<OpenResult> OpenResult::open(Oid result, Need need,
                                             std::shared_ptr<OpenResult>& cached) {
  if (cached && cached->result_ == result && cached->reader_ == GetUserId() &&
      (cached->run().follows ? cached->mark_ == SnapshotMark::now()
                             : cached->mark_.generation == cache_generation)) {
    require_select(result);
  } else {
    // Changes that no query holds need not be copied before more are added.
    cached.reset();
    cached = std::make_shared<OpenResult>(result, need);
  }
  return cached;
}

void OpenResult::require_hops(const char* instead) const {
  if (gives(kHopsType)) return;
  throw Error{ERRCODE_DATATYPE_MISMATCH,
              "the distances of " + in_quotes(relation_facts(result_).name) + " are costs",
              "This function counts in whole hops.", sentence("Call ", instead, " instead.")};
}

OpenResult::Ids OpenResult::ids_by_position() const {
  const Vertex count = graph().manifest().vertex_count;
  return {graph().claim(vertices_.copied_bytes(count)), vertices_.ids_by_position(count)};
}

const std::vector<Vertex>& OpenResult::ranks() {
  if (!ranks_.empty()) return ranks_;
  ranks_claim_.set(graph().manifest().vertex_count * sizeof(Vertex));
  std::vector<Vertex> ranks(graph().manifest().vertex_count, kNoVertex);
  Vertex rank = 0;
  vertices_.for_each([&](const VertexTable::Row& vertex) {
    require_intact(vertex.position < ranks.size() && ranks[vertex.position] == kNoVertex,
                   "a vertex has a wrong position");
    ranks[vertex.position] = rank++;
  });
  require_intact(rank == ranks.size(), "one of its vertices is missing");
  return ranks_ = std::move(ranks);
}

}  // namespace apsp2::pg
