#include "postgres/store/tables.h"

#include "postgres/store/run_record.h"

namespace apsp2::pg {
namespace {

constexpr const char* kIndexSuffixes[] = {"_apsp2_by_id", "_apsp2_by_position",
                                          "_apsp2_by_component", "_apsp2_sources",
                                          "_apsp2_by_block"};
enum IndexRole : uint8_t { kById, kByPosition, kByComponent, kSources, kByBlock };

std::string table_suffix(TableRole role) {
  return sentence('_', kLinkNames[role]);
}

// A name that no relation but `self`, and no type, has in any of the schemas.
std::string free_name(std::initializer_list<Oid> schemas, const std::string& stem,
                      const std::string& suffix, Oid self = InvalidOid) {
  for (int attempt = 1;; ++attempt) {
    std::string name = derived_name(attempt == 1 ? stem : sentence(stem, '_', attempt), suffix);
    const auto is_free = [&](Oid schema) {
      const Oid holder = relation_named(schema, name);
      if (holder != InvalidOid) return holder == self;
      return !call([&] {
        return SearchSysCacheExists2(TYPENAMENSP, CStringGetDatum(name.c_str()),
                                     ObjectIdGetDatum(schema));
      });
    };
    if (std::ranges::all_of(schemas, is_free)) return name;
  }
}

void rename(Oid relation, Oid coming_schema, const std::string& stem, const std::string& suffix) {
  const RelationFacts facts = relation_facts(relation);
  const std::string name = free_name({facts.schema, coming_schema}, stem, suffix, relation);
  if (name == facts.name) return;
  execute("ALTER TABLE " + sql_name(relation) + " RENAME TO " + sql_identifier(name));
}

// So that DROP EXTENSION ... CASCADE takes the table along, though it is no member.
void depend_on_extension(Oid table) {
  const ObjectAddress dependent{RelationRelationId, table, 0};
  const ObjectAddress extension{ExtensionRelationId, extension_oid(), 0};
  call(recordDependencyOn, &dependent, &extension, DEPENDENCY_NORMAL);
}

}  // namespace

Oid relation_named(Oid schema, const std::string& name) {
  return call(get_relname_relid, name.c_str(), schema);
}

Tables create_tables(Oid schema, const std::string& result_name, const ResultShape& shape) {
  Tables tables{};
  const auto table = [&](TableRole role, const std::string& columns, const char* options) {
    const std::string name = free_name({schema}, result_name, table_suffix(role));
    execute(sentence("CREATE TABLE ", sql_name(schema, name), " (", columns, ") USING heap WITH (",
                     options, ')'));
    tables[role] = relation_named(schema, name);
    depend_on_extension(tables[role]);
  };
  const auto index = [&](IndexRole role, const char* kind, TableRole on, const char* columns) {
    execute(sentence("CREATE ", kind, ' ',
                     sql_identifier(free_name({schema}, result_name, kIndexSuffixes[role])), " ON ",
                     sql_name(tables[on]), ' ', columns));
  };

  table(kRunTable, RunRecord::columns(), "autovacuum_enabled = off");
  // The table is small but drives all the pairs, so its size must not rule out parallel plans.
  table(kVertexTable,
        "id " + shape.id_type.sql() +
            R"( NOT NULL, "position" integer NOT NULL, component integer NOT NULL,)"
            " is_source boolean NOT NULL",
        "parallel_workers = 8");
  // The rows are frozen from the start, and a vacuum would only hold up the next swap.
  table(kBlockTable, "block bigint NOT NULL, data bytea NOT NULL",
        sentence("autovacuum_enabled = off, toast_tuple_target = ", MaxHeapTupleSize).c_str());

  index(kById, "UNIQUE INDEX", kVertexTable, R"((id) INCLUDE ("position", component, is_source))");
  index(kByPosition, "UNIQUE INDEX", kVertexTable, R"(("position"))");
  if (shape.has_components) index(kByComponent, "INDEX", kVertexTable, "(component)");
  if (shape.has_chosen_sources) {
    index(kSources, "INDEX", kVertexTable, "(component) WHERE is_source");
  }
  index(kByBlock, "UNIQUE INDEX", kBlockTable, "(block)");
  return tables;
}

void set_owner(Oid relation, Oid owner) {
  if (relation_facts(relation).owner == owner) return;
  execute("ALTER TABLE " + sql_name(relation) + " OWNER TO " +
          sql_identifier(call(GetUserNameFromId, owner, false)));
}

void settle_tables(Oid result, const Tables& tables) {
  const RelationFacts wanted = relation_facts(result);
  for (const TableRole role : kTableRoles) {
    const Oid table = tables[role];
    if (table == InvalidOid) continue;
    rename(table, wanted.schema, wanted.name, table_suffix(role));
    for (const Oid index : indexes_of(table)) {
      const std::string name = relation_facts(index).name;
      for (const char* suffix : kIndexSuffixes) {
        if (name.ends_with(suffix)) rename(index, wanted.schema, wanted.name, suffix);
      }
    }
    if (relation_facts(table).schema != wanted.schema) {
      execute("ALTER TABLE " + sql_name(table) + " SET SCHEMA " +
              sql_identifier(call(get_namespace_name, wanted.schema)));
    }
    set_owner(table, wanted.owner);
  }
}

void drop_tables(const Tables& tables) {
  for (const Oid table : tables) {
    if (lock_relation(table, AccessExclusiveLock)) execute("DROP TABLE " + sql_name(table));
  }
}

bool looks_like(Oid table, TableRole role) {
  constexpr const char* kColumns[][2] = {
      {"format_version", "stage_details"}, {"position", "is_source"}, {"block", "data"}};
  return std::ranges::all_of(kColumns[role], [&](const char* column) {
    return call(get_attnum, table, column) != InvalidAttrNumber;
  });
}

}  // namespace apsp2::pg
