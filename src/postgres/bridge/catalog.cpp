#include "postgres/bridge/catalog.h"

#include <iomanip>

#include "postgres/bridge/scopes.h"

namespace apsp2::pg {

std::optional<RelationFacts> find_relation(Oid relation) {
  HeapTuple row = call(SearchSysCache1, RELOID, ObjectIdGetDatum(relation));
  if (row == nullptr) return std::nullopt;
  const Finally release([&] { ReleaseSysCache(row); });
  const auto& form = row_as<FormData_pg_class>(row);
  return RelationFacts{NameStr(form.relname), form.relnamespace, form.relowner, form.relkind,
                       form.relpersistence == RELPERSISTENCE_TEMP};
}

RelationFacts relation_facts(Oid relation) {
  if (auto facts = find_relation(relation)) return std::move(*facts);
  throw Error{ERRCODE_UNDEFINED_TABLE, sentence("relation with OID ", relation, " does not exist"),
              "It may have been dropped.", "The view apsp2_results lists the results."};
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
    throw Error{ERRCODE_UNDEFINED_SCHEMA, "the schema of " + quoted(name) + " has been dropped"};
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
  Datum* parts = nullptr;
  int count = 0;
  try {
    call([&] {
      const Datum array = DirectFunctionCall2(parse_ident, input, BoolGetDatum(true));
      deconstruct_array(DatumGetArrayTypeP(array), TEXTOID, -1, false, TYPALIGN_INT, &parts,
                        nullptr, &count);
    });
  } catch (const PendingError&) {
    if (geterrcode() != ERRCODE_INVALID_PARAMETER_VALUE) throw;
    discard_pending_error();
  }
  std::vector<std::string> names;
  for (const Datum part : std::span(parts, count)) names.push_back(from_text(part));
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

void execute(const std::string& statements) {
  const LocalSettings settings;
  settings.set("search_path", "pg_catalog, pg_temp");
  // Index builds and ANALYZE would clear the progress that the computation shows.
  const Override untracked(pgstat_track_activities, false);
  const SpiConnection spi;
  const int status = call(SPI_execute, statements.c_str(), false, 0);
  if (status < 0) throw std::runtime_error(SPI_result_code_string(status));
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

}  // namespace apsp2::pg
