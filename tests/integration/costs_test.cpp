// Results with direction or costs, through SQL: against pgRouting, and in all that a result can do.
#include "support/database.h"
#include "support/features.h"
#include "support/process.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

const std::string kRoads =
    "cost_column => 'cost', reverse_cost_column => 'reverse_cost', id_column => 'id'";
const Strings kKinds = {kRoads, kRoads + ", directed => false", "directed => true"};

class Costs : public DatabaseTest {
 protected:
  // Quarters add up exactly in any order. There are ties, zeros, closed ways, loops and repeats.
  static void create_ways(Connection& connection, int vertices) {
    connection.run(
        "CREATE TABLE ways AS SELECT i AS id, abs(hashint4(i)) % n + 1 AS source,"
        " abs(hashint4(-i)) % n + 1 AS target, abs(hashint4(i + 7)) % 9 / 4.0::float8 AS cost,"
        " abs(hashint4(-i - 7)) % 9 / 4.0::float8 - 1 AS reverse_cost"
        " FROM (VALUES (" +
        std::to_string(vertices) + ")) size (n), generate_series(1, 2 * n) i");
  }

  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(DatabaseTest::SetUp());
    create_ways(db(), 200);
  }

  void expect_same_rows(const std::string& left, const std::string& right) {
    EXPECT_THAT(db().rows(joined("((", left, ") EXCEPT ALL (", right, ")) UNION ALL ((", right,
                                 ") EXCEPT ALL (", left, ")) LIMIT 5")),
                IsEmpty())
        << left << " against " << right;
    EXPECT_THAT(db().rows(joined("SELECT FROM (", left, ") found LIMIT 1")), testing::SizeIs(1))
        << left;
  }
};

TEST_F(Costs, AgreeWithPgRouting) {
  SKIP_WITHOUT_EXTENSION(db(), "pgrouting");
  db().run("CREATE EXTENSION pgrouting CASCADE");
  for (const std::string directed : {"true", "false"}) {
    SCOPED_TRACE(directed);
    compute(db(), joined("'ways', result => 'r', ", kRoads, ", directed => ", directed));
    const std::string ids = "ARRAY(SELECT generate_series(1, 200))";
    const std::string tail = ", directed => " + directed + ')';
    expect_same_rows("SELECT * FROM r WHERE source <> target",
                     joined("SELECT * FROM pgr_dijkstraCostMatrix('TABLE ways', ", ids, tail));
    expect_same_rows("SELECT * FROM r WHERE source <> target",
                     "SELECT * FROM pgr_johnson('TABLE ways'" + tail);
    expect_same_rows(
        "SELECT a, r.* FROM (SELECT source FROM ways WHERE id < 9) s (a), apsp2_reach('r', a, 2.5) "
        "r",
        "SELECT a, node, agg_cost FROM (SELECT source FROM ways WHERE id < 9) s (a),"
        " pgr_drivingDistance('TABLE ways', a, 2.5" +
            tail);
    // Whichever of the tied routes pgRouting takes is one of ours.
    const std::string pairs =
        "(SELECT source, target FROM r WHERE source <> target AND (source + target) % 499 = 200 "
        "LIMIT 20) p";
    const std::string theirs =
        joined("SELECT source, target, array_agg((node, agg_cost) ORDER BY seq)::text FROM ", pairs,
               ", pgr_dijkstra('TABLE ways', source, target", tail, " GROUP BY 1, 2");
    EXPECT_THAT(db().rows(theirs), testing::SizeIs(20));
    EXPECT_THAT(
        db().rows(joined(theirs,
                         " EXCEPT SELECT source, target, array_agg((vertex, total_cost) ORDER BY "
                         "step)::text FROM ",
                         pairs, ", apsp2_route('r', source, target, 10000) GROUP BY 1, 2, route")),
        IsEmpty());
  }
}

TEST_F(Costs, EachStepOfARouteIsARowOfTheTable) {
  compute(db(), "'ways', result => 'r', " + kRoads);
  db().run(R"(
      CREATE TABLE steps AS
      SELECT s.*, distance, lead(vertex) OVER (PARTITION BY source, target, route ORDER BY step) AS next
      FROM r, apsp2_route('r', source, target, 3) s WHERE source < 6)");
  expect_same_rows(
      "SELECT edge, vertex, next, cost FROM steps WHERE next IS NOT NULL GROUP BY 1, 2, 3, 4",
      "SELECT * FROM (SELECT id, source, target, cost FROM ways UNION SELECT id, target, source, "
      "reverse_cost FROM ways) a"
      " WHERE (id, source, target) IN (SELECT edge, vertex, next FROM steps)");
  EXPECT_EQ(
      db().value(
          "SELECT bool_and(total_cost = distance AND edge IS NULL) FROM steps WHERE next IS NULL"),
      "t");
}

TEST_F(Costs, EveryFunctionAgreesWithTheRowsInEitherStorage) {
  for (const std::string& kind :
       {kKinds[0], kKinds[1], kKinds[2], std::string("method => 'exact'")}) {
    SCOPED_TRACE(kind);
    db().run("DROP TABLE IF EXISTS stored; DROP VIEW IF EXISTS packed");
    compute(db(), "'ways', result => 'stored', storage => 'rows', " + kind);
    compute(db(), "'ways', result => 'packed', " + kind);
    expect_same_rows("TABLE packed", "TABLE stored");
    expect_same_rows("SELECT * FROM packed WHERE target = 9",
                     "SELECT * FROM stored WHERE target = 9");
    for (const std::string result : {"'packed'", "'stored'"}) {
      expect_same_rows(
          joined(
              "SELECT a, b, c FROM generate_series(0, 9) a, generate_series(0, 201) b, apsp2_cost(",
              result, ", a, b) c WHERE c IS NOT NULL"),
          "SELECT * FROM stored WHERE source <= 9");
      expect_same_rows(joined("SELECT * FROM apsp2_histogram(", result, ", 1.5)"),
                       "SELECT floor(distance / 1.5) * 1.5, count(*) FROM stored GROUP BY 1");
      expect_same_rows(
          joined("SELECT vertex, reachable FROM apsp2_centrality(", result, ", NULL::int)"),
          "SELECT source, count(*) - 1 FROM stored GROUP BY 1");
      expect_same_rows(
          joined("SELECT * FROM apsp2_nearest(", result,
                 ", 'SELECT target FROM ways WHERE id < 9', NULL::int) WHERE vertex <> nearest"),
          "SELECT DISTINCT ON (source) * FROM stored WHERE target IN (SELECT target FROM ways "
          "WHERE id < 9)"
          " AND source NOT IN (SELECT target FROM ways WHERE id < 9) ORDER BY source, distance, "
          "target");
      EXPECT_EQ(db().rows(joined("SELECT exact_share, violations FROM apsp2_verify(", result, ")")),
                (Rows{{"1", "0"}}));
    }
  }
  db().run("DROP TABLE stored");
  compute(db(), "'ways', result => 'stored', storage => 'rows', " + kRoads);
  EXPECT_THAT(db().column("EXPLAIN SELECT * FROM stored WHERE target = 9"),
              testing::Contains(HasSubstr("Index")));
  db().run("UPDATE stored SET distance = distance + 1 WHERE source <> target");
  EXPECT_GT(db().integer("SELECT violations FROM apsp2_verify('stored')"), 0);
}

TEST_F(Costs, SourcesVerticesLimitsAndOtherIdsGiveTheSameRows) {
  for (const std::string& kind : kKinds) {
    SCOPED_TRACE(kind);
    compute(db(), "'ways', result => 'whole', " + kind);
    compute(db(),
            "'ways', result => 'part', sources => 'VALUES (3), (77), (999)', vertices => 'VALUES "
            "(888)', max_cost => 3, " +
                kind);
    expect_same_rows(
        "TABLE part",
        "SELECT * FROM whole WHERE source IN (3, 77) AND distance <= 3 UNION VALUES (999, 999, 0)");
    compute(db(), "$1, result => 'named', " + kind,
            {"SELECT id, md5(source::text)::uuid AS source, md5(target::text)::uuid AS target, "
             "cost::numeric, reverse_cost::real FROM ways ORDER BY id DESC"});
    expect_same_rows(
        "TABLE named",
        "SELECT md5(source::text)::uuid, md5(target::text)::uuid, distance FROM whole");
  }
}

TEST_F(Costs, RowOrderAndThreadsChangeNoBit) {
  db().run("UPDATE ways SET cost = 10 ^ (id % 22 - 9) / 3, reverse_cost = sqrt(id)");
  compute(db(), "'SELECT * FROM ways ORDER BY id', result => 'first', " + kRoads);
  db().run("SET apsp2.threads = 3");
  compute(db(), "'SELECT * FROM ways ORDER BY hashint4(id)', result => 'second', " + kRoads);
  expect_same_rows("TABLE first", "TABLE second");
}

TEST_F(Costs, SurviveADumpAnEmptyingAndARefresh) {
  create_role("reader");
  compute(db(), "'ways', result => 'r', max_cost => 4.25, " + kRoads);
  db().run("GRANT SELECT ON r TO reader");
  const auto answers = [](Connection connection) {
    return std::pair(pairs_of(connection, "r"),
                     connection.rows("SELECT s.* FROM r, apsp2_route('r', source, target) s WHERE "
                                     "source = 1 ORDER BY target, step"));
  };
  const auto before = answers(connect());
  ASSERT_THAT(before.second, testing::Not(IsEmpty()));
  const Address copy = create_database();
  output_of({"psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1", copy.conninfo()},
            output_of({"pg_dump", address().database}));
  EXPECT_EQ(answers(Connection({.database = copy.database, .role = "reader"})), before);
  db().run("TRUNCATE r_apsp2_run, r_apsp2_vertices, r_apsp2_blocks");
  db().expect_refusal("55000", "SELECT count(*) FROM r");
  db().run("SELECT apsp2_refresh('r')");
  EXPECT_EQ(answers(connect("reader")), before);
}

TEST_F(Costs, WhatWouldNotFitIsRefusedWithWhatWould) {
  db().run("DROP TABLE ways");
  create_ways(db(), 4000);
  const std::string arguments = "'ways', result => 'r', method => 'labels', " + kRoads;
  const std::int64_t estimate =
      db().integer("SELECT disk_bytes FROM apsp2_estimate(" + arguments + ")");
  compute(db(), arguments);
  const std::int64_t size = db().integer("SELECT size_bytes FROM apsp2_results");
  EXPECT_THAT(estimate, testing::AllOf(testing::Ge(size), testing::Le(3 * size)));

  db().run("SET apsp2.max_result_size = " + std::to_string(size * 3 / 4 / 1024));
  const ServerMessage error =
      db().expect_refusal("53400", "SELECT apsp2_compute(" + arguments + ")");
  EXPECT_THAT(error.detail, HasSubstr("labels needs about"));
  const size_t advice = error.hint.find("max_cost => ");
  ASSERT_NE(advice, std::string::npos) << error;
  compute(db(),
          arguments + ", " + error.hint.substr(advice, error.hint.find(' ', advice + 12) - advice));
}

TEST_F(Costs, LongWorkCanBeCancelled) {
  db().run("DROP TABLE ways");
  create_ways(db(), 100000);
  compute(db(), "'ways', result => 'r', max_cost => 0, " + kRoads);
  db().run("SET statement_timeout = 400");
  db().expect_error("57014", "SELECT count(*) FROM apsp2_betweenness('r')");
  db().expect_error("57014", "SELECT apsp2_compute('ways', result => 'r', " + kRoads + ")");
  db().run("RESET statement_timeout");
  EXPECT_EQ(db().value("SELECT max_cost FROM apsp2_arguments('r')"), "0");
}

TEST_F(Costs, ARevokeOnTheFirstOverloadClosesBoth) {
  create_role("visitor");
  const std::string call =
      "SELECT apsp2_compute('VALUES (1, 2)', result => 'pg_temp.r', directed => true)";
  connect("visitor").run(call);
  db().run(
      "REVOKE EXECUTE ON FUNCTION apsp2_compute(text, text, text, text, text, text, text, text,"
      " integer, bigint, integer, integer, integer) FROM PUBLIC");
  connect("visitor").expect_error("42501", call);
}

TEST_F(Costs, NoWayOfPassingTheEdgesIsAmbiguous) {
  EXPECT_EQ(compute(db(), "'ways'::name"), "ways_distances");
  for (const std::string edges : {"$1", "$1::text", "$1::varchar", "$1::char(4)", "edges => $1"}) {
    for (const char* more : {"", ", directed => true", ", seed => 1"}) {
      EXPECT_EQ(compute(db(), edges + more, {"ways"}), "ways_distances");
    }
  }
}

}  // namespace
}  // namespace apsp2::test
