// Starting and stopping to follow, who may do it, and the queries that see the changes.
#include "support/following.h"

namespace apsp2::test {
namespace {

using testing::HasSubstr;
using Follow = FollowingTest;

constexpr const char* kEdgeTriggers =
    "SELECT count(*) FROM pg_trigger WHERE tgfoid = 'apsp2_capture'::regproc";

TEST_F(Follow, ClosingABridgeAndRollingBackIsAWhatIf) {
  db().run("INSERT INTO edges VALUES (1, 99)");
  EXPECT_EQ(distance(db(), 6, 99), "6");
  db().run("BEGIN; DELETE FROM edges WHERE source = 3");
  EXPECT_EQ(distance(db(), 6, 99), "NULL");
  EXPECT_EQ(state(db(), "pending"), "2");
  db().run("ROLLBACK");
  EXPECT_EQ(distance(db(), 6, 99), "6");
  EXPECT_EQ(db().rows("TABLE apsp2_following"), (Rows{{"hops", "public.edges", "1", "NULL"}}));
}

TEST_F(Follow, ARefreshFoldsInWhatIsPendingAndNothingElse) {
  const auto refresh = [&] {
    db().run("SELECT apsp2_refresh('hops')");
    return db().rows("SELECT vertex_count, computed_at FROM apsp2_results")[0];
  };
  const Strings first = refresh();
  db().run("UPDATE edges SET source = source");
  EXPECT_EQ(refresh(), first);
  db().run("INSERT INTO edges VALUES (6, 7)");
  EXPECT_EQ(refresh()[0], "7");
  EXPECT_EQ(state(db(), "pending"), "0");
  EXPECT_TRUE(is_right(db()));
}

TEST_F(Follow, UnfollowingLeavesACurrentSnapshot) {
  db().run("INSERT INTO edges VALUES (1, 6); SELECT apsp2_unfollow('hops'); DELETE FROM edges");
  EXPECT_EQ(distance(db(), 1, 6), "1");
  EXPECT_EQ(db().value(kEdgeTriggers), "0");
  EXPECT_EQ(db().value("SELECT to_regclass('hops_apsp2_changes')"), "NULL");
  EXPECT_TRUE(db().rows("TABLE apsp2_following").empty());
}

TEST_F(Follow, ResultsShareATriggerWhichGoesWithTheLast) {
  db().run("SELECT apsp2_follow(apsp2_compute('edges', directed => true, result => 'one_way'))");
  db().run("SELECT apsp2_follow(apsp2_compute('edges', max_distance => 2, result => 'near'))");
  db().run("INSERT INTO edges VALUES (6, 1)");
  EXPECT_EQ(db().value("SELECT count(last_error) || ' ' || sum(pending) FROM apsp2_following"),
            "0 3");
  EXPECT_TRUE(is_current(db(), "one_way", "SELECT *, 1, NULL FROM edges"));
  db().run("SELECT apsp2_drop('near'); DROP VIEW one_way; INSERT INTO edges VALUES (2, 5)");
  EXPECT_TRUE(is_right(db()));
  EXPECT_EQ(db().value(kEdgeTriggers), "1");
  db().run("DROP VIEW hops");
  EXPECT_EQ(db().value(kEdgeTriggers), "0");
  EXPECT_EQ(relations(db()), Strings{"edges"});
}

TEST_F(Follow, ComputingItAgainKeepsItFollowing) {
  db().run("CREATE TABLE other (source text, target text)");
  compute(db(), "'other', result => 'hops'");
  EXPECT_EQ(db().value("SELECT count(*) FROM hops"), "0");
  db().run("INSERT INTO other VALUES ('a', 'b'), ('b', 'c'); INSERT INTO edges VALUES (7, 8)");
  EXPECT_EQ(pairs_of(db(), "hops"), "a-b:1 a-c:2 b-c:1");
  EXPECT_EQ(db().value(kEdgeTriggers), "1");
  db().expect_refusal("0A000",
                      "SELECT apsp2_compute('other', result => 'hops', method => 'oracle')");
}

TEST_F(Follow, RefusesWhatItCouldNotKeepRight) {
  db().run(R"(
      CREATE UNLOGGED TABLE quick AS TABLE edges;
      CREATE TEMP TABLE brief AS TABLE edges;
      CREATE MATERIALIZED VIEW kept AS TABLE edges;
      CREATE TABLE parent AS TABLE edges; CREATE TABLE child () INHERITS (parent);
      CREATE TABLE guarded AS TABLE edges;
      ALTER TABLE guarded ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
      CREATE TABLE parted (LIKE edges) PARTITION BY LIST (source);
      CREATE UNLOGGED TABLE part PARTITION OF parted DEFAULT;
      CREATE EXTENSION file_fdw; CREATE SERVER files FOREIGN DATA WRAPPER file_fdw;
      CREATE FOREIGN TABLE far (source int, target int) SERVER files OPTIONS (filename '/dev/null'))");
  const Rows cases = {
      {"'quick'", "unlogged"},
      {"'parted'", "unlogged"},
      {"'brief'", "temporary"},
      {"'kept'", "not a table"},
      {"'far'", "foreign"},
      {"'parent'", "inherit"},
      {"'guarded'", "row-level security"},
      {"'VALUES (1, 2)'", "no table"},
      {"'SELECT a.* FROM edges a JOIN edges b USING (source)'", "join"},
      {"'TABLE edges UNION TABLE edges'", "UNION"},
      {"'SELECT DISTINCT * FROM edges'", "groups"},
      {"'TABLE edges LIMIT 2'", "LIMIT"},
      {"'SELECT source, generate_series(1, 2) FROM edges'", "several rows"},
      {"'SELECT * FROM edges WHERE source IN (SELECT source FROM kept)'", "subquery"},
      {"'SELECT * FROM edges WHERE now() IS NOT NULL'", "not immutable"},
      {"$$SELECT * FROM edges WHERE DATE '01/02/2020' + source < '2020-01-09'$$", "into a view"},
      {"'SELECT * FROM edges e WHERE e IS NOT NULL'", "whole row"},
      {"'edges', method => 'oracle'", "approximate"},
      {"'edges', method => 'paper'", "approximate"},
      {"'edges', storage => 'rows'", "rows"},
      {"'edges', sources => 'VALUES (1)'", "sources"},
      {"'edges', vertices => 'VALUES (1)'", "vertices"},
      {"'edges', shard => 0, shards => 2", "shards"}};
  for (const Strings& given : cases) {
    compute(db(), given[0] + ", result => 'public.refused'");
    EXPECT_THAT(db().expect_refusal("0A000", "SELECT apsp2_follow('refused')").detail,
                HasSubstr(given[1]));
  }
  db().expect_refusal("0A000",
                      "SELECT apsp2_follow(apsp2_compute('edges', result => 'pg_temp.t'))");
  compute(db(), "'edges', result => 'later'");
  db().run("BEGIN ISOLATION LEVEL REPEATABLE READ");
  db().expect_refusal("25000", "SELECT apsp2_follow('later')");
  db().run("ROLLBACK");
}

TEST_F(Follow, TakesAViewWithExpressionsAndAFilter) {
  db().run(R"(
      CREATE TABLE requests (tenant int, a int, b int, status text, seen timestamptz, note text);
      CREATE VIEW accepted AS SELECT *, now() AS unused FROM requests
        WHERE status = 'accepted' AND coalesce(seen, 'epoch') < '2999-01-01';
      CREATE VIEW friends AS
        SELECT tenant * 100 + a AS source, tenant * 100 + b AS target FROM accepted WHERE a <> 0)");
  follow(db(), "'friends'");
  db().run(
      "INSERT INTO requests VALUES (1, 1, 2, 'accepted'), (1, 2, 3, 'asked'), (2, 0, 1, "
      "'accepted')");
  EXPECT_EQ(pairs_of(db(), "hops"), "101-102:1");
  db().run("UPDATE requests SET status = 'accepted'; UPDATE requests SET note = 'x'");
  EXPECT_EQ(pairs_of(db(), "hops"), "101-102:1 101-103:2 102-103:1");
  db().run("SET TimeZone = 'Asia/Tokyo'");
  EXPECT_EQ(state(db(), "pending || coalesce(last_error, '')"), "5");
  db().run("CREATE OR REPLACE VIEW friends AS SELECT a AS source, b AS target FROM accepted");
  EXPECT_TRUE(is_current(db(), "hops", "SELECT a, b, 1, 1 FROM requests"));
}

TEST_F(Follow, ABadRowFailsReadsAndNotTheWrite) {
  db().run("CREATE TABLE roads (id int, source int, target int, km float8, speed float8)");
  follow(db(),
         "'SELECT *, km / speed AS hours FROM roads', cost_column => 'hours', id_column => 'id'");
  db().run("INSERT INTO roads VALUES (1, 1, 2, 10, 5), (7, 2, 3, 'NaN', 5)");
  EXPECT_THAT(db().expect_refusal("22023", "TABLE hops").message,
              HasSubstr("(id 7, from \"2\" to \"3\")"));
  db().run("UPDATE roads SET km = 1, speed = 0 WHERE id = 7");
  EXPECT_THAT([&] { db().run("TABLE hops"); },
              testing::ThrowsMessage<SqlError>(HasSubstr("result public.hops follows")));
  db().run("UPDATE roads SET speed = 4, id = NULL WHERE id = 7");
  db().expect_refusal("22004", "TABLE hops");
  db().run("UPDATE roads SET id = 7 WHERE id IS NULL");
  EXPECT_EQ(pairs_of(db(), "hops"), "1-2:2 1-3:2.25 2-3:0.25");
}

TEST_F(Follow, AWriterNeedsNoRightAndRunsNoneOfTheOwnersCode) {
  for (const char* role : {"keeper", "writer", "reader"}) create_role(role);
  db().run("DROP VIEW hops; GRANT CREATE ON SCHEMA public TO keeper, writer");
  Connection keeper = connect("keeper");
  compute(keeper, "'SELECT 1, 2', result => 'hops'");
  db().run("GRANT SELECT ON edges TO keeper");
  keeper.expect_refusal("42501", "SELECT apsp2_follow(apsp2_compute('edges', result => 'hops'))");
  db().run("ALTER TABLE edges OWNER TO keeper");
  keeper.run(R"(
      CREATE FUNCTION as_keeper(id bigint) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$BEGIN
        IF current_user <> 'keeper' THEN RAISE 'ran as %', current_user; END IF;
        RETURN id;
      END$$)");
  follow(keeper, "'SELECT as_keeper(source) AS source, target FROM edges'");
  keeper.run(R"(
      CREATE INDEX ON hops_apsp2_changes (as_keeper(command));
      CREATE INDEX ON hops_apsp2_vertices (as_keeper(id));
      GRANT INSERT ON edges TO writer; GRANT SELECT ON hops TO reader)");
  Connection writer = connect("writer");
  Connection reader = connect("reader");
  writer.run("INSERT INTO edges VALUES (1, 6)");
  EXPECT_EQ(distance(reader, 1, 6), "1");
  EXPECT_EQ(reader.value("SELECT count(*) FROM apsp2_edges('hops')"), "6");
  EXPECT_TRUE(writer.rows("TABLE apsp2_following").empty());
  writer.expect_refusal("42501", "SELECT apsp2_unfollow('hops')");
  db().run("SELECT apsp2_refresh('hops')");

  // A trigger of the same name on another role's table reaches nothing.
  writer.run("CREATE TABLE forged (source int, target int); CREATE TRIGGER " +
             db().value("SELECT tgname FROM pg_trigger WHERE tgrelid = 'edges'::regclass") +
             " AFTER INSERT ON forged FOR EACH ROW EXECUTE FUNCTION apsp2_capture();"
             " INSERT INTO forged VALUES (1, 4)");
  EXPECT_EQ(distance(reader, 1, 4), "3");

  db().run("ALTER TABLE edges OWNER TO writer; INSERT INTO edges VALUES (1, 4)");
  EXPECT_THAT(reader.expect_refusal("55000", "TABLE hops").detail, HasSubstr("another owner"));
  db().run("ALTER TABLE edges OWNER TO keeper");
  EXPECT_EQ(distance(reader, 1, 4), "1");
}

TEST_F(Follow, EveryKindOfQuerySeesThePendingChanges) {
  db().run(R"(
      INSERT INTO edges VALUES (1, 6), (6, 7); DELETE FROM edges WHERE source = 2;
      CREATE TABLE people AS SELECT generate_series(1, 8) AS id, 0 AS hops;
      SELECT apsp2_compute('edges', result => 'fresh'))");
  for (const std::string query :
       {"SELECT id, distance FROM people LEFT JOIN # ON source = 7 AND target = id ORDER BY 1",
        "SELECT id FROM people JOIN # ON target = id WHERE source = 7 ORDER BY 1 FOR UPDATE",
        "SELECT id FROM people WHERE EXISTS (SELECT FROM # WHERE source = id AND distance = 5)",
        "SELECT source, (SELECT count(*) FROM people WHERE id < distance) FROM # ORDER BY 1, 2",
        "SELECT min(source), max(target), avg(distance) FROM #",
        "SELECT DISTINCT distance FROM # ORDER BY 1",
        "SELECT vertex, closeness, harmonic::real FROM apsp2_centrality('#') ORDER BY 1",
        ("WITH u AS (UPDATE people SET hops = distance FROM # WHERE source = 7 AND target = id"
         " RETURNING id, distance) TABLE u ORDER BY 1")}) {
    const auto answer = [&](const char* result) {
      return db().rows(std::string(query).replace(query.find('#'), 1, result));
    };
    EXPECT_EQ(answer("hops"), answer("fresh")) << query;
  }
  const Strings queries = reading_queries(db(), "hops");
  for (size_t i = 0; i < queries.size(); ++i) {
    // Two describe the last refresh, and one adds its fractions up in another order.
    if (testing::Value(queries[i], testing::ContainsRegex("stages|arguments|centrality"))) continue;
    EXPECT_EQ(db().rows(queries[i]), db().rows(reading_queries(db(), "fresh")[i])) << queries[i];
  }
}

TEST_F(Follow, RoutesArePlannedOnTheChangedEdges) {
  db().run(R"(
      CREATE TABLE roads (id, source, target, cost, back) AS
      VALUES (1, 1, 2, 2.0, 2.0), (2, 2, 3, 1, -1), (3, 1, 3, 9, 9))");
  const std::string arguments =
      "'roads', cost_column => 'cost', reverse_cost_column => 'back', id_column => 'id'";
  follow(db(), arguments);
  db().run(R"(
      INSERT INTO roads VALUES (4, 2, 1, 3, 2.5), (5, 3, 4, 1, 1), (6, 4, 4, 2, 2);
      DELETE FROM roads WHERE id = 3; UPDATE roads SET back = 4 WHERE id = 2)");
  compute(db(), arguments + ", result => 'fresh'");
  for (const std::string call :
       {"itinerary($1, ARRAY[1, 4], routes => 3)",
        "itinerary($1, ARRAY[1, 3], avoid_edges => '{1}')",
        "matrix($1, ARRAY[1, 4], ARRAY[2, 4], carry => 'SELECT id, id * 10 FROM roads')",
        "service_areas($1, ARRAY[1, 4], nearest => 2)", "edge_load($1)", "edges($1, NULL::int)",
        "point_matrix($1, 'VALUES (1, 4, 0.25)', 'VALUES (1, 6, 0.5), (2, 2, 1)')"}) {
    const std::string query = "SELECT * FROM apsp2_" + call + " f ORDER BY f";
    const Rows expected = db().rows(query, {"fresh"});
    EXPECT_FALSE(expected.empty()) << call;
    EXPECT_EQ(db().rows(query, {"hops"}), expected) << call;
  }
}

TEST_F(Follow, AJoinThatIsNotRecognizedFailsRatherThanLag) {
  const std::string guard =
      "SELECT apsp2_lookup('hops_apsp2_vertices', NULL, 0, NULL) IS NULL FROM hops_apsp2_vertices";
  EXPECT_THAT(db().value("SELECT pg_get_viewdef('hops')"), HasSubstr("NULL::bigint, 0, NULL"));
  db().run(guard);
  db().run("INSERT INTO edges VALUES (1, 6)");
  db().expect_refusal("55000", guard);
}

TEST_F(Follow, ParallelPlansSeeThemToo) {
  db().run("INSERT INTO edges SELECT i, i / 2 FROM generate_series(7, 900) i");
  db().run("SELECT apsp2_refresh('hops')");
  db().run(R"(
      SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0;
      CREATE TABLE people AS SELECT generate_series(1, 2000) AS id)");
  const Strings queries = {"SELECT sum(distance * (source % 7 + target % 5)) FROM #",
                           "SELECT sum(apsp2_distance('#', 1, id)) FROM people"};
  const auto expect_same = [&] {
    compute(db(), "'edges', result => 'fresh'");
    for (const std::string& query : queries) {
      const auto on = [&](const char* result) {
        return std::string(query).replace(query.find('#'), 1, result);
      };
      EXPECT_THAT(db().column("EXPLAIN " + on("hops")), testing::Contains(HasSubstr("Gather")));
      EXPECT_EQ(db().value(on("hops")), db().value(on("fresh"))) << query;
    }
  };
  expect_same();
  db().run("INSERT INTO edges VALUES (900, 1), (1000, 3)");
  expect_same();
  db().run("BEGIN; DELETE FROM edges WHERE source = 40");
  expect_same();
  db().run("COMMIT");
}

TEST_F(Follow, ManyChangesAreReadFromTheEdgesWithinTheLimits) {
  db().run("INSERT INTO edges SELECT i, i + 1 FROM generate_series(6, 60000) i");
  EXPECT_EQ(distance(db(), 1, 60001), "60000");
  db().run("SET statement_timeout = 300");
  db().expect_error("57014", "SELECT sum(distance) FROM hops");
  db().run("RESET statement_timeout; SET apsp2.max_memory = '1MB'");
  db().expect_refusal("53400", "SELECT apsp2_distance('hops', 1, 2)");
}

}  // namespace
}  // namespace apsp2::test
