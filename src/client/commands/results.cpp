#include "client/commands/results.h"

#include <algorithm>
#include <iostream>

#include "client/server/catalog.h"
#include "client/server/interrupt.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

// Leaves out the columns that are empty throughout.
void print_table(const Strings& header, std::vector<Strings> rows) {
  const auto characters = [](const std::string& text) -> size_t {
    return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
  };
  std::vector<size_t> widths(header.size());
  for (Strings& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) {
      row[i] = printable(row[i]);
      if (!row[i].empty()) widths[i] = std::max({widths[i], characters(row[i]), header[i].size()});
    }
  }
  rows.insert(rows.begin(), header);
  for (const Strings& row : rows) {
    std::string line;
    for (size_t i = 0; i < row.size(); ++i) {
      if (widths[i] > 0) line.append(row[i]).append(widths[i] + 2 - characters(row[i]), ' ');
    }
    std::cout << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
  }
}

bool is_vertex(Database& database, const Result& result, const std::string& id) {
  return !database
              .query("SELECT 1 FROM " + result.call("apsp2_path", ", $2::text, $2::text"),
                     {result.name, id})
              .empty();
}

void require_vertex(Database& database, const Result& result, const std::string& id) {
  if (!is_vertex(database, result, id))
    throw std::runtime_error(result.name + " has no vertex " + excerpt(id));
}

// SQL gives NULL alike for an unknown id, a pair that was left out and one that has no route.
[[noreturn]] void explain_absence(Database& database, const Result& result,
                                  const PairOptions& pair) {
  for (const std::string& id : {pair.source, pair.target}) require_vertex(database, result, id);
  const std::string ends = " from " + excerpt(pair.source) + " to " + excerpt(pair.target);
  if (database
          .query("SELECT 1 FROM " + result.call("apsp2_path", ", $2::text, $3::text") + " LIMIT 1",
                 {result.name, pair.source, pair.target})
          .empty())
    throw std::runtime_error("no route leads" + ends);
  throw std::runtime_error(result.name + " keeps no distance" + ends +
                           ", because of its sources or its limit; apsp2 route finds one");
}

Strings vertices_in(Database& database, const Result& result, const Strings& typed) {
  Strings ids;
  for (const std::string& text : typed) {
    const Strings pieces = split(text, ",");
    const bool is_list = pieces.size() > 1 && !is_vertex(database, result, text);
    for (const std::string& id : is_list ? pieces : Strings{text}) {
      require_vertex(database, result, id);
      ids.push_back(id);
    }
  }
  return ids;
}

void print_planned_route(Database& database, const Result& result, const RouteOptions& options) {
  require_planning(database, result.prefix, "--via, --avoid or --alternatives");
  for (const std::string& id : {options.source, options.target})
    require_vertex(database, result, id);
  Strings stops = vertices_in(database, result, options.via);
  stops.insert(stops.begin(), options.source);
  stops.push_back(options.target);
  Strings edges;
  for (const int64_t edge : options.avoid_edges) edges.push_back(std::to_string(edge));
  const std::string arguments =
      ", $2::text[], routes => $3::integer, avoid_edges => $4::bigint[], avoid_vertices => "
      "$5::text[]";
  const Strings parameters = {
      result.name, encode_array(stops), std::to_string(std::max(options.alternatives, 1)),
      encode_array(edges), encode_array(vertices_in(database, result, options.avoid))};
  const auto steps =
      database.query(std::string("SELECT ") + (options.alternatives > 1 ? "route" : "NULL") +
                         (stops.size() > 2 ? ", leg" : ", NULL") + ", step, vertex, edge" +
                         (result.has_costs ? ", cost, total_cost" : "") + " FROM " +
                         result.call("apsp2_itinerary", arguments) + " ORDER BY route, leg, step",
                     parameters);
  if (steps.empty()) {
    throw std::runtime_error(
        "no route leads from " + excerpt(options.source) + " to " + excerpt(options.target) +
        (stops.size() > 2 ? " by way of " + listed({stops.begin() + 1, stops.end() - 1}) : "") +
        (options.avoid.empty() && edges.empty() ? "" : " without what is to be avoided"));
  }
  print_table({"route", "leg", "step", "vertex", "edge", "cost", "total_cost"}, steps);
}

}  // namespace

void print_distance(const Address& address, const PairOptions& options) {
  Database database(address, Database::Mode::kSnapshot);
  const CancelOnInterrupt interrupt(database);
  const Result result(database, options.result);
  const std::string distance =
      database.value("SELECT " + result.call(result.has_costs ? "apsp2_cost" : "apsp2_distance",
                                             ", $2::text, $3::text"),
                     {result.name, options.source, options.target});
  if (distance.empty()) explain_absence(database, result, options);
  std::cout << distance << '\n';
}

void print_route(const Address& address, const RouteOptions& options) {
  Database database(address, Database::Mode::kSnapshot);
  const CancelOnInterrupt interrupt(database);
  const Result result(database, options.result);
  if (options.needs_planning()) return print_planned_route(database, result, options);
  const bool several = options.routes > 1;
  if (several) require_costs(database, result.prefix, "--routes");
  const std::string ends = ", $2::text, $3::text";
  const std::string sql =
      knows_costs(database, result.prefix)
          ? std::string("SELECT ") + (several ? "route" : "NULL") + ", step, vertex, edge" +
                (result.has_costs ? ", cost, total_cost" : "") + " FROM " +
                result.call("apsp2_route", ends + ", " + std::to_string(options.routes)) +
                " ORDER BY route, step"
          : "SELECT NULL, step, vertex FROM " + result.call("apsp2_path", ends) + " ORDER BY step";
  const auto steps = database.query(sql, {result.name, options.source, options.target});
  if (steps.empty()) explain_absence(database, result, options);
  print_table({"route", "step", "vertex", "edge", "cost", "total_cost"}, steps);
}

void list_results(const Address& address) {
  Database database(address, Database::Mode::kSnapshot);
  const std::string prefix = extension_prefix(database);
  const std::string measure =
      knows_costs(database, prefix)
          ? "(SELECT CASE WHEN directed THEN 'directed ' ELSE '' END ||"
            " CASE WHEN cost_column IS NULL THEN 'hops' ELSE 'costs' END FROM " +
                prefix + "apsp2_arguments(result) WHERE r.edges IS NOT NULL)"
          : "'hops'";
  std::vector<Strings> rows = database.query(
      "SELECT result::text, vertex_count, edge_count, " + measure +
      ", method, pg_size_pretty(size_bytes), to_char(computed_at, 'YYYY-MM-DD HH24:MI'),"
      " regexp_replace(edges, '\\s+', ' ', 'g') FROM " +
      prefix + "apsp2_results r ORDER BY 1");
  if (rows.empty()) {
    std::cerr << "There are no results; make one with apsp2 compute.\n";
    return;
  }
  for (Strings& row : rows) row.back() = shortened(row.back(), 40);
  print_table({"result", "vertices", "edges", "measures", "method", "size", "computed", "from"},
              rows);
}

void drop_results(const Address& address, const Strings& names) {
  Database database(address, Database::Mode::kWrite);
  const CancelOnInterrupt interrupt(database);
  std::string dropped;
  for (const std::string& name : names) {
    const Result result(database, name);
    database.query("SELECT " + result.call("apsp2_drop"), {result.name});
    dropped += "Dropped " + printable(result.name) + ".\n";
  }
  database.commit();
  std::cout << dropped;
}

}  // namespace apsp2::client
