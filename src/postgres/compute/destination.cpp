#include "postgres/compute/destination.h"

#include "postgres/bridge/locks.h"
#include "postgres/reading/open_result.h"

namespace apsp2::pg {
namespace {

constexpr const char* kNameAnother = "Give another name, as in result => 'hops'.";

Oid schema_named(const std::string& name) {
  if (name != "pg_temp" && call(get_namespace_oid, name.c_str(), true) == InvalidOid) {
    throw Error{ERRCODE_UNDEFINED_SCHEMA, "schema " + in_quotes(name) + " does not exist",
                "The result was to be made in it.", "Create the schema, or name another."};
  }
  return call([&] {
    return RangeVarGetCreationNamespace(makeRangeVar(pstrdup(name.c_str()), pstrdup("result"), -1));
  });
}

Oid current_schema() {
  if (call(fetch_search_path, false) == NIL) {
    throw Error{ERRCODE_UNDEFINED_SCHEMA, "no schema has been selected for the result",
                "The search_path names no schema that you can use.",
                "Give one, as in result => 'public.hops'."};
  }
  return call(
      [] { return RangeVarGetCreationNamespace(makeRangeVar(nullptr, pstrdup("result"), -1)); });
}

Oid default_schema(const RowSource& edges) {
  return edges.reads_temporary_table() ? schema_named("pg_temp") : current_schema();
}

std::vector<std::string> result_name_parts(const std::string& text) {
  std::vector<std::string> parts = parse_name(text);
  if (parts.empty()) parts = {text};
  if (parts.size() == 3 && parts[0] == current_database_name()) {
    parts.erase(parts.begin());
  }
  if (text.find_first_not_of(" \t\r\n") == std::string::npos || parts.size() > 2) {
    throw Error{ERRCODE_INVALID_NAME, in_quotes(text) + " is not a name for a result",
                "A result's name is a name, or a schema and a name.", kNameAnother};
  }
  if (parts.back().size() >= NAMEDATALEN) {
    throw Error{ERRCODE_NAME_TOO_LONG, "the name " + in_quotes(parts.back()) + " is too long",
                sentence("A name holds at most ", NAMEDATALEN - 1, " bytes."), kNameAnother};
  }
  return parts;
}

void lock_name(Oid schema, const std::string& name) {
  const uint32 hash = hash_bytes(reinterpret_cast<const unsigned char*>(name.data()),
                                 static_cast<int>(name.size()));
  const LOCKTAG tag = private_lock(LockClass::kResultName, schema, hash);
  call(LockAcquire, &tag, ExclusiveLock, false, false);
  call(AcceptInvalidationMessages);
}

Error name_is_taken(const std::string& name) {
  return {ERRCODE_DUPLICATE_TABLE, "relation " + in_quotes(name) + " already exists",
          "It is not an apsp2 result, so it is not replaced.", kNameAnother};
}

void require_replaceable(Oid relation, const std::string& name) {
  try {
    require_all_tables(relation);
  } catch (const Error& error) {
    throw error.sqlstate == ERRCODE_WRONG_OBJECT_TYPE ? name_is_taken(name) : error;
  }
  require_ownership(relation);
}

bool has_column(const RowSource& rows, const OptionalText& name) {
  return std::ranges::any_of(rows.columns(),
                             [&](const Column& column) { return column.name == name; });
}

}  // namespace

Destination::Destination(Oid schema, std::string name) : schema_(schema), name_(std::move(name)) {
  // Checked before any lock, so that a role cannot hold up results that are not its own.
  if (!call(can_create_in, schema_)) {
    throw Error{
        ERRCODE_INSUFFICIENT_PRIVILEGE,
        "permission denied for schema " + in_quotes(call(get_namespace_name, schema_)),
        "A result needs the CREATE privilege on its schema.",
        "Ask for it, or compute in a schema where you have it, as with result => 'pg_temp.hops'."};
  }
  if (const Oid holder = relation_named(schema_, name_); holder != InvalidOid) {
    if (!call(owns_relation, holder)) require_replaceable(holder, name_);
  }
  lock_name(schema_, name_);
  // The name may pass to another relation while this waits.
  while (old_result_ != relation_named(schema_, name_)) {
    old_result_ = relation_named(schema_, name_);
    if (lock_relation(old_result_, ShareUpdateExclusiveLock))
      require_replaceable(old_result_, name_);
  }
  if (old_result_ == InvalidOid) require_free_name();
  owner_ = old_result_ == InvalidOid ? GetUserId() : relation_facts(old_result_).owner;
}

void Destination::require_free_name() const {
  call(AcceptInvalidationMessages);
  if (relation_named(schema_, name_) != InvalidOid) throw name_is_taken(name_);
  const bool names_type = call([&] {
    const Oid type = GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(name_.c_str()),
                                     ObjectIdGetDatum(schema_));
    // PostgreSQL moves an array type out of the way.
    return type != InvalidOid && get_element_type(type) == InvalidOid;
  });
  if (!names_type) return;
  throw Error{ERRCODE_DUPLICATE_OBJECT, "type " + in_quotes(name_) + " already exists",
              "A result, like any relation, has a type of its own name.", kNameAnother};
}

Destination Destination::for_call(const Options& options, const GraphInput& input) {
  const RowSource& edges = input.edge_source();
  if (options.result) {
    const std::vector<std::string> parts = result_name_parts(*options.result);
    if (parts.size() == 2) return {schema_named(parts[0]), parts[1]};
    if (edges.reads_temporary_table()) {
      notice("the result " + in_quotes(parts[0]) + " is temporary, as its edges are", "",
             "To keep it, give its schema too.");
    }
    return {default_schema(edges), parts[0]};
  }
  const std::optional<RelationFacts> table = find_relation(edges.table());
  const bool beside_table =
      table && call(can_create_in, table->schema) && !call(IsCatalogNamespace, table->schema);
  Destination destination(beside_table ? table->schema : default_schema(edges),
                          table ? derived_name(table->name, "_distances") : "apsp2_distances");
  if (destination.old_result_ != InvalidOid) {
    destination.require_same_edges(options, input);
    destination.require_owner_may_see(options, edges);
  }
  return destination;
}

Destination Destination::replacing(Oid result) {
  for (;;) {
    const RelationFacts facts = relation_facts(result);
    // Its tables may be in the middle of a swap, so only the owner is checked ahead of the lock.
    if (!call(owns_relation, result)) {
      require_tables(result);
      require_ownership(result);
    }
    lock_name(facts.schema, facts.name);
    if (relation_named(facts.schema, facts.name) != result) continue;
    require_tables(result);
    return {facts.schema, facts.name};
  }
}

void Destination::require_same_edges(const Options& options, const GraphInput& input) const {
  const std::optional<Definition> known = find_definition(find_tables(old_result_)[kRunTable]);
  // A result that has lost even its definition can only be computed again.
  if (!known) return;
  const Definition& old = *known;
  const RowSource& edges = input.edge_source();
  const bool same_rows = edges.table() != InvalidOid
                             ? old.edge_table == sql_name(edges.table())
                             : !old.edge_table && old.options.edges == options.edges;
  const OptionalText& source = old.options.source_column;
  const OptionalText& target = old.options.target_column;
  const bool same_ends = (source == input.source_column() && target == input.target_column()) ||
                         (source == input.target_column() && target == input.source_column());
  // A table that was made again may call its columns otherwise.
  if (same_rows && (same_ends || !has_column(edges, source) || !has_column(edges, target))) return;
  throw Error{ERRCODE_DUPLICATE_TABLE,
              "the result " + in_quotes(name_) + " was made from other edges",
              "It was made from the columns " + in_quotes(source.value_or("")) + " and " +
                  in_quotes(target.value_or("")) + " of " +
                  old.edge_table.value_or(in_quotes(old.options.edges)) + '.',
              how_to_replace()};
}

// A replaced result keeps its owner, who could have made it just to be handed these edges.
void Destination::require_owner_may_see(const Options& options, const RowSource& edges) const {
  if (owner_ == GetUserId()) return;
  if (edges.table() != InvalidOid && !options.vertices && !options.sources &&
      call(pg_class_aclcheck, edges.table(), owner_, ACL_SELECT) == ACLCHECK_OK &&
      call(check_enable_rls, edges.table(), owner_, true) != RLS_ENABLED) {
    return;
  }
  throw Error{ERRCODE_DUPLICATE_TABLE,
              "the result " + in_quotes(name_) + " belongs to another role",
              "Its owner, " + in_quotes(call(GetUserNameFromId, owner_, false)) +
                  ", might not be allowed to see all that this call reads.",
              how_to_replace()};
}

std::string Destination::how_to_replace() const {
  return "Give another name as result, or give result => " + sql_literal(sql_name(schema_, name_)) +
         " to replace it.";
}

}  // namespace apsp2::pg
