// The functions that plan routes, against pgRouting and against the functions that they extend.
#include "support/backend.h"
#include "support/database.h"
#include "support/features.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

// Their costs are in 1,024ths, so they add up exactly. No two streets join the same corners, since
// pgRouting loses some such routes.
constexpr const char* kStreets = R"(
    CREATE TABLE streets AS
    SELECT (2 * v + down)::bigint AS id, v::bigint AS source, v::bigint + 1 + down * (side - 1) AS target,
           1 + abs(hashint4(2 * v + down)) % 9973 / 1024.0::float8 AS cost,
           CASE WHEN v % 7 = down THEN -1 ELSE 1 + abs(hashint4(-2 * v - down)) % 9973 / 1024.0::float8
           END AS reverse_cost
    FROM (VALUES ($1::integer)) size (side), generate_series(1, side * side) v, generate_series(0, 1) down
    WHERE CASE down WHEN 0 THEN v % side > 0 ELSE v <= side * (side - 1) END)";

class Planning : public DatabaseTest {
 protected:
  void create_streets(int side, const std::string& arguments = "") {
    db().run(kStreets, {std::to_string(side)});
    compute(db(),
            "'streets', result => 'r', cost_column => 'cost', reverse_cost_column => "
            "'reverse_cost', id_column => 'id'" +
                arguments);
  }

  void expect_alike(const std::string& ours, const std::string& theirs) {
    const auto sorted = [&](const std::string& query) {
      return db().rows("SELECT * FROM (" + query + ") found ORDER BY found");
    };
    const Rows expected = sorted(theirs);
    EXPECT_GE(expected.size(), 10U) << theirs;
    EXPECT_EQ(sorted(ours), expected) << ours;
  }
};

class PlanningBesidePgRouting : public Planning {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(Planning::SetUp());
    SKIP_WITHOUT_EXTENSION(db(), "pgrouting");
    create_streets(16);
    db().run(R"(
        CREATE EXTENSION pgrouting CASCADE;
        CREATE TABLE pairs AS SELECT i * 37 % 256 + 1 AS a, i * 101 % 251 + 1 AS b, i * 13 AS c
                              FROM generate_series(1, 16) i;
        CREATE VIEW stops AS SELECT array_agg(a) AS ids FROM pairs)");
  }
};

TEST_F(PlanningBesidePgRouting, Itineraries) {
  expect_alike(
      "SELECT a, route, step + 1, vertex::bigint, coalesce(edge, -1), total_cost"
      " FROM pairs, apsp2_itinerary('r', ARRAY[a, b], routes => 5)",
      "SELECT a, path_id, path_seq, node, edge, agg_cost"
      " FROM pairs, pgr_ksp('TABLE streets', a, b, 5)");
  expect_alike(
      "SELECT a, vertex, total_cost FROM pairs, apsp2_itinerary('r', ARRAY[a, b], avoid_edges =>"
      " ARRAY(SELECT id FROM streets WHERE id % 9 = 0), avoid_vertices => ARRAY[120, 121])",
      "SELECT a, node, agg_cost FROM pairs, pgr_dijkstra('SELECT * FROM streets WHERE id % 9 > 0"
      " AND NOT ARRAY[source, target] && ''{120, 121}''', a, b)");
  for (const std::string turns : {"true", "false"}) {
    expect_alike(
        "SELECT a, leg, step + 1, vertex, total_cost FROM pairs,"
        " apsp2_itinerary('r', ARRAY[a, b, c], u_turns => " +
            turns + ")",
        "SELECT a, path_id, path_seq, node, route_agg_cost FROM pairs,"
        " pgr_dijkstraVia('TABLE streets', ARRAY[a, b, c], u_turn_on_edge => " +
            turns + ")");
  }
}

TEST_F(PlanningBesidePgRouting, Restrictions) {
  db().run(
      "CREATE TABLE turns AS SELECT ARRAY[x.id, y.id] AS path, 1000::float8 AS cost"
      " FROM streets x JOIN streets y ON x.target = y.source WHERE (x.id + 2 * y.id) % 5 = 0");
  const std::string theirs =
      "SELECT a, max(agg_cost) FROM pairs, pgr_trsp('TABLE streets', 'TABLE turns', a, b) GROUP BY "
      "a";
  expect_alike(
      "SELECT a, max(total_cost) FROM pairs,"
      " apsp2_itinerary('r', ARRAY[a, b], restrictions => 'turns') GROUP BY a",
      theirs);
  expect_alike(
      "SELECT a, cost FROM pairs, apsp2_matrix('r', ARRAY[a], ARRAY[b], restrictions => 'turns')",
      theirs);
  EXPECT_GT(db().integer("SELECT count(*) FROM (" + theirs +
                         ") t JOIN pairs USING (a) WHERE max > apsp2_cost('r', a, b)"),
            3);
}

TEST_F(PlanningBesidePgRouting, CarriedSumsAndLoads) {
  const std::string steps =
      " FROM stops, pgr_dijkstra('TABLE streets', ids, ids) p JOIN streets s ON s.id = p.edge";
  expect_alike(
      "SELECT source, target, cost, carried[1], carried[2] FROM stops,"
      " apsp2_matrix('r', ids, ids, 'SELECT id, source, 0.5 FROM streets') WHERE source <> target",
      "SELECT start_vid, end_vid, sum(p.cost), sum(source), count(*) / 2::float8" + steps +
          " GROUP BY 1, 2");
  expect_alike(
      "SELECT edge, source, load FROM apsp2_edge_load('r', 'SELECT x.a, y.a, x.a FROM pairs x,"
      " pairs y', id_type => 0) WHERE load > 0",
      "SELECT edge, node, sum(start_vid)" + steps + " GROUP BY 1, 2");
}

TEST_F(PlanningBesidePgRouting, ServiceAreas) {
  expect_alike(
      "SELECT center, vertex, cost, coalesce(edge, -1)"
      " FROM stops, apsp2_service_areas('r', ids, nearest => 16, max_cost => 20)",
      "SELECT from_v, node, agg_cost, edge"
      " FROM stops, pgr_drivingDistance('TABLE streets', ids, 20)");
}

TEST_F(PlanningBesidePgRouting, Points) {
  db().run(
      "CREATE TABLE points AS SELECT row_number() OVER () AS pid, id AS edge_id,"
      " ((id + k) % 7 + 1) / 8::float8 AS fraction FROM streets, generate_series(0, 1) k"
      " WHERE id % 29 = 0");
  expect_alike(
      "SELECT * FROM apsp2_point_matrix('r', 'points', 'points') WHERE origin <> destination",
      "SELECT -start_vid, -end_vid, agg_cost FROM pgr_withPointsCostMatrix('TABLE streets',"
      " 'TABLE points', ARRAY(SELECT -pid FROM points))");
}

TEST_F(Planning, EveryKindOfResultGivesWhatTheOlderFunctionsDo) {
  create_tangle(db(), "edges", 300);
  Strings kinds = {"method => 'paper'", "method => 'search'",      "method => 'labels'",
                   "directed => true",  "shard => 1, shards => 3", "cost_column => 'target'"};
  kinds.insert(kinds.end(), kLayouts.begin(), kLayouts.end());
  for (const std::string& kind : kinds) {
    SCOPED_TRACE(kind);
    const std::string r = "'" +
                          compute(db(), "'edges', result => $1, " + kind,
                                  {"r" + std::to_string(&kind - kinds.data())}) +
                          "'";
    const std::string reach =
        "SELECT a, vertex, cost FROM unnest('{4, 150}'::int[]) a, apsp2_reach(" + r + ", a, 1e9)";
    expect_alike("SELECT source, target, cost FROM apsp2_matrix(" + r +
                     ", ARRAY[4, 150], ARRAY(SELECT generate_series(1, 60)))",
                 reach + " WHERE vertex <= 60");
    expect_alike(
        "SELECT a, b, max(total_cost) FROM unnest('{4, 150}'::int[]) a, generate_series(1, 60) b,"
        " apsp2_itinerary(" +
            r + ", ARRAY[a, b]) GROUP BY 1, 2",
        reach + " WHERE vertex <= 60");
    expect_alike("SELECT vertex, center, cost FROM apsp2_service_areas(" + r +
                     ", ARRAY[200, 7, 90], inward => true)",
                 "SELECT * FROM apsp2_nearest(" + r + ", 'VALUES (200), (7), (90)', 0)");
  }
}

TEST_F(Planning, AmbiguousArgumentsAreRefusedWithTheirCure) {
  db().run(R"(CREATE TYPE member AS (tenant int, id int);
              CREATE TABLE links AS SELECT i AS id, (1, i)::member AS source,
                (1, i + 1)::member AS target FROM generate_series(1, 3) i)");
  compute(db(), "'links', result => 'r', id_column => 'id'");
  for (const std::string call :
       {"apsp2_path('r', (1, 1), (1, 4))", "apsp2_itinerary('r', ARRAY[(1, 1), (1, 4)])"}) {
    EXPECT_EQ(db().expect_refusal("42804", "SELECT * FROM " + call).hint,
              "Cast the arguments to member.");
  }
  EXPECT_EQ(db().expect_refusal("42703", "SELECT apsp2_edge_load('r', 'VALUES (1, 3)')").message,
            "the demand query has too few columns");
  EXPECT_EQ(db().expect_refusal("22023",
                                "SELECT apsp2_point_matrix('r', 'VALUES (7, 1, 0.5),"
                                " (7, 2, 0.5)', 'VALUES (8, 3, 0)')")
                .message,
            "the point 7 in row 2 of the origins query is in two places");
}

// What passes a vertex has come in by an edge, and so has what ends there.
TEST_F(Planning, LoadsAddUpToBetweenness) {
  db().run(kStreets, {"12"});
  compute(db(),
          "'SELECT id, source, target, floor(cost / 3) AS cost, floor(reverse_cost / 3) AS back"
          " FROM streets', result => 'r', cost_column => 'cost', reverse_cost_column => 'back'");
  expect_alike(
      "SELECT target, round(sum(load)::numeric, 5) FROM apsp2_edge_load('r', id_type => 0) GROUP "
      "BY 1",
      "SELECT vertex, round(betweenness::numeric + (SELECT count(*) - 1 FROM r WHERE target ="
      " vertex), 5) FROM apsp2_betweenness('r', 0)");
}

TEST_F(Planning, AQueryAmongTheArgumentsHasTheCallersRightsAndOnlyReads) {
  create_streets(3);
  create_role("visitor");
  db().run("GRANT SELECT ON r TO visitor");
  for (const char* call :
       {"itinerary('r', ARRAY[1, 2], restrictions => $1)", "matrix('r', ARRAY[1], ARRAY[2], $1)",
        "point_matrix('r', $1, $1)", "edge_load('r', $1)"}) {
    const std::string query = joined("SELECT * FROM apsp2_", call);
    connect("visitor").expect_error(
        "42501", query,
        {"SELECT id, id AS edge, source, target, cost, 1 AS amount, 1 AS fraction" +
         std::string(call[0] == 'i' ? ", ARRAY[id] AS path" : "") + " FROM streets"});
    db().expect_refusal("25006", query, {"DELETE FROM streets RETURNING *"});
  }
}

// Each would take minutes.
TEST_F(Planning, InterruptionEndsEachOfThem) {
  create_streets(150, ", method => 'search'");
  db().run("SET statement_timeout = 250; SET apsp2.threads = 2");
  const std::string all = "ARRAY(SELECT generate_series(1, 22500))";
  const std::string points = "'SELECT id, id AS edge, 0.5 FROM streets'";
  for (const std::string& call :
       {std::string("itinerary('r', ARRAY[1, 22500], 1000000)"),
        std::string("itinerary('r', array_fill(1, '{1}') || ARRAY(SELECT i * 7919 % 22500 + 1 FROM "
                    "generate_series(1, 22500) i), restrictions => 'VALUES (ARRAY[2], 1)')"),
        joined("matrix('r', ", all, ", ", all, ")"),
        joined("service_areas('r', ", all, ", nearest => 22500)"),
        joined("point_matrix('r', ", points, ", ", points, ")"), std::string("edge_load('r')")}) {
    const std::int64_t before = processor_milliseconds(db());
    db().expect_error("57014", "SELECT count(*) FROM apsp2_" + call);
    EXPECT_LT(processor_milliseconds(db()) - before, 2000) << call;
    EXPECT_EQ(process_status(db(), "Threads"), 1);
  }
}

}  // namespace
}  // namespace apsp2::test
