// Results beside test suites that empty tables, DDL loggers, triggers and logical replication.
#include "support/database.h"
#include "support/process.h"
#include "support/results.h"
#include "support/server.h"

namespace apsp2::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

class OtherTools : public DatabaseTest {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(DatabaseTest::SetUp());
    create_tangle(db(), "edges", 300);
  }
};

void expect_unpopulated(Connection& connection) {
  Strings queries = reading_queries(connection, "hops");
  // apsp2_arguments needs no rows.
  EXPECT_THAT(connection.rows(queries.back()), testing::SizeIs(1));
  queries.pop_back();
  // A table of rows that was emptied is just that.
  if (connection.value("SELECT storage FROM apsp2_results") == "rows") {
    queries.erase(queries.begin());
  } else {
    queries.insert(queries.end(),
                   {"SELECT count(*) FROM hops",
                    "SELECT * FROM (VALUES (1)) v(id) LEFT JOIN hops ON source = id"});
  }
  for (const std::string& query : queries) {
    EXPECT_THAT(connection.expect_refusal("55000", query).hint,
                HasSubstr("apsp2_refresh('public.hops')"));
  }
}

TEST_F(OtherTools, AnEmptiedResultSaysSoUntilItIsRefreshed) {
  for (const std::string& layout : kLayouts) {
    for (const std::string verb : {"TRUNCATE ", "DELETE FROM "}) {
      SCOPED_TRACE(verb + layout);
      compute(db(), "'edges', result => 'hops', seed => -7, " + layout);
      const std::string pairs = pairs_of(db(), "hops");
      db().run("DEALLOCATE ALL; PREPARE counting AS SELECT count(*) FROM hops; EXECUTE counting");
      for (const std::string& table :
           db().column("SELECT tablename FROM pg_tables WHERE tablename ~ '^hops'")) {
        db().run(verb + table);
      }
      expect_unpopulated(db());
      if (layout != kLayouts.back()) db().expect_refusal("55000", "EXECUTE counting");
      db().run("SELECT apsp2_refresh('hops')");
      EXPECT_EQ(pairs_of(db(), "hops"), pairs);
    }
  }
}

TEST_F(OtherTools, ASchemaOnlyDumpKeepsTheDefinition) {
  for (const std::string& layout : kLayouts) {
    SCOPED_TRACE(layout);
    compute(db(), "$1, result => 'hops', " + layout,
            {R"(SELECT source, target FROM edges WHERE source::text <> E'it''s \\ é')"});
    const Address copy = create_database();
    output_of({"psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1", copy.conninfo()},
              output_of({"pg_dump", "--schema-only", "--no-comments", address().database}));
    Connection restored(copy);
    expect_unpopulated(restored);
    restored.run("DROP TABLE edges");
    create_tangle(restored, "edges", 300);
    restored.run("SELECT apsp2_refresh('hops')");
    EXPECT_EQ(pairs_of(restored, "hops"), pairs_of(db(), "hops"));
    EXPECT_EQ(relations(restored), relations(db()));
  }
}

TEST_F(OtherTools, AnEmptiedResultStillKnowsItsEdges) {
  compute(db(), "'VALUES (1, 2)'");
  db().run("TRUNCATE apsp2_distances_apsp2_vertices");
  db().expect_refusal("XX001", "SELECT count(*) FROM apsp2_distances");
  db().run("TRUNCATE apsp2_distances_apsp2_run, apsp2_distances_apsp2_blocks");
  db().expect_refusal("42P07", "SELECT apsp2_compute('VALUES (3, 4)')");
  EXPECT_EQ(pairs_of(db(), compute(db(), "'VALUES (1, 2)'")), "1-2:1");
}

TEST_F(OtherTools, AnEventTriggerKeepsTheCallersSearchPathAndRights) {
  create_role("keeper");
  db().run("GRANT ALL ON SCHEMA public TO keeper; GRANT SELECT ON edges TO keeper");
  connect("keeper").run("SELECT apsp2_compute('edges', result => 'theirs')");
  db().run(R"(
      CREATE SCHEMA audit; SET search_path = public, audit; CREATE TABLE audit.log (tag text);
      CREATE FUNCTION log_ddl() RETURNS event_trigger LANGUAGE plpgsql
        AS $$BEGIN INSERT INTO log VALUES (tg_tag); END$$;
      CREATE EVENT TRIGGER at_start ON ddl_command_start EXECUTE FUNCTION log_ddl();
      CREATE EVENT TRIGGER at_end ON ddl_command_end EXECUTE FUNCTION log_ddl();
      CREATE EVENT TRIGGER at_drop ON sql_drop EXECUTE FUNCTION log_ddl();
      SELECT apsp2_refresh('theirs'); DROP VIEW theirs)");
  for (const std::string& layout : kLayouts) {
    compute(db(), "'edges', result => 'hops', " + layout);
    db().run("ALTER TABLE hops RENAME TO moved; SELECT apsp2_drop(apsp2_refresh('moved'))");
  }
  EXPECT_THAT(db().column("TABLE log"), testing::IsSupersetOf({"CREATE VIEW", "DROP TABLE"}));
}

TEST_F(OtherTools, ARefreshFromATriggerNamesAWayOutThatWorks) {
  db().run(R"(
      CREATE FUNCTION keep_current() RETURNS trigger LANGUAGE plpgsql
        AS $$BEGIN PERFORM apsp2_refresh('hops'); RETURN NULL; END$$)");
  const std::string shortcut =
      "INSERT INTO roads SELECT source, target FROM hops WHERE distance = 2";
  for (const char* storage : {"packed", "rows"}) {
    create_path(db(), "roads", 3);
    compute(db(), "'roads', result => 'hops', storage => $1", {storage});
    db().run("CREATE TRIGGER at_once AFTER INSERT ON roads EXECUTE FUNCTION keep_current()");
    db().run("INSERT INTO roads VALUES (1, 2)");
    const ServerMessage error = db().expect_refusal("55006", shortcut);
    EXPECT_THAT(error.message, HasSubstr("replace the result \"hops\""));
    EXPECT_THAT(error.hint, HasSubstr("INITIALLY DEFERRED"));
    db().run(R"(
        DROP TRIGGER at_once ON roads;
        CREATE CONSTRAINT TRIGGER later AFTER INSERT ON roads INITIALLY DEFERRED FOR EACH ROW
          EXECUTE FUNCTION keep_current())");
    db().run(shortcut);
    EXPECT_EQ(pairs_of(db(), "hops"), "1-2:1 1-3:1 2-3:1");
    db().run("DROP TABLE roads");
  }
}

TEST_F(OtherTools, EachPrivateTablesCommentNamesItsResult) {
  const auto comments = [&] {
    return db().column(
        "SELECT obj_description(oid, 'pg_class') FROM pg_class"
        " WHERE relkind = 'r' AND relname ~ '_apsp2_(run|vertices|blocks)$' ORDER BY relname");
  };
  compute(db(), "'edges', result => 'hops'");
  EXPECT_THAT(comments(),
              testing::AllOf(testing::SizeIs(3), testing::Each(HasSubstr("result hops."))));
  db().run(R"(COMMENT ON TABLE hops_apsp2_blocks IS 'mine'; ALTER VIEW hops RENAME TO "Far Hops")");
  EXPECT_THAT(comments(),
              testing::ElementsAre("mine", HasSubstr("\"Far Hops\""), HasSubstr("\"Far Hops\"")));
}

TEST_F(OtherTools, AMissingLibraryStopsOnlyWhatConcernsAResult) {
  compute(db(), "'edges', result => 'hops'");
  db().run("UPDATE pg_proc SET probin = '$libdir/missing' WHERE probin = '$libdir/apsp2'");
  Connection later = connect();
  later.run(R"(
      CREATE TABLE plain (id int PRIMARY KEY, parent int REFERENCES plain); CREATE VIEW over AS TABLE plain;
      ALTER TABLE plain ADD note text; ALTER VIEW over RENAME TO above; DROP TABLE plain CASCADE;
      CREATE SCHEMA s; DROP SCHEMA s)");
  later.expect_error("58P01", "ALTER VIEW hops RENAME TO moved");
  later.expect_error("58P01", "DROP VIEW hops");
  later.run("DROP EXTENSION apsp2 CASCADE");
  EXPECT_EQ(relations(later), Strings{"edges"});
}

TEST_F(OtherTools, OnlyTheExtensionTurnsItsTriggersOff) {
  compute(db(), "'edges', result => 'hops'");
  db().expect_error("55P02", "SET apsp2.is_unwatched = on");
  db().run(R"(
      CREATE FUNCTION refuse() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''no''; END';
      CREATE EVENT TRIGGER refuse ON ddl_command_start WHEN TAG IN ('ALTER TABLE')
      EXECUTE FUNCTION refuse())");
  db().expect_error("P0001", "SELECT apsp2_refresh('hops')");
  db().run("DROP EVENT TRIGGER refuse; ALTER VIEW hops RENAME TO moved");
  EXPECT_THAT(relations(db()), testing::Contains("moved_apsp2_blocks"));
}

// Before the library loads, PostgreSQL lets any role set any name that has a dot.
TEST_F(OtherTools, NoSettingTurnsTheTriggersOff) {
  for (const char* setting : {"apsp2.is_unwatched = on", "session_replication_role = replica"}) {
    SCOPED_TRACE(setting);
    const auto run_fresh = [&](const char* command) {
      connect().run(joined("SET ", setting, "; ", command));
    };
    compute(db(), "'edges', result => 'hops'");
    run_fresh("ALTER VIEW hops RENAME TO moved");
    EXPECT_THAT(relations(db()), testing::Contains("moved_apsp2_blocks"));

    db().run(R"(
        DROP TRIGGER apsp2_vertices ON moved_apsp2_vertices;
        CREATE OR REPLACE VIEW moved AS SELECT id AS source, id AS target, 0 AS distance
        FROM moved_apsp2_vertices)");
    run_fresh(
        "CREATE CONSTRAINT TRIGGER apsp2_vertices AFTER DELETE ON moved_apsp2_vertices"
        " FROM moved FOR EACH ROW WHEN (false) EXECUTE FUNCTION apsp2_link()");
    EXPECT_THAT(db().value("SELECT pg_get_viewdef('moved')"), HasSubstr("apsp2_lookup"));

    run_fresh("DROP VIEW moved");
    EXPECT_EQ(relations(db()), Strings{"edges"});
  }
}

class Replication : public EmptyDatabaseTest {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(EmptyDatabaseTest::SetUp());
    // The subscriber is the test's database, on another server.
    db().run("CREATE TABLE edges (source int, target int)");
    publisher.run("CREATE EXTENSION apsp2; CREATE SCHEMA distances");
    create_path(publisher, "edges", 3);
  }

  void TearDown() override {
    db().run("DROP SUBSCRIPTION IF EXISTS follower");
    EmptyDatabaseTest::TearDown();
  }

  void subscribe(const std::string& tables) {
    publisher.run("CREATE PUBLICATION everything FOR " + tables);
    db().run("CREATE SUBSCRIPTION follower CONNECTION " +
             db().quote(server.address().conninfo() + " user=postgres") +
             " PUBLICATION everything WITH (copy_data = off, disable_on_error, streaming = off)");
  }

  void expect_warning_and_roll_back(const std::string& arguments) {
    publisher.run("BEGIN");
    compute(publisher, arguments);
    publisher.run("ROLLBACK");
    const std::vector<ServerMessage> warnings = publisher.take_notices();
    ASSERT_THAT(warnings, testing::SizeIs(1));
    EXPECT_THAT(warnings[0].message, HasSubstr("publication \"everything\""));
    EXPECT_THAT(warnings[0].hint, HasSubstr("a schema that it leaves out"));
  }

  void expect_subscriber_to_follow() {
    publisher.run("INSERT INTO edges VALUES (8, 9)");
    EXPECT_TRUE(eventually([&] { return db().integer("SELECT count(*) FROM edges") == 1; }));
  }

  const Server server{{.settings = {"wal_level=logical"}}};
  Connection publisher = server.connect();
};

TEST_F(Replication, TheWarningsWayOutKeepsASubscriberGoing) {
  subscribe("ALL TABLES");
  expect_warning_and_roll_back("'edges', result => 'distances.hops'");
  compute(publisher, "'edges', result => 'pg_temp.hops'");
  publisher.run(
      "DROP PUBLICATION everything; CREATE PUBLICATION everything FOR TABLES IN SCHEMA public");
  expect_warning_and_roll_back("'edges'");
  publisher.run("SELECT apsp2_refresh(apsp2_compute('edges', result => 'distances.hops'))");
  EXPECT_THAT(publisher.take_notices(), IsEmpty());
  expect_subscriber_to_follow();
}

TEST_F(Replication, ASubscriberThatHasStalledCanSkipTheComputation) {
  subscribe("TABLES IN SCHEMA public");
  compute(publisher, "'edges'");
  ASSERT_TRUE(
      eventually([&] { return db().value("SELECT subenabled FROM pg_subscription") == "f"; }));
  const std::string log = read_file(std::string(std::getenv("PGHOST")) + "/log");
  const std::string lead = "finished at ";
  const size_t start = log.rfind(lead) + lead.size();
  const std::string position = log.substr(start, log.find('\n', start) - start);
  publisher.run("ALTER VIEW edges_distances SET SCHEMA distances");
  db().run("ALTER SUBSCRIPTION follower SKIP (lsn = " + db().quote(position) + ")");
  db().run("ALTER SUBSCRIPTION follower ENABLE");
  publisher.run("SELECT apsp2_refresh('distances.edges_distances')");
  expect_subscriber_to_follow();
}

TEST_F(OtherTools, AResultStaysInItsTablespace) {
  const std::string space = address().database + "_space";
  const auto spaces = [&] {
    return db().column(
        "SELECT DISTINCT reltablespace <> 0 FROM pg_class WHERE relname ~ '^hops' AND relkind <> "
        "'v'");
  };
  db().run("SET allow_in_place_tablespaces = on");
  db().run("CREATE TABLESPACE " + space + " LOCATION ''");
  db().run("SET default_tablespace = " + space);
  compute(db(), "'edges', result => 'hops'");
  db().run("RESET default_tablespace; SELECT apsp2_refresh('hops')");
  EXPECT_EQ(spaces(), Strings{"t"});
  compute(db(), "'edges', result => 'hops', storage => 'rows', sources => 'VALUES (1)'");
  EXPECT_EQ(spaces(), Strings{"t"});
  db().run("SET default_tablespace = pg_default");
  compute(db(), "'edges', result => 'hops'");
  EXPECT_EQ(spaces(), Strings{"f"});
  db().run("DROP TABLESPACE " + space);
}

}  // namespace
}  // namespace apsp2::test
