#include "client/commands/load.h"

#include <cerrno>
#include <fstream>
#include <iostream>
#include <system_error>
#include <utility>

#include "client/commands/kept_columns.h"
#include "client/commands/load_checks.h"
#include "client/input/bytes/input_error.h"
#include "client/input/edge_list.h"
#include "client/server/catalog.h"
#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

// Returns the results that were computed from the table it replaces.
Strings create_table(Database& database, const std::string& table, const Contents& contents,
                     bool replace) {
  Strings stale;
  if (!database.value("SELECT to_regclass($1)", {table}).empty()) {
    if (!replace)
      throw std::runtime_error(table + " already exists; pass --replace, or choose another name");
    stale = results_of(database, table);
    database.query("DROP TABLE " + table);
  }
  std::string kept;
  for (const std::string& name : kept_column_names(contents)) kept += ", " + name + " text";
  database.query("CREATE TABLE " + table + " (source bigint NOT NULL, target bigint NOT NULL" +
                 (contents.has_cost ? ", cost double precision" : "") +
                 (contents.has_reverse_cost ? ", reverse_cost double precision" : "") +
                 (contents.has_id ? ", id bigint" : "") + kept + ")");
  return stale;
}

void fill_row(const Edge& edge, const Contents& contents, Database::Row& row) {
  const auto add = [&](const std::string& value) {
    row.emplace_back();
    if (!value.empty()) row.back() = value;
  };
  row.assign({edge.source, edge.target});
  if (contents.has_cost) add(edge.cost);
  if (contents.has_reverse_cost) add(edge.reverse_cost);
  if (contents.has_id) add(edge.id);
  for (const std::string& value : edge.kept) add(value);
}

// Ids are bigint until one is not. Plain integers turn back into the text they came from, so the
// file is read once and never held.
void copy_edges(EdgeList& edges, Database& database, const std::string& table) {
  bool integer_ends = true;
  bool integer_ids = true;
  for (const Edge* edge = edges.next(); edge != nullptr;) {
    if (std::exchange(integer_ends, edges.integer_ids_so_far()) != edges.integer_ids_so_far())
      database.query("ALTER TABLE " + table + " ALTER source TYPE text, ALTER target TYPE text");
    if (std::exchange(integer_ids, edges.integer_edge_ids_so_far()) !=
        edges.integer_edge_ids_so_far())
      database.query("ALTER TABLE " + table + " ALTER id TYPE text");
    bool is_written = false;
    database.copy_rows(table, [&](Database::Row& row) {
      if (std::exchange(is_written, true)) edge = edges.next();
      if (edge == nullptr || edges.integer_ids_so_far() != integer_ends ||
          edges.integer_edge_ids_so_far() != integer_ids)
        return false;
      fill_row(*edge, edges.contents(), row);
      return true;
    });
  }
}

ComputeOptions how_to_compute(Database& database, const std::string& table, const EdgeList& edges,
                              bool asked_for_ids, Strings& warnings) {
  const Contents& contents = edges.contents();
  ComputeOptions computing = {database.value("SELECT $1::regclass", {table})};
  if (contents.has_cost) computing.arguments["cost_column"] = "cost";
  if (contents.has_reverse_cost) {
    computing.arguments["reverse_cost_column"] = "reverse_cost";
  } else if (contents.direction == Direction::kDirected) {
    computing.arguments["directed"] = "true";
  }
  if (!contents.has_id) return computing;
  // NetworkX numbers only the edges between the same two vertices.
  if (edges.integer_edge_ids_so_far() && (asked_for_ids || ids_tell_edges_apart(database, table))) {
    computing.arguments["id_column"] = "id";
  } else if (asked_for_ids) {
    warnings.emplace_back("the edge ids were kept as text, and routes can name only integers");
  }
  return computing;
}

Loaded load_stream(std::istream& in, const Address& address, const LoadOptions& options) {
  ReadOptions reading = options.reading;
  reading.file_name = options.file;
  EdgeList edges(in, reading);
  Database database(address, Database::Mode::kWrite);
  const std::string table = sql_name(database, options.table, /*qualified=*/true);
  const Strings stale = create_table(database, table, edges.contents(), options.replace);
  copy_edges(edges, database, table);
  const std::string kept = type_kept_columns(database, table, edges);
  database.query("ANALYZE " + table);

  Strings warnings = edges.warnings();
  if (!edges.integer_ids_so_far()) check_spellings(database, table, warnings);
  if (const auto declared = edges.contents().declared_vertices)
    check_lone_vertices(database, table, *declared, warnings);
  const std::string renewed =
      options.is_computed_next
          ? database.value(
                "SELECT (oid::regclass)::text FROM pg_class WHERE (relname, relnamespace) = "
                "(SELECT relname || '_distances', relnamespace FROM pg_class WHERE oid = "
                "$1::regclass)",
                {table})
          : "";
  for (const std::string& result : stale) {
    if (result == renewed) continue;
    warnings.push_back(result + " still holds the distances of the old edges; compute it again");
  }
  Loaded loaded = {how_to_compute(database, table, edges, !reading.id_column.empty(), warnings),
                   edges.contents().direction != Direction::kUnstated};
  database.commit();
  for (const std::string& warning : warnings) std::cerr << "warning: " + printable(warning) + "\n";
  std::cout << "Loaded " << counted(edges.edges_read(), "row", "rows") << " into "
            << printable(table) << " with " << (edges.integer_ids_so_far() ? "bigint" : "text")
            << " ids (" << edges.description() << kept << ")." << std::endl;
  return loaded;
}

}  // namespace

Loaded load_table(const Address& address, const LoadOptions& options) {
  const bool from_pipe = options.file == "-";
  std::ifstream file;
  if (!from_pipe) {
    file.open(options.file, std::ios::binary);
    if (!file)
      throw std::system_error(errno, std::generic_category(), "cannot open " + options.file);
  }
  try {
    return load_stream(from_pipe ? std::cin : file, address, options);
  } catch (const InputError& error) {
    throw InputError((from_pipe ? "standard input" : options.file) + ": " + error.what());
  }
}

void load(const Address& address, const LoadOptions& options) {
  const Loaded loaded = load_table(address, options);
  const auto& arguments = loaded.computing.arguments;
  const bool is_directed =
      arguments.contains("directed") || arguments.contains("reverse_cost_column");
  std::cout << (!loaded.states_direction ? "If rows lead one way only, add --directed"
                : is_directed            ? "The graph is directed"
                                         : "The graph is undirected")
            << ". Next: " << command_for(loaded.computing) << '\n';
}

}  // namespace apsp2::client
