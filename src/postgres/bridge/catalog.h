// Names and facts of relations.
#pragma once

#include "postgres/bridge/text.h"

namespace apsp2::pg {

struct RelationFacts {
  std::string name;
  Oid schema;
  Oid owner;
  char kind;
  bool is_temporary;
};

// Empty if there is no such relation.
std::optional<RelationFacts> find_relation(Oid relation);
RelationFacts relation_facts(Oid relation);
// What the relation was before each change that this transaction made to it, a drop included.
std::vector<RelationFacts> former_facts(Oid relation);
// InvalidOid if there is none.
Oid relation_named(Oid schema, const std::string& name);

// Locks the relation, and says whether it is still there.
bool lock_relation(Oid relation, LOCKMODE mode);

// These give SQL, quoted and qualified.
std::string sql_identifier(const std::string& name);
std::string sql_literal(const std::string& text);
std::string sql_name(Oid schema, const std::string& name);
std::string sql_name(Oid relation);
std::string sql_type(Oid type, int32 typmod = -1);

// The parts of a name as SQL reads it, none cut short. Empty if SQL would not read it as a name.
std::vector<std::string> parse_name(const std::string& text);

// `stem` and `suffix` as one name. A stem that must be cut gets a hash of the whole of it.
std::string derived_name(const std::string& stem, const std::string& suffix);

std::string current_database_name();

std::vector<Oid> indexes_of(Oid relation);
// The table, and then its partitions at any depth. Those that are being detached count.
std::vector<Oid> with_descendants(Oid table, const std::function<void(HeapTuple)>& on_parent = {});
std::vector<Oid> oids_in(const List* list);

// A copy of one column of a cached catalog row, or nothing for NULL.
std::optional<Datum> catalog_array(int cache, Oid object, int16 part, AttrNumber column);
std::vector<Datum> array_items(Datum array, Oid type);

// Visits the catalog's rows whose leading index columns equal the given OIDs.
struct OidKey {
  AttrNumber column;
  Oid value;
};
void scan_catalog(Oid catalog, Oid index, std::initializer_list<OidKey> keys,
                  const std::function<void(HeapTuple)>& visit, Snapshot snapshot = nullptr);

// As `scan_catalog`, over the rows that this transaction has replaced or deleted.
void scan_former_rows(Oid catalog, Oid index, OidKey key,
                      const std::function<void(HeapTuple)>& visit);

template <class Form>
const Form& row_as(HeapTuple row) {
  return *reinterpret_cast<const Form*>(GETSTRUCT(row));
}

}  // namespace apsp2::pg
