#include "client/report/facts.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <string_view>
#include <unordered_map>

#include "client/text/numbers.h"

namespace apsp2::client {
namespace {

constexpr int kLinksPerVertex = 2;
constexpr std::uint64_t kMostVerifiedEdges = 20'000'000;

// NULL counts as 0.
std::uint64_t to_count(const std::string& text) {
  return text.empty() ? 0 : std::stoull(text);
}

double to_real(const std::string& text) {
  return text.empty() ? 0 : std::strtod(text.c_str(), nullptr);
}

void read_summary(Database& database, const Result& result, Facts& facts) {
  const Strings row =
      database
          .query(
              "SELECT edges, method, guarantee, pg_size_pretty(size_bytes),"
              "  to_char(computed_at, 'YYYY-MM-DD HH24:MI TZ'), vertex_count, edge_count,"
              "  components, sources"
              " FROM (SELECT count(DISTINCT component) AS components,"
              "   count(*) FILTER (WHERE is_source) AS sources FROM " +
                  result.call("apsp2_vertices") + ") AS counts, " + result.prefix +
                  "apsp2_results WHERE result = $1::regclass",
              {result.name})
          .at(0);
  facts.result = result.name;
  facts.is_directed = result.is_directed;
  facts.has_costs = result.has_costs;
  facts.edges = row[0];
  facts.method = row[1];
  facts.guarantee = row[2];
  facts.size = row[3];
  facts.computed_at = row[4];
  facts.vertex_count = to_count(row[5]);
  facts.edge_count = to_count(row[6]);
  facts.component_count = to_count(row[7]);
  facts.source_count = to_count(row[8]);

  if (!result.has_costs) return;
  const Strings columns =
      database
          .query("SELECT cost_column, reverse_cost_column FROM " + result.call("apsp2_arguments"),
                 {result.name})
          .at(0);
  facts.cost_column = columns[0];
  facts.reverse_cost_column = columns[1];
}

// A power of ten that gives some thousands of buckets, going by how far a few vertices reach.
double choose_bucket_width(Database& database, const Result& result) {
  const double far = to_real(
      database.value("SELECT max(cost) FROM (SELECT vertex FROM " + result.call("apsp2_vertices") +
                         " ORDER BY is_source DESC, hashtext(vertex) LIMIT 16) AS sample, " +
                         result.call("apsp2_reach", ", sample.vertex, 'infinity'::float8"),
                     {result.name}));
  return far > 0 ? std::pow(10, std::floor(std::log10(far)) - 3) : 1;
}

void read_histogram(Database& database, const Result& result, Facts& facts) {
  if (result.has_costs) facts.bucket_width = choose_bucket_width(database, result);
  const std::string width =
      result.has_costs ? ", " + shortest(facts.bucket_width) + "::float8" : "";
  for (const Strings& row : database.query(
           "SELECT distance, pairs FROM " + result.call("apsp2_histogram", width) + " ORDER BY 1",
           {result.name})) {
    HistogramRow bucket = {to_real(row[0]), to_count(row[1])};
    if (bucket.distance == 0)
      bucket.pairs -= result.has_costs ? std::min(facts.source_count, bucket.pairs) : bucket.pairs;
    if (bucket.pairs > 0) facts.histogram.push_back(bucket);
  }
}

void read_measurements(Database& database, const Result& result, Facts& facts) {
  const auto select = [&](const std::string& columns, const std::string& function,
                          const std::string& arguments = "") {
    return database.query("SELECT " + columns + " FROM " + result.call(function, arguments),
                          {result.name});
  };
  for (const Strings& row : select("stage, seconds, detail", "apsp2_stages")) {
    facts.stages.push_back({row[0], to_real(row[1]), row[2]});
  }
  // Each source takes a search of the whole graph.
  const auto sources =
      std::clamp<std::uint64_t>(kMostVerifiedEdges / (facts.edge_count + 1), 4, 100);
  const Strings row = select("pairs_checked, violations, exact_share, mean_stretch, max_stretch",
                             "apsp2_verify", ", " + std::to_string(sources))
                          .at(0);
  facts.accuracy = {to_count(row[0]), to_count(row[1]), to_real(row[2]), to_real(row[3]),
                    to_real(row[4])};
}

// The best connected carry a network's shape, and an even draw of the rest carries a road map's.
std::string drawn_vertices(const Result& result) {
  return "WITH vertices AS MATERIALIZED (SELECT vertex, degree FROM " +
         result.call("apsp2_vertices") +
         "),"
         " hubs AS MATERIALIZED (SELECT vertex FROM vertices"
         "  ORDER BY degree DESC, hashtext(vertex) LIMIT $2::integer / 10),"
         " drawn AS MATERIALIZED (SELECT vertex FROM vertices"
         "  ORDER BY vertex IN (TABLE hubs) DESC, hashtext(vertex), vertex LIMIT $2::integer)";
}

// One tiny cost would outweigh all others in a harmonic sum, and closeness favours a vertex that
// reaches few. So with costs the score is how far the mean cost to all vertices stays below the
// longest, which stands in for each vertex that is out of reach.
std::string centrality_score(const Facts& facts) {
  if (!facts.has_costs) return "harmonic";
  const double longest =
      facts.bucket_width + (facts.histogram.empty() ? 0 : facts.histogram.back().distance);
  return "reachable::float8 / " + std::to_string(std::max<std::uint64_t>(facts.vertex_count, 1)) +
         " * greatest('" + shortest(longest) + "'::float8 - coalesce(1 / closeness, 0), 0)";
}

void read_map(Database& database, const Result& result, int limit, Facts& facts) {
  const std::string by_centrality = " ORDER BY score DESC NULLS LAST, vertex COLLATE \"C\"";
  // Unlike a join, this test does not sort all the vertices of a large graph.
  const auto those_shown = [](const std::string& rows, const char* name) {
    return "(SELECT * FROM " + rows + " WHERE (vertex IN (TABLE shown)) IS TRUE) AS " + name;
  };
  const std::string shown_vertices =
      drawn_vertices(result) + ", ranked AS MATERIALIZED (SELECT *, " + centrality_score(facts) +
      " AS score FROM " + result.call("apsp2_centrality") + ")," +
      " shown AS MATERIALIZED (TABLE drawn UNION (SELECT vertex FROM ranked" + by_centrality +
      " LIMIT " + std::to_string(kCentralVertices) + "))" +
      " SELECT vertex, x, y, degree, score, reachable, harmonic, closeness, eccentricity," +
      "  vertex IN (TABLE drawn) FROM " + those_shown("vertices", "degrees") + " JOIN " +
      those_shown(result.call("apsp2_layout"), "places") + " USING (vertex) LEFT JOIN " +
      those_shown("ranked", "scores") + " USING (vertex)" + by_centrality;
  Strings drawn;
  for (const Strings& row : database.query(shown_vertices, {result.name, std::to_string(limit)})) {
    if (row[9] == "t") drawn.push_back(row[0]);
    std::optional<Centrality> centrality;
    if (!row[4].empty()) {
      centrality = {to_real(row[4]), to_count(row[5]), to_real(row[6]), to_real(row[7]),
                    to_count(row[8])};
    }
    facts.vertices.push_back(
        {row[0], to_real(row[1]), to_real(row[2]), to_count(row[3]), centrality});
  }

  std::unordered_map<std::string_view, size_t> position;
  for (const MapVertex& vertex : facts.vertices) position.emplace(vertex.id, position.size());
  for (const Strings& row : database.query(
           "SELECT source, target FROM " + result.call("apsp2_edges") +
               " WHERE source IN (SELECT unnest($2::text[])) AND target IN (SELECT "
               "unnest($2::text[]))"
               " ORDER BY hashtext(source || ' ' || target), source, target LIMIT $3::bigint",
           {result.name, encode_array(drawn),
            std::to_string(std::int64_t{limit} * kLinksPerVertex)})) {
    facts.links.push_back({position.at(row[0]), position.at(row[1])});
  }

  if (!facts.is_whole()) return;
  if (!result.has_costs) {
    for (const Link& link : facts.links) facts.arcs.push_back({link, 1});
    return;
  }
  // The steps of the best route along each edge are edges too, and they keep every distance.
  for (const Strings& row : database.query(
           "SELECT DISTINCT vertex, next, cost FROM " + result.call("apsp2_edges") +
               " AS edges, LATERAL (SELECT vertex, cost, lead(vertex) OVER (ORDER BY step) AS next"
               " FROM " +
               result.call("apsp2_route", ", edges.source, edges.target") +
               ") AS steps WHERE next IS NOT NULL ORDER BY 1, 2",
           {result.name})) {
    facts.arcs.push_back({{position.at(row[0]), position.at(row[1])}, to_real(row[2])});
  }
}

}  // namespace

Facts gather_facts(Database& database, const Result& result, int map_vertices) {
  // Shared, because the handler outlives this call.
  const auto notices = std::make_shared<Strings>();
  database.on_notice([notices](const std::string& notice) { notices->push_back(notice); });
  // The planner cannot know how many rows the functions give, and guesses far too few.
  database.query("SET LOCAL enable_nestloop = off");
  database.query("SET LOCAL jit = off");

  Facts facts;
  read_summary(database, result, facts);
  read_histogram(database, result, facts);
  read_measurements(database, result, facts);
  read_map(database, result, map_vertices, facts);
  facts.notices = *notices;
  return facts;
}

}  // namespace apsp2::client
