// The scan must behave as the view that it stands for, and say what it does.
#include "scan_plans.h"
#include "support/background.h"
#include "support/database.h"
#include "support/process.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Scan : public DatabaseTest {
 protected:
  void compute_path(int vertices, const std::string& arguments = "") {
    create_path(db(), "edges", vertices);
    compute(db(), "'edges', result => 'd', method => 'exact'" + arguments);
  }

  // Of the plan's top node.
  double figure(const std::string& query, const std::string& expression) {
    const std::string plan =
        db().value("EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, FORMAT JSON) " + query);
    return db().number(
        "SELECT " + expression + " FROM jsonb_to_record($1::jsonb->0->'Plan') AS p" +
            R"(("Plan Rows" float8, "Actual Rows" float8, "Shared Hit Blocks" int, "Shared Read Blocks" int))",
        {plan});
  }
  double pages_read(const std::string& query) {
    return figure(query, R"("Shared Hit Blocks" + "Shared Read Blocks")");
  }

  void expect_scan_from_the_start(const std::string& result) {
    for (const char* query : {"SELECT count(*) FROM ", "SELECT min(source) FROM ", "TABLE "}) {
      Connection fresh = connect();
      const std::string first = plan_of(fresh, query + result, "VERBOSE");
      EXPECT_THAT(first, HasSubstr(kScan)) << query << result;
      EXPECT_EQ(plan_of(fresh, query + result, "VERBOSE"), first);
    }
  }
};

TEST_F(Scan, AConnectionsFirstQueryGetsIt) {
  compute_path(300);
  expect_scan_from_the_start("d");
}

TEST_F(Scan, ResultsFromADumpOfTheFirstReleaseGetIt) {
  db().run("DROP EXTENSION apsp2");
  const Outcome restored =
      run_program({"psql", "-X", "-v", "ON_ERROR_STOP=1", "-d", address().conninfo(), "-f",
                   joined(APSP2_SOURCE_DIR, "/tests/integration/dumps/1.0.0.sql")});
  ASSERT_EQ(restored.exit_code, 0) << restored.err;
  const Strings views = db().column(
      "SELECT result FROM apsp2_results JOIN pg_class c ON c.oid = result WHERE relkind = 'v'");
  ASSERT_GT(views.size(), 2U);
  for (const std::string& view : views) {
    expect_scan_from_the_start(view);
    EXPECT_EQ(
        db().rows("SELECT count(*), sum(distance) FROM " + view),
        db().rows(joined("SELECT count(*), sum(apsp2_distance($1, source, target)) FROM ", view),
                  {view}));
  }
}

TEST_F(Scan, ExplainShowsWhatIsPushedDown) {
  compute_path(300);
  EXPECT_EQ(plan_of(db(),
                    "SELECT * FROM d WHERE source > 5 AND distance % 2 = 0 ORDER BY source DESC, "
                    "target LIMIT 3"),
            "Limit\n"
            "  ->  Custom Scan (apsp2)\n"
            "        Filter: ((distance % 2) = 0)\n"
            "        Pushed Cond: (source > 5)\n"
            "        Pushed Order: source DESC, target\n");
  EXPECT_THAT(
      plan_of(db(),
              "SELECT source, min(distance) FROM d WHERE target IN (SELECT target FROM edges) "
              "GROUP BY 1"),
      testing::ContainsRegex(
          "Pushed Join: target\n *Pushed Aggregates: min\\(.*distance\\)\n *Pushed Group: source"));
}

TEST_F(Scan, ReadsLittleOfWhatCannotMatch) {
  create_tangle(db(), "edges", 6000);
  db().run("INSERT INTO edges SELECT i, i + 1 FROM generate_series(6000, 6040) i");
  compute(db(), "'edges', result => 'd', method => 'exact'");
  db().run("SET max_parallel_workers_per_gather = 0");
  const double all = pages_read("SELECT sum(distance) FROM d");
  for (const char* query :
       {"SELECT count(*) FROM d", "SELECT min(source), max(target) FROM d",
        "SELECT sum(distance) FROM d WHERE distance > 45",
        "SELECT distance FROM d ORDER BY distance DESC LIMIT 1",
        "SELECT * FROM d WHERE (source, target) > (3000, 6030) ORDER BY source, target LIMIT 20"}) {
    EXPECT_LT(pages_read(query), all / 4) << query;
  }
}

TEST_F(Scan, EstimatesAreWithinAFactorOfThree) {
  create_tangle(db(), "edges", 700);
  db().run(
      "INSERT INTO edges SELECT i, i + 1 FROM generate_series(1000, 1400, 2) i;"
      "CREATE TABLE pairs AS SELECT i::bigint AS a, (i * 7 % 700 + 1)::numeric AS b FROM "
      "generate_series(1, 700) i; ANALYZE pairs");
  for (const char* arguments :
       {"", ", max_distance => 2", ", max_distance => 6", ", directed => true",
        ", sources => 'SELECT generate_series(1, 200)'"}) {
    compute(db(), joined("'edges', result => 'd'", arguments));
    for (const char* rest :
         {"", "WHERE source = 7", "WHERE target IN (7, 8, 9)", "WHERE distance = 1",
          "WHERE distance >= 2", "WHERE source < target", "WHERE source = target",
          "JOIN pairs ON target = a", "JOIN pairs ON target = b"}) {
      const double ratio =
          figure(joined("SELECT * FROM d ", rest), R"("Plan Rows" / "Actual Rows")");
      EXPECT_THAT(ratio, testing::AllOf(testing::Gt(1 / 3.0), testing::Lt(3)))
          << arguments << ' ' << rest;
    }
  }
}

TEST_F(Scan, AJoinLooksEachPairUpWithNoCacheBetween) {
  compute_path(1500);
  db().run(
      "CREATE TABLE pairs AS SELECT i % 1499 AS source, i % 1493 AS target"
      " FROM generate_series(1, 100000) i; ANALYZE pairs; SET work_mem = '64MB'");
  const std::string plan = plan_of(db(), "SELECT * FROM pairs JOIN d USING (source, target)");
  EXPECT_THAT(plan, testing::AllOf(HasSubstr("Nested Loop"), Not(HasSubstr("Memoize"))));
}

TEST_F(Scan, ACursorCanGoBack) {
  compute_path(300);
  db().run(
      "BEGIN; DECLARE c SCROLL CURSOR WITH HOLD FOR SELECT * FROM d WHERE source > 298 ORDER BY "
      "source, target; MOVE 301 c");
  EXPECT_EQ(db().rows("FETCH PRIOR c"), (Rows{{"299", "300", "1"}}));
  db().run("COMMIT");
  EXPECT_EQ(db().rows("FETCH LAST c"), (Rows{{"300", "300", "0"}}));
}

TEST_F(Scan, AnAggregateWithNoShortWayCanBeCancelled) {
  create_tangle(db(), "edges", 30000);
  compute(db(), "'edges', result => 'd', method => 'oracle', landmarks => 4");
  EXPECT_EQ(db().integer("SELECT count(*) FROM d"), 30000 * 30000);
  db().run("SET statement_timeout = 200");
  db().expect_error("57014", "SELECT avg(distance) FROM d");
  db().expect_error("57014", "SELECT * FROM d ORDER BY distance DESC LIMIT 1");
}

// With a table, a row that changes meanwhile is checked again against the row that it had joined.
TEST_F(Scan, AnUpdateChecksAChangedRowAgainstTheSamePair) {
  compute_path(300);
  db().run(
      "CREATE TABLE trips AS SELECT i AS id, 1 AS a, 10 * i AS b, 0 AS hops FROM "
      "generate_series(1, 3) i");
  const std::string update =
      "UPDATE trips SET hops = hops + distance FROM d WHERE (source, target) = (a, b)";
  EXPECT_THAT(plan_of(db(), update), HasSubstr(kScan));
  Connection other = connect();
  other.run("BEGIN; UPDATE trips SET hops = 100 WHERE id = 1; UPDATE trips SET b = 5 WHERE id = 2");
  Connection updater = connect();
  Background waiting(updater, update);
  ASSERT_TRUE(waiting.blocks(db()));
  other.run("COMMIT");
  EXPECT_EQ(waiting.wait(), Background::kSuccess);
  EXPECT_EQ(db().column("SELECT hops FROM trips ORDER BY id"), (Strings{"109", "0", "29"}));
  EXPECT_EQ(db().rows("DELETE FROM trips USING d WHERE (source, target) = (a, b) AND distance < 5 "
                      "RETURNING target, distance"),
            (Rows{{"5", "4"}}));
}

TEST_F(Scan, ARedefinedViewMeansWhatItSays) {
  compute_path(10, ", max_distance => 2");
  const std::string lookup =
      "apsp2_lookup('d_apsp2_blocks', (SELECT key FROM d_apsp2_run), a.position, b.position)";
  const auto define = [&](const std::string& columns, const std::string& condition,
                          const char* options = "") {
    db().run(joined("CREATE OR REPLACE VIEW d (source, target, distance) ", options, " AS SELECT ",
                    columns, " FROM d_apsp2_vertices a, d_apsp2_vertices b WHERE ", condition));
    return db().rows("SELECT count(*), count(distance), sum(distance), max(source) FROM d")[0];
  };
  const std::string has_row = lookup + " IS NOT NULL";
  EXPECT_EQ(define("a.id, b.id, " + lookup, "true"), (Strings{"100", "44", "50", "10"}));
  EXPECT_EQ(define("a.id, b.id, " + lookup, has_row + " AND a.component <> b.component"),
            (Strings{"0", "0", "NULL", "NULL"}));
  EXPECT_EQ(define("b.id, a.id, 2 * " + lookup, has_row + " AND b.id < 3"),
            (Strings{"7", "7", "14", "2"}));
  EXPECT_EQ(define("a.id, b.id, " + lookup, has_row + " AND a.id <> 10", "WITH (security_barrier)"),
            (Strings{"41", "41", "47", "9"}));
  EXPECT_THAT(plan_of(db(), "TABLE d"), HasSubstr(kScan));

  for (const char* key :
       {"(SELECT key # 1 FROM d_apsp2_run)", "(SELECT key FROM d_apsp2_run WHERE false)",
        "(SELECT seed FROM d_apsp2_run)"}) {
    db().expect_error(
        "XX001", joined("SELECT apsp2_lookup('d_apsp2_blocks', ", key, ", a.position, b.position)",
                        " FROM d_apsp2_vertices a, d_apsp2_vertices b WHERE ", has_row));
  }
}

TEST_F(Scan, TheRightsToEachTableStillCount) {
  compute_path(10);
  create_role("scan_reader");
  db().run("ALTER VIEW d SET (security_invoker); GRANT SELECT ON d TO scan_reader");
  Connection reader = connect("scan_reader");
  const std::string query = "SELECT sum(distance) FROM d";
  reader.expect_error("42501", "SELECT count(*) FROM d");
  db().run("GRANT SELECT ON d_apsp2_vertices TO scan_reader");
  reader.expect_error("42501", query);
  db().run("GRANT SELECT ON d_apsp2_run TO scan_reader");
  EXPECT_EQ(reader.integer(query), 330);
  EXPECT_THAT(plan_of(reader, query), HasSubstr(kScan));

  db().run(
      "ALTER TABLE d_apsp2_vertices ENABLE ROW LEVEL SECURITY; CREATE POLICY few ON "
      "d_apsp2_vertices USING (id < 4)");
  EXPECT_EQ(reader.integer(query), 8);
  EXPECT_THAT(plan_of(reader, query), Not(HasSubstr(kScan)));
  db().run(
      "ALTER TABLE d_apsp2_vertices DISABLE ROW LEVEL SECURITY; ALTER TABLE d_apsp2_run ENABLE ROW "
      "LEVEL SECURITY");
  reader.expect_error("XX001", query);
}

TEST_F(Scan, NeedsTheRightToEachFunctionThatItStandsFor) {
  create_path(db(), "edges", 300);
  compute(db(), "'edges', result => 'd'");
  compute(db(), "'edges', result => 'near', max_distance => 1");
  compute(db(), "'SELECT *, 2 AS c FROM edges', result => 'costs', cost_column => 'c'");
  create_role("scan_caller");
  db().run("GRANT SELECT ON d, near, costs, edges TO scan_caller");
  Connection caller = connect("scan_caller");
  for (const Strings& need :
       Rows{{"apsp2_lookup", "SELECT distance FROM d WHERE source = 1 AND target = 2"},
            {"apsp2_lookup", "SELECT sum(distance) FROM d"},
            {"apsp2_lookup", "SELECT source FROM d ORDER BY distance LIMIT 1"},
            {"apsp2_lookup_cost", "SELECT count(*) FROM costs WHERE distance < 3"},
            {"apsp2_is_near", "SELECT count(*) FROM near"},
            {"int4eq", "SELECT count(*) FROM d"},
            {"int4lt", "SELECT count(*) FROM d WHERE source < target"},
            {"int4ge", "SELECT count(*) FROM d WHERE source >= ANY ('{7, 9}')"},
            {"float8(integer)", "SELECT count(*) FROM d WHERE distance < 2.5::float8"},
            {"int48eq, int84eq",
             "SELECT count(*) FROM d WHERE source IN (SELECT target::bigint FROM edges)"}}) {
    SCOPED_TRACE(need[0]);
    EXPECT_THAT(plan_of(caller, need[1]), HasSubstr(kScan));
    caller.run("DEALLOCATE ALL; PREPARE planned AS " + need[1] + "; EXECUTE planned");
    db().run("REVOKE EXECUTE ON FUNCTION " + need[0] + " FROM PUBLIC");
    caller.expect_error("42501", need[1]);
    caller.expect_error("42501", "EXECUTE planned");
    db().run("GRANT EXECUTE ON FUNCTION " + need[0] + " TO PUBLIC");
  }
  // The view as written looks no distance up for this.
  db().run("REVOKE EXECUTE ON FUNCTION apsp2_lookup FROM PUBLIC");
  EXPECT_EQ(caller.integer("SELECT count(*) FROM d"), 300 * 300);
}

TEST_F(Scan, AVolatileSubqueryRunsForEachRow) {
  compute_path(20);
  db().run("CREATE SEQUENCE runs");
  const std::string plain = "(SELECT nextval('runs') WHERE source > 0)";
  const std::string nested = "(SELECT (SELECT nextval('runs') WHERE source > 0))";
  const std::string in_union =
      "(SELECT max(n) FROM (SELECT nextval('runs') WHERE source > 0 UNION ALL SELECT 0) u(n))";
  for (const std::string& drawn : {plain, nested, in_union}) {
    for (const std::string& query :
         {joined("SELECT ", drawn, " % 2, count(*) FROM d GROUP BY 1"),
          joined("SELECT DISTINCT ", drawn, " % 2 FROM d"),
          joined("SELECT count(*) FROM d WHERE ", drawn, " % 2 = 0"),
          joined("SELECT * FROM d WHERE ", drawn, " % 2 = 0 OR distance < 0")}) {
      db().run("ALTER SEQUENCE runs RESTART; " + query);
      EXPECT_EQ(db().integer("SELECT last_value FROM runs"), 20 * 20) << query;
    }
  }
  EXPECT_THAT(plan_of(db(),
                      "SELECT count(*) FROM d WHERE source = (SELECT nextval('runs'))"
                      " AND target NOT IN (SELECT target FROM edges)"),
              testing::AllOf(HasSubstr("Pushed Aggregates"), Not(HasSubstr("Filter"))));
}

TEST_F(Scan, TriesNoFilterOnARowThatWhereLeavesOut) {
  compute_path(4);
  const std::string query =
      "SELECT count(*) FILTER (WHERE 1.0 / distance > 0.4) FROM d WHERE distance * 2 > 0";
  EXPECT_THAT(plan_of(db(), query), HasSubstr("Pushed Aggregates"));
  EXPECT_EQ(db().integer(query), 10);
}

TEST_F(Scan, RefusesASumThatOverflows) {
  compute(db(),
          "'SELECT 1 source, i target, 1e307::float8 c FROM generate_series(2, 8) i', "
          "result => 'd', cost_column => 'c'");
  db().expect_error("22003", "SELECT sum(distance) FROM d");
  db().expect_error("22003", "SELECT avg(distance) FROM d");
  EXPECT_EQ(db().number("SELECT max(distance) FROM d"), 2e307);
}

// 49 trillion joined rows, each of about 200,000 hops. Either target's sum alone fits a bigint.
TEST_F(Scan, RefusesATotalOfJoinedHopsThatOverflows) {
  compute_path(200001, ", sources => 'VALUES (1)'");
  db().run("SET jit = off; SET max_parallel_workers_per_gather = 0");
  for (const char* total : {"sum(distance)", "avg(distance) FILTER (WHERE target > 0)"}) {
    const std::string query =
        joined("SELECT ", total,
               " FROM d JOIN (SELECT 1 + 0 * generate_series(1, 7000000)) s(a) ON a = source"
               " JOIN (SELECT 200000 + generate_series(1, 7000000) % 2) t(b) ON b = target");
    ASSERT_THAT(plan_of(db(), query), HasSubstr("Pushed Join: source, target"));
    db().expect_refusal("22003", query);
  }
}

}  // namespace
}  // namespace apsp2::test
