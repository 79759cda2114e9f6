#include "support/results.h"

namespace apsp2::test {

void create_path(Connection& connection, const std::string& table, int vertices) {
  connection.run("CREATE TABLE " + table +
                 " AS SELECT i AS source, i + 1 AS target FROM generate_series(1, " +
                 std::to_string(vertices - 1) + ") i");
}

void create_tangle(Connection& connection, const std::string& table, int vertices) {
  connection.run("CREATE TABLE " + table + " AS SELECT i AS source, target FROM (VALUES (" +
                 std::to_string(vertices) +
                 ")) size(n), generate_series(1, n) i,"
                 " LATERAL (VALUES (i % n + 1), ((hashint4(i) & 2147483647) % n + 1)) t(target)");
}

std::string compute(Connection& connection, const std::string& arguments,
                    const Strings& parameters) {
  return connection.value("SELECT apsp2_compute(" + arguments + ")", parameters);
}

std::string pairs_of(Connection& connection, const std::string& result) {
  return connection.value(
      "SELECT string_agg(format('%s-%s:%s', source, target, distance), ' ' ORDER BY source, target)"
      " FROM " +
      result + " WHERE source < target");
}

Strings reading_queries(const Connection& connection, const std::string& result, Release release) {
  const std::string no_points = "'SELECT 1, 1, 1 WHERE false'";
  Strings queries = {"SELECT * FROM " + result + " WHERE source IN ('1', '3') ORDER BY 1, 2"};
  Rows calls = {{"distance", ", 1, 3"}, {"path", ", 1, 3"}, {"within", ", 1, 2"}, {"row", ", 1"},
                {"histogram", ""},      {"centrality", ""}, {"layout", ""},       {"verify", ", 3"},
                {"vertices", ""},       {"edges", ""},      {"stages", ""}};
  if (release == Release::kCurrent) {
    calls.insert(calls.end(), {{"itinerary", ", ARRAY[1, 3], direct => false"},
                               {"matrix", ", ARRAY[1, 3], ARRAY[1, 3]"},
                               {"service_areas", ", ARRAY[1, 3], max_cost => 2"},
                               {"point_matrix", ", " + no_points + ", " + no_points},
                               {"edge_load", ", 'VALUES (1, 3, 1)'"}});
  }
  if (release != Release::kFirst) {
    calls.insert(calls.end(), {{"cost", ", 1, 3"},
                               {"cost_row", ", 1"},
                               {"route", ", 1, 3, 2"},
                               {"reach", ", 1, 2"},
                               {"nearest", ", 'VALUES (1)'"},
                               {"betweenness", ", samples => 2"},
                               {"histogram", ", 2"},
                               {"arguments", ""}});
  }
  for (const Strings& call : calls) {
    queries.push_back(joined("SELECT * FROM apsp2_", call[0], '(', connection.quote(result),
                             call[1], ") f ORDER BY f"));
  }
  return queries;
}

Rows read_every_way(Connection& connection, const std::string& result, Release release) {
  Rows all;
  for (const std::string& query : reading_queries(connection, result, release)) {
    const Rows rows = connection.rows(query);
    all.insert(all.end(), rows.begin(), rows.end());
  }
  return all;
}

Strings relations(Connection& connection) {
  return connection.column(
      "SELECT oid::regclass::text COLLATE \"C\" FROM pg_class WHERE oid >= 16384"
      " AND relkind IN ('r', 'v') AND oid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')"
      " ORDER BY 1");
}

}  // namespace apsp2::test
