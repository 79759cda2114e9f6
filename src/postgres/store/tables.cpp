#include "postgres/store/tables.h"

#include "postgres/bridge/statements.h"
#include "postgres/store/change_table.h"
#include "postgres/store/run_record.h"

namespace apsp2::pg {
namespace {

constexpr const char* kIndexSuffixes[] = {"_apsp2_by_id",        "_apsp2_by_position",
                                          "_apsp2_by_component", "_apsp2_sources",
                                          "_apsp2_by_block",     "_apsp2_by_stamp"};
enum IndexRole : uint8_t { kById, kByPosition, kByComponent, kSources, kByBlock, kByStamp };

// A name that no relation but `self`, and no type, has in any of the schemas.
std::string free_name(std::initializer_list<Oid> schemas, const std::string& stem,
                      const std::string& suffix, Oid self = InvalidOid) {
  for (int attempt = 1;; ++attempt) {
    std::string name = derived_name(stem, numbered_suffix(suffix, attempt));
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

void create_index(Oid table, const std::string& stem, IndexRole role, const char* kind,
                  const char* columns) {
  const std::string name = free_name({relation_facts(table).schema}, stem, kIndexSuffixes[role]);
  execute(
      sentence("CREATE ", kind, ' ', sql_identifier(name), " ON ", sql_name(table), ' ', columns));
}

// For people and migration tools that come upon the table. A comment of the owner's stays.
void describe(Oid table, const std::string& result_name) {
  const std::string start = "Private table of the apsp2 result ";
  const char* present = call(GetComment, table, RelationRelationId, 0);
  if (present != nullptr && !std::string_view(present).starts_with(start)) return;
  const std::string comment = start + sql_identifier(result_name) +
                              ". It is replaced and dropped with the result; leave it out of "
                              "migrations.";
  if (present != nullptr && comment == present) return;
  call(CreateComments, table, RelationRelationId, 0, comment.c_str());
  call(CommandCounterIncrement);
}

// So that DROP EXTENSION ... CASCADE takes the table along, though it is no member.
void depend_on_extension(Oid table) {
  const ObjectAddress dependent{RelationRelationId, table, 0};
  const ObjectAddress extension{ExtensionRelationId, extension_oid(), 0};
  call(recordDependencyOn, &dependent, &extension, DEPENDENCY_NORMAL);
}

}  // namespace

// Every index that is built, a TOAST table's too, waits for the disk once. So the vertices are
// indexed after they are loaded, and the blocks get no TOAST table.
Tables create_tables(Oid schema, const std::string& result_name, Oid owner,
                     const ResultShape& shape) {
  Tables tables{};
  const auto table = [&](TableRole role, const std::string& columns, const char* options) {
    const std::string name = free_name({schema}, result_name, table_suffix(role));
    execute(
        sentence("CREATE TABLE ", sql_name(schema, name), " (", columns, ") USING heap ", options));
    tables[role] = relation_named(schema, name);
    depend_on_extension(tables[role]);
    // At once, since ANALYZE runs the functions of the ids' type as the table's owner.
    set_owner(tables[role], owner);
  };

  // A snapshot's rows are frozen from the start, and a vacuum would only hold up the next swap. The
  // tables of a result that follows are filled again and again, and cutting one short locks it.
  const char* upkeep =
      shape.captured ? "WITH (vacuum_truncate = off)" : "WITH (autovacuum_enabled = off)";
  table(kRunTable, RunRecord::columns(), upkeep);
  table(kVertexTable,
        "id " + shape.id_type.sql() +
            R"( NOT NULL, "position" integer NOT NULL, component integer NOT NULL,)"
            " is_source boolean NOT NULL",
        shape.captured ? upkeep : "");
  table(kBlockTable, "block bigint NOT NULL", upkeep);
  execute_unwatched("ALTER TABLE " + sql_name(tables[kBlockTable]) +
                    " ADD data pg_catalog.bytea NOT NULL, ALTER data SET STORAGE PLAIN");
  create_index(tables[kBlockTable], result_name, kByBlock, "UNIQUE INDEX", "(block)");
  if (shape.captured) {
    table(kChangeTable, ChangeTable::columns(*shape.captured), upkeep);
    create_index(tables[kChangeTable], result_name, kByStamp, "INDEX", "(stamp, command)");
  }
  return tables;
}

void index_vertices(Oid table, const std::string& result_name, const ResultShape& shape) {
  create_index(table, result_name, kById, "UNIQUE INDEX",
               R"((id) INCLUDE ("position", component, is_source))");
  create_index(table, result_name, kByPosition, "UNIQUE INDEX", R"(("position"))");
  if (shape.has_components) create_index(table, result_name, kByComponent, "INDEX", "(component)");
  if (shape.has_chosen_sources) {
    create_index(table, result_name, kSources, "INDEX", "(component) WHERE is_source");
  }
  // The table is small but drives all the pairs, so its size must not rule out parallel plans.
  // Set any earlier, this would start workers for each index.
  execute_unwatched("ALTER TABLE " + sql_name(table) + " SET (parallel_workers = 8)");
  // By their true count, one giant component among many small ones would look cheap to go through.
  execute_unwatched(sentence("ALTER TABLE ", sql_name(table), " ALTER component SET (n_distinct = ",
                             shape.effective_components, ')'));
}

void set_owner(Oid relation, Oid owner) {
  if (relation_facts(relation).owner == owner) return;
  execute_unwatched("ALTER TABLE " + sql_name(relation) + " OWNER TO " +
                    sql_identifier(call(GetUserNameFromId, owner, false)));
}

void settle_tables(Oid result, const Tables& tables) {
  const RelationFacts wanted = relation_facts(result);
  for (const TableRole role : kTableRoles) {
    const Oid table = tables[role];
    if (table == InvalidOid || !call(owns_relation, table)) continue;
    describe(table, wanted.name);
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
    if (!lock_relation(table, AccessExclusiveLock)) continue;
    if (call(owns_relation, table) || call(owns_schema, relation_facts(table).schema)) {
      execute("DROP TABLE " + sql_name(table));
    } else {
      notice("the table " + sql_name(table) + " of an earlier apsp2 result is left behind",
             "It belongs to another role.", "Its owner can drop it.");
    }
  }
}

}  // namespace apsp2::pg
