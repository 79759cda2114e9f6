#include "postgres/bridge/catalog.h"

#include <iomanip>

#include "postgres/bridge/scopes.h"

namespace apsp2::pg {
namespace {

RelationFacts facts_in(HeapTuple row) {
  const auto& form = row_as<FormData_pg_class>(row);
  return {NameStr(form.relname), form.relnamespace, form.relowner, form.relkind,
          form.relpersistence == RELPERSISTENCE_TEMP};
}

}  // namespace

std::optional<RelationFacts> find_relation(Oid relation) {
  HeapTuple row = call(SearchSysCache1, RELOID, ObjectIdGetDatum(relation));
  if (row == nullptr) return std::nullopt;
  const Finally release([&] { ReleaseSysCache(row); });
  return facts_in(row);
}

RelationFacts relation_facts(Oid relation) {
  if (auto facts = find_relation(relation)) return std::move(*facts);
  throw Error{ERRCODE_UNDEFINED_TABLE, sentence("relation with OID ", relation, " does not exist"),
              "It may have been dropped.", "The view apsp2_results lists the results."};
}

std::vector<RelationFacts> former_facts(Oid relation) {
  std::vector<RelationFacts> all;
  scan_former_rows(RelationRelationId, ClassOidIndexId, {Anum_pg_class_oid, relation},
                   [&](HeapTuple row) { all.push_back(facts_in(row)); });
  return all;
}

Oid relation_named(Oid schema, const std::string& name) {
  return call(get_relname_relid, name.c_str(), schema);
}

bool lock_relation(Oid relation, LOCKMODE mode) {
  if (relation == InvalidOid) return false;
  call(LockRelationOid, relation, mode);
  return call(get_rel_relkind, relation) != 0;
}

std::string sql_identifier(const std::string& name) {
  return call(quote_identifier, name.c_str());
}

std::string sql_literal(const std::string& text) {
  return call(quote_literal_cstr, text.c_str());
}

std::string sql_name(Oid schema, const std::string& name) {
  const char* schema_name = call(get_namespace_name_or_temp, schema);
  if (schema_name == nullptr) {
    throw Error{ERRCODE_UNDEFINED_SCHEMA, "the schema of " + in_quotes(name) + " has been dropped",
                "Another connection dropped it during the call.", "Name a schema that exists."};
  }
  return sql_identifier(schema_name) + '.' + sql_identifier(name);
}

std::string sql_name(Oid relation) {
  const RelationFacts facts = relation_facts(relation);
  return sql_name(facts.schema, facts.name);
}

std::string sql_type(Oid type, int32 typmod) {
  return call(format_type_extended, type, typmod,
              FORMAT_TYPE_FORCE_QUALIFY | FORMAT_TYPE_TYPEMOD_GIVEN);
}

std::vector<std::string> parse_name(const std::string& text) {
  const Datum input = to_text(text);
  std::vector<std::string> names;
  try {
    const Datum parts =
        call([&] { return DirectFunctionCall2(parse_ident, input, BoolGetDatum(true)); });
    for (const Datum part : array_items(parts, TEXTOID)) names.push_back(from_text(part));
  } catch (const PendingError&) {
    if (geterrcode() != ERRCODE_INVALID_PARAMETER_VALUE) throw;
    discard_pending_error();
  }
  return names;
}

std::string derived_name(const std::string& stem, const std::string& suffix) {
  constexpr size_t kMostBytes = NAMEDATALEN - 1;
  if (stem.size() + suffix.size() <= kMostBytes) return stem + suffix;
  const auto* bytes = reinterpret_cast<const unsigned char*>(stem.data());
  const int size = static_cast<int>(stem.size());
  const std::string end =
      sentence('_', std::hex, std::setfill('0'), std::setw(8), hash_bytes(bytes, size), suffix);
  return stem.substr(0, call(pg_mbcliplen, stem.c_str(), size, kMostBytes - end.size())) + end;
}

std::string current_database_name() {
  return call([] { return NameStr(*DatumGetName(OidFunctionCall0(F_CURRENT_DATABASE))); });
}

std::vector<Oid> indexes_of(Oid relation) {
  return oids_in(call(RelationGetIndexList, OpenRelation(relation).get()));
}

std::vector<Oid> with_descendants(Oid table, const std::function<void(HeapTuple)>& on_parent) {
  std::vector<Oid> all{table};
  for (size_t done = 0; done < all.size(); ++done) {
    const auto found = static_cast<ptrdiff_t>(all.size());
    scan_catalog(InheritsRelationId, InheritsParentIndexId,
                 {{Anum_pg_inherits_inhparent, all[done]}}, [&](HeapTuple row) {
                   all.push_back(row_as<FormData_pg_inherits>(row).inhrelid);
                   if (on_parent) on_parent(row);
                 });
    std::sort(all.begin() + found, all.end());
  }
  return all;
}

std::vector<Oid> oids_in(const List* list) {
  std::vector<Oid> oids(list_length(list));
  for (int i = 0; i < list_length(list); ++i) oids[i] = list_nth_oid(list, i);
  return oids;
}

std::optional<Datum> catalog_array(int cache, Oid object, int16 part, AttrNumber column) {
  return call([&]() -> std::optional<Datum> {
    HeapTuple row = SearchSysCache(cache, ObjectIdGetDatum(object), Int16GetDatum(part), 0, 0);
    if (row == nullptr) return std::nullopt;
    bool is_null = true;
    Datum value = SysCacheGetAttr(cache, row, column, &is_null);
    if (!is_null) value = PointerGetDatum(PG_DETOAST_DATUM_COPY(value));
    ReleaseSysCache(row);
    return is_null ? std::nullopt : std::optional(value);
  });
}

std::vector<Datum> array_items(Datum array, Oid type) {
  Datum* items = nullptr;
  int count = 0;
  call([&] {
    const TypeCacheEntry* item = lookup_type_cache(type, 0);
    deconstruct_array(DatumGetArrayTypeP(array), type, item->typlen, item->typbyval, item->typalign,
                      &items, nullptr, &count);
  });
  return {items, items + count};
}

void scan_catalog(Oid catalog, Oid index, std::initializer_list<OidKey> keys,
                  const std::function<void(HeapTuple)>& visit, Snapshot snapshot) {
  std::vector<ScanKeyData> scan_keys;
  for (const OidKey& key : keys) {
    call(ScanKeyInit, &scan_keys.emplace_back(), key.column, BTEqualStrategyNumber, F_OIDEQ,
         ObjectIdGetDatum(key.value));
  }
  Relation table = call(table_open, catalog, AccessShareLock);
  SysScanDesc scan = call(systable_beginscan, table, index, index != InvalidOid, snapshot,
                          static_cast<int>(scan_keys.size()), scan_keys.data());
  const Finally close([&] {
    systable_endscan(scan);
    table_close(table, AccessShareLock);
  });
  while (HeapTuple row = call(systable_getnext, scan)) visit(row);
}

void scan_former_rows(Oid catalog, Oid index, OidKey key,
                      const std::function<void(HeapTuple)>& visit) {
  const auto visit_if_former = [&](HeapTuple row) {
    const bool is_former = call([&] {
      return !HeapTupleHeaderIsOnlyLocked(row->t_data) &&
             TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetUpdateXid(row->t_data));
    });
    if (is_former) visit(row);
  };
  scan_catalog(catalog, index, {key}, visit_if_former, SnapshotAny);
}

}  // namespace apsp2::pg
