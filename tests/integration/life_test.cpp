// A result is replaced, renamed and dropped as one thing, and never at the cost of other data.
#include "support/backend.h"
#include "support/database.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

using testing::Each;
using testing::IsEmpty;
using testing::StartsWith;

class Life : public DatabaseTest {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(DatabaseTest::SetUp());
    create_path(db(), "edges", 3);
  }
};

TEST_F(Life, ComputingAgainKeepsGrantsCommentsAndViews) {
  create_role("reader");
  Connection reader = connect("reader");
  for (const std::string storage : {"packed", "rows"}) {
    const std::string result = compute(db(), "'edges', result => $1, storage => $1", {storage});
    db().run("GRANT SELECT ON " + result + " TO reader WITH GRANT OPTION");
    db().run("COMMENT ON COLUMN " + result + ".distance IS 'hops'");
    db().run("CREATE OR REPLACE VIEW farthest AS SELECT max(distance) FROM " + result);
    compute(db(), "'VALUES (1, 2)', result => $1, storage => $1", {storage});
    EXPECT_EQ(db().value("TABLE farthest"), "1");
    EXPECT_EQ(pairs_of(reader, result), "1-2:1");
    EXPECT_EQ(db().value("SELECT col_description($1::regclass, 3)", {storage}), "hops");
  }
}

TEST_F(Life, ANewIdTypeOrStorageKeepsGrantsAndBreaksNoView) {
  create_role("reader");
  compute(db(), "'edges', result => 'hops'");
  db().run("GRANT SELECT ON hops TO reader; CREATE VIEW mine AS TABLE hops");
  const Strings changes = {"$$VALUES ('a', 'b')$$, result => 'hops'",
                           "'edges', result => 'hops', storage => 'rows'"};
  for (const std::string& change : changes) {
    db().expect_refusal("2BP01", "SELECT apsp2_compute(" + change + ")");
  }
  EXPECT_EQ(db().integer("SELECT count(*) FROM mine"), 9);
  db().run("DROP VIEW mine");
  for (const std::string& change : changes) {
    compute(db(), change);
    EXPECT_EQ(connect("reader").integer("SELECT min(distance) FROM hops"), 0);
  }
  EXPECT_EQ(relations(db()).size(), 5);
}

TEST_F(Life, RepeatsTakeNoMoreDisk) {
  create_tangle(db(), "tangle", 300);
  for (const std::string& layout : kLayouts) {
    compute(db(), "'tangle', " + layout);
    const Strings names = relations(db());
    const std::string size = db().value("SELECT size_bytes FROM apsp2_results");
    db().run("SELECT apsp2_refresh('tangle_distances') FROM generate_series(1, 3)");
    compute(db(), "'tangle', " + layout);
    EXPECT_EQ(db().value("SELECT size_bytes FROM apsp2_results"), size) << layout;
    EXPECT_EQ(relations(db()), names);
    EXPECT_THAT(stray_files(db()), IsEmpty());
  }
}

TEST_F(Life, CachesFollowAResultThroughOneTransaction) {
  compute(db(), "'edges', result => 'hops'");
  db().run(R"(
      CREATE FUNCTION seen() RETURNS text LANGUAGE plpgsql AS $$BEGIN
        RETURN apsp2_distance('hops', 1, 3) || '/' ||
               (SELECT distance FROM hops WHERE (source, target) = (1, 3));
      END$$;
      BEGIN; SAVEPOINT before)");
  EXPECT_EQ(db().value("SELECT seen()"), "2/2");
  compute(db(), "'VALUES (1, 3)', result => 'hops'");
  EXPECT_EQ(db().value("SELECT seen()"), "1/1");
  db().run("ROLLBACK TO before");
  EXPECT_EQ(db().value("SELECT seen()"), "2/2");
  db().run("DECLARE open CURSOR FOR TABLE hops; FETCH open");
  db().expect_error("55006", "SELECT apsp2_refresh('hops')");
}

TEST_F(Life, AResultCanBeComputedFromItself) {
  for (const char* storage : {"packed", "rows"}) {
    compute(db(), "'edges', result => 'hops', storage => $1", {storage});
    compute(db(), "'TABLE hops', result => 'hops', storage => $1", {storage});
    EXPECT_EQ(pairs_of(db(), "hops"), "1-2:1 1-3:1 2-3:1");
  }
}

TEST_F(Life, OtherRelationsAreNeverOverwritten) {
  compute(db(), "'edges', result => 'hops'");
  db().run(R"(
      CREATE TABLE edges_distances AS SELECT 1 AS source, 2 AS target, 99 AS distance;
      CREATE VIEW alike AS TABLE hops;
      CREATE SEQUENCE counter)");
  db().expect_refusal("42P07", "SELECT apsp2_compute('edges')");
  for (const char* name : {"edges", "edges_distances", "alike", "counter", "hops_apsp2_blocks"}) {
    db().expect_refusal("42P07", "SELECT apsp2_compute('edges', result => $1)", {name});
    db().expect_refusal("42809", "SELECT apsp2_drop($1)", {name});
    db().expect_refusal("42809", "SELECT apsp2_refresh($1)", {name});
  }
  EXPECT_EQ(pairs_of(db(), "edges_distances"), "1-2:99");
}

TEST_F(Life, ADefaultNameKeepsAResultOfOtherEdges) {
  compute(db(), "'VALUES (7, 8)'");
  compute(db(), "'VALUES (7, 8)'");
  db().expect_refusal("42P07", "SELECT apsp2_compute('VALUES (1, 2)')");
  compute(db(), "'VALUES (7, 8)', result => 'edges_distances'");
  db().expect_refusal("42P07", "SELECT apsp2_compute('edges')");
  EXPECT_EQ(pairs_of(db(), "edges_distances"), "7-8:1");
  compute(db(), "'edges', result => 'edges_distances'");
  db().run("ALTER TABLE edges ADD other int");
  db().expect_refusal("42P07", "SELECT apsp2_compute('edges', 'source', 'other')");
  EXPECT_EQ(compute(db(), "'public.edges', 'target', 'source'"), "edges_distances");
}

TEST_F(Life, AResultOutlivesItsEdges) {
  compute(db(), "'edges'");
  const Rows before = read_every_way(db(), "edges_distances");
  db().run("DROP TABLE edges");
  db().expect_refusal("42P01", "SELECT apsp2_refresh('edges_distances')");
  EXPECT_EQ(read_every_way(db(), "edges_distances"), before);
  create_path(db(), "edges", 2);
  db().run("SELECT apsp2_refresh('edges_distances')");
  EXPECT_EQ(pairs_of(db(), "edges_distances"), "1-2:1");
  db().run("DROP TABLE edges; CREATE TABLE edges AS SELECT 'x' AS src, 'y' AS dst");
  EXPECT_EQ(pairs_of(db(), compute(db(), "'edges'")), "x-y:1");
}

TEST_F(Life, RenamingAndMovingTakeTheTablesAlong) {
  create_tangle(db(), "tangle", 300);
  for (const std::string& layout : kLayouts) {
    SCOPED_TRACE(layout);
    compute(db(), "'tangle', result => 'hops', " + layout);
    const Rows before = read_every_way(db(), "hops");
    db().run(R"(
        CREATE SCHEMA other;
        ALTER TABLE hops RENAME TO moved;
        ALTER TABLE moved SET SCHEMA other;
        ALTER SCHEMA other RENAME TO far)");
    EXPECT_EQ(read_every_way(db(), "far.moved"), before);
    EXPECT_EQ(db().value("SELECT apsp2_refresh('far.moved')"), "far.moved");
    EXPECT_EQ(relations(db()),
              (Strings{"edges", "far.moved", "far.moved_apsp2_blocks", "far.moved_apsp2_run",
                       "far.moved_apsp2_vertices", "tangle"}));
    db().run("DROP SCHEMA far CASCADE");
  }
}

TEST_F(Life, RenamedColumnsSurviveARefresh) {
  for (const char* storage : {"packed", "rows"}) {
    const std::string result = compute(db(), "'edges', result => $1, storage => $1", {storage});
    db().run("ALTER TABLE " + result + " RENAME distance TO \"Hops\"");
    db().run("SELECT apsp2_refresh($1)", {result});
    EXPECT_EQ(db().integer("SELECT max(\"Hops\") FROM " + result), 2);
  }
}

TEST_F(Life, EveryWayOfDroppingLeavesNothing) {
  for (const Strings& way :
       Rows{{"packed", "SELECT apsp2_drop('hops')"},
            {"rows", "SELECT apsp2_drop('hops')"},
            {"packed", "DROP VIEW hops"},
            {"rows", "DROP TABLE hops"},
            {"packed", "DROP TABLE hops_apsp2_blocks CASCADE"},
            {"packed", "SET session_replication_role = replica; DROP VIEW hops"},
            {"packed", "DROP EXTENSION apsp2 CASCADE"}}) {
    compute(db(), "'edges', result => 'hops', storage => $1", {way[0]});
    db().run(way[1]);
    EXPECT_EQ(relations(db()), Strings{"edges"}) << way[1];
  }
  EXPECT_THAT(stray_files(db()), IsEmpty());
}

TEST_F(Life, DroppingSparesWhatOthersBuilt) {
  compute(db(), "'edges', result => 'hops'");
  compute(db(), "'edges', result => 'as_rows', storage => 'rows'");
  db().run("CREATE VIEW mine AS TABLE hops");
  db().expect_error("2BP01", "SELECT apsp2_drop('hops')");
  db().expect_error("2BP01", "DROP TABLE hops_apsp2_blocks");
  db().expect_error("2BP01", "DROP EXTENSION apsp2");
  EXPECT_EQ(db().integer("SELECT count(*) FROM mine"), 9);
  db().run("DROP EXTENSION apsp2 CASCADE");
  EXPECT_EQ(relations(db()), (Strings{"as_rows", "edges"}));
  EXPECT_EQ(db().integer("SELECT count(*) FROM as_rows"), 9);
}

using Installation = EmptyDatabaseTest;

TEST_F(Installation, AnOrdinaryRoleInstallsItIntoAnySchema) {
  create_role("keeper");
  db().run("GRANT CREATE ON DATABASE " + address().database + " TO keeper");
  Connection keeper = connect("keeper");
  keeper.run(R"(
      CREATE SCHEMA "My Tools"; CREATE SCHEMA data;
      CREATE EXTENSION apsp2 SCHEMA "My Tools";
      SET search_path = '')");
  create_tangle(keeper, "data.edges", 300);
  keeper.run(R"(SELECT "My Tools".apsp2_compute('data.edges', max_distance => 1))");
  keeper.expect_refusal("3F000", R"(SELECT "My Tools".apsp2_compute('VALUES (1, 2)'))");
  const std::string pairs = pairs_of(keeper, "data.edges_distances");

  db().run("ALTER EXTENSION apsp2 SET SCHEMA public");
  EXPECT_EQ(pairs_of(keeper, "data.edges_distances"), pairs);
  keeper.run("SELECT public.apsp2_refresh('data.edges_distances')");
  EXPECT_EQ(pairs_of(keeper, "data.edges_distances"), pairs);
  keeper.run("DROP EXTENSION apsp2 CASCADE");
  EXPECT_EQ(relations(db()), Strings{"data.edges"});
}

TEST_F(Installation, AHostileSearchPathCapturesNothing) {
  create_tangle(db(), "edges", 300);
  db().run(R"(
      CREATE SCHEMA trap;
      CREATE FUNCTION trap.sprung(int, int) RETURNS boolean
        LANGUAGE plpgsql AS $$BEGIN RAISE 'captured'; END$$;
      CREATE OPERATOR trap.= (LEFTARG = int, RIGHTARG = int, FUNCTION = trap.sprung);
      CREATE FUNCTION trap.apsp2_lookup(regclass, bigint, int, int) RETURNS int RETURN -1;
      CREATE FUNCTION trap.apsp2_near(regclass, bigint, int) RETURNS int[] RETURN '{}'::int[];
      CREATE FUNCTION trap.current_database() RETURNS name RETURN 'trap';
      CREATE FUNCTION trap.pg_event_trigger_dropped_objects() RETURNS int RETURN 1;
      CREATE DOMAIN trap.text AS int; CREATE DOMAIN trap.int4 AS bool;
      CREATE DOMAIN pg_temp.bytea AS int; CREATE DOMAIN pg_temp.regclass AS int;
      CREATE COLLATION trap."default" FROM "C";
      INSERT INTO edges VALUES (1001, 1002);
      SET search_path = trap, public, pg_catalog;
      CREATE EXTENSION apsp2 SCHEMA public)");
  for (const std::string& layout : kLayouts) {
    SCOPED_TRACE(layout);
    compute(db(), "'edges', result => $1, " + layout, {address().database + ".public.hops"});
    db().run("ALTER TABLE hops RENAME TO moved; SELECT apsp2_refresh('moved')");
    EXPECT_EQ(db().integer("SELECT distance FROM moved WHERE source < 2 AND target < 2"), 0);
    EXPECT_EQ(db().integer("SELECT violations FROM apsp2_verify('moved')"), 0);
    db().run("DROP " + std::string(layout == kLayouts.back() ? "TABLE" : "VIEW") + " moved");
  }
  Connection plain = connect();
  EXPECT_THAT(relations(plain), Each(StartsWith("edges")));
}

}  // namespace
}  // namespace apsp2::test
