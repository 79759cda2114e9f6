// Whatever is done to the edges, a following result is right, or its reads say what to do.
#include <csignal>

#include "support/following.h"
#include "support/process.h"
#include "support/server.h"

namespace apsp2::test {
namespace {

using testing::HasSubstr;

class FollowStaleness : public FollowingTest {
 protected:
  // Another connection has read the result before, and keeps what it has seen.
  void expect_right_after(const Strings& statements) {
    Connection reader = connect();
    for (const std::string& statement : statements) {
      SCOPED_TRACE(statement);
      db().run("SELECT apsp2_refresh('hops')");
      ASSERT_EQ(state(db(), "last_error"), "NULL");
      ASSERT_TRUE(is_right(reader));
      db().run(statement);
      EXPECT_TRUE(is_right(reader));
      EXPECT_TRUE(is_right(db()));
    }
  }

  static void expect_mended_by_refresh(Connection& connection) {
    EXPECT_THAT(connection.expect_refusal("55000", "TABLE hops").hint, HasSubstr("apsp2_refresh"));
    EXPECT_NE(state(connection, "last_error"), "NULL");
    expect_following_after_refresh(connection);
  }

  static void expect_following_after_refresh(Connection& connection) {
    connection.run("SELECT apsp2_refresh('hops')");
    connection.run("INSERT INTO edges SELECT 1, max(target) + 1 FROM edges");
    EXPECT_EQ(state(connection, "pending || coalesce(last_error, '')"), "1");
    EXPECT_TRUE(is_right(connection));
  }

  void copy_into(const Address& copy, Strings options) const {
    options.insert(options.begin(), {"pg_dump", address().conninfo()});
    output_of({"psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1", copy.conninfo()},
              output_of(options));
  }

  static Connection quiet(const Address& address) {
    Connection connection(address);
    connection.run("SET apsp2.refresh_after = -1");
    return connection;
  }
};

TEST_F(FollowStaleness, EveryWayToWrite) {
  db().run(R"(
      CREATE TABLE people (id int PRIMARY KEY); INSERT INTO people SELECT generate_series(1, 20);
      ALTER TABLE edges ADD UNIQUE (source, target),
        ADD FOREIGN KEY (source) REFERENCES people ON DELETE CASCADE ON UPDATE CASCADE,
        ADD FOREIGN KEY (target) REFERENCES people ON DELETE SET NULL ON UPDATE CASCADE)");
  expect_right_after(
      {"COPY edges FROM PROGRAM 'echo 1,9' CSV",
       ("MERGE INTO edges USING (VALUES (1), (8)) v(id) ON source = id AND target = 2"
        " WHEN MATCHED THEN DELETE WHEN NOT MATCHED THEN INSERT VALUES (id, 2)"),
       "INSERT INTO edges VALUES (8, 2) ON CONFLICT (source, target) DO UPDATE SET target = 6",
       "DELETE FROM people WHERE id = 4", "UPDATE people SET id = 40 WHERE id = 5",
       ("SET session_replication_role = replica; INSERT INTO edges VALUES (1, 3);"
        " RESET session_replication_role"),
       "TRUNCATE edges; INSERT INTO edges VALUES (1, 2), (2, 3)", "VACUUM FULL edges",
       "BEGIN; TRUNCATE edges; ROLLBACK", "TRUNCATE people CASCADE"});
}

TEST_F(FollowStaleness, TruncatingATableOfTheSameTransaction) {
  db().run("BEGIN; DROP TABLE edges; CREATE TABLE edges AS SELECT 1 AS source, 2 AS target");
  follow(db());
  EXPECT_EQ(distance(db(), 1, 2), "1");
  db().run("TRUNCATE edges; INSERT INTO edges VALUES (2, 3)");
  EXPECT_TRUE(is_right(db()));
  db().run("COMMIT");
  Connection other = connect();
  EXPECT_TRUE(is_right(other));
  expect_following_after_refresh(db());
}

TEST_F(FollowStaleness, Partitions) {
  db().run(R"(
      DROP TABLE edges;
      CREATE TABLE edges (source int, target int) PARTITION BY RANGE (source);
      CREATE TABLE low PARTITION OF edges FOR VALUES FROM (0) TO (10);
      CREATE TABLE mid PARTITION OF edges FOR VALUES FROM (10) TO (20) PARTITION BY LIST (target);
      CREATE TABLE deep PARTITION OF mid DEFAULT;
      CREATE TABLE high (target int, source int); INSERT INTO high VALUES (1, 25);
      INSERT INTO edges SELECT i, i + 1 FROM generate_series(1, 15) i)");
  follow(db());
  db().run("SELECT apsp2_follow(apsp2_compute('low'))");
  const std::string attach = "ALTER TABLE edges ATTACH PARTITION high FOR VALUES FROM (20) TO (30)";
  expect_right_after(
      {"INSERT INTO deep VALUES (12, 1)", "UPDATE edges SET source = 17 WHERE source = 2", attach,
       "INSERT INTO high VALUES (3, 26)",
       "ALTER TABLE edges DETACH PARTITION high; DELETE FROM high WHERE source = 25;" + attach,
       "TRUNCATE deep", "ALTER TABLE edges DETACH PARTITION high CONCURRENTLY",
       "CREATE TABLE top PARTITION OF edges DEFAULT; INSERT INTO edges VALUES (50, 1)",
       "INSERT INTO top VALUES (51, 1)", "DROP TABLE top"});
  EXPECT_TRUE(is_current(db(), "low_distances", "SELECT *, 1, 1 FROM low"));
  db().run("ALTER TABLE deep DISABLE TRIGGER ALL");
  expect_mended_by_refresh(db());
}

TEST_F(FollowStaleness, AlteringTheTable) {
  const std::string trigger =
      db().value("SELECT tgname FROM pg_trigger WHERE tgrelid = 'edges'::regclass");
  expect_right_after(
      {"ALTER TABLE edges ADD note text DEFAULT 'x'; INSERT INTO edges VALUES (1, 7)",
       "ALTER TABLE edges DROP note; INSERT INTO edges VALUES (1, 8)",
       "ALTER TABLE edges ALTER target TYPE int USING target + 1",
       ("ALTER TABLE edges RENAME TO away; INSERT INTO away VALUES (2, 20);"
        " ALTER TABLE away RENAME TO edges"),
       ("ALTER TABLE edges RENAME source TO a; INSERT INTO edges VALUES (2, 21);"
        " ALTER TABLE edges RENAME a TO source"),
       "ALTER TABLE edges DISABLE TRIGGER ALL; INSERT INTO edges VALUES (2, 22);"
       " ALTER TABLE edges ENABLE ALWAYS TRIGGER " +
           trigger,
       ("ALTER VIEW hops RENAME TO moved; INSERT INTO edges VALUES (2, 23);"
        " ALTER VIEW moved RENAME TO hops"),
       "TRUNCATE hops_apsp2_changes; INSERT INTO edges VALUES (2, 24)"});

  for (const std::string& statement :
       {joined("ALTER TABLE edges DISABLE TRIGGER USER"),
        joined("ALTER TABLE edges ENABLE TRIGGER USER"),
        joined("DROP TRIGGER ", trigger, " ON edges"), joined("DROP TABLE hops_apsp2_changes"),
        joined("ALTER TABLE edges ALTER target TYPE bigint"),
        joined("ALTER TABLE edges RENAME TO old; CREATE TABLE edges AS TABLE old")}) {
    SCOPED_TRACE(statement);
    db().run(statement + "; INSERT INTO edges VALUES (3, 30)");
    expect_mended_by_refresh(db());
  }

  for (const std::string statement :
       {"ALTER TABLE edges RENAME TO away", "ALTER TABLE edges RENAME source TO a",
        "ALTER TABLE edges DROP target", "ALTER TABLE edges SET UNLOGGED", "DROP TABLE edges",
        "CREATE TABLE child () INHERITS (edges)"}) {
    db().run("BEGIN; " + statement);
    EXPECT_THAT(db().expect_refusal("55000", "TABLE hops").hint, HasSubstr("Undo")) << statement;
    db().run("ROLLBACK");
    EXPECT_TRUE(is_right(db()));
  }
  for (const std::string call : {"apsp2_refresh('hops')", "apsp2_unfollow('hops')"}) {
    db().run("BEGIN; ALTER TABLE edges RENAME TO away");
    EXPECT_EQ(db().value("SELECT edges FROM apsp2_arguments('hops')"), "public.edges");
    EXPECT_THAT(db().expect_refusal("42P01", "SELECT " + call).hint, HasSubstr("apsp2_arguments"));
    db().run("ROLLBACK");
  }
  follow(db(), "'SELECT source, target FROM edges'");
  db().run("ALTER TABLE edges RENAME source TO a; INSERT INTO edges VALUES (1, 2)");
  EXPECT_THAT(db().expect_error("55000", "TABLE hops").hint, HasSubstr("Undo"));
}

TEST_F(FollowStaleness, AReadFromTheUsersOwnTrigger) {
  db().run(R"(
      CREATE TABLE seen (found int, truth int);
      CREATE FUNCTION look() RETURNS trigger LANGUAGE plpgsql AS $$
      DECLARE found int := apsp2_distance('hops', 1, 6);
      BEGIN
        -- Nothing else in the statement then writes between one read and the next.
        IF TG_WHEN = 'BEFORE' THEN IF NEW.target % 2 = 0 THEN RETURN NEW; END IF; END IF;
        INSERT INTO seen WITH RECURSIVE walk(at, hops) AS (
            VALUES (1, 0) UNION SELECT source + target - at, hops + 1 FROM walk, edges
            WHERE at IN (source, target) AND hops < 9)
          SELECT found, min(hops) FROM walk WHERE at = 6;
        RETURN NEW;
      END$$;
      CREATE TRIGGER a BEFORE INSERT ON edges FOR EACH ROW EXECUTE FUNCTION look();
      CREATE TRIGGER aa AFTER INSERT OR DELETE ON edges FOR EACH ROW EXECUTE FUNCTION look();
      CREATE TRIGGER z AFTER INSERT OR DELETE ON edges EXECUTE FUNCTION look();
      CREATE TABLE people (id int PRIMARY KEY); INSERT INTO people SELECT generate_series(1, 9);
      ALTER TABLE edges ADD FOREIGN KEY (source) REFERENCES people ON DELETE CASCADE;
      CREATE TRIGGER z AFTER DELETE ON people EXECUTE FUNCTION look();
      INSERT INTO edges VALUES (8, 8), (2, 4), (1, 4), (1, 5), (1, 6), (7, 7);
      DELETE FROM edges WHERE target = 6 AND source = 1;
      DELETE FROM people WHERE id = 1)");
  EXPECT_EQ(db().value("SELECT count(DISTINCT truth) FROM seen"), "3");
  EXPECT_EQ(db().rows("SELECT * FROM seen WHERE found IS DISTINCT FROM truth"), Rows{});

  db().run(R"(
      CREATE OR REPLACE FUNCTION look() RETURNS trigger LANGUAGE plpgsql
        AS $$BEGIN PERFORM apsp2_refresh('hops'); RETURN NEW; END$$)");
  db().expect_refusal("55006", "INSERT INTO edges VALUES (2, 6)");
  EXPECT_TRUE(is_right(db()));
}

TEST_F(FollowStaleness, AStatementAndACursorKeepTheirSnapshots) {
  db().run("INSERT INTO edges SELECT 1, target FROM hops WHERE source = 1 AND distance > 3");
  EXPECT_EQ(db().value("SELECT count(*) FROM edges"), "7");
  EXPECT_EQ(db().column("INSERT INTO edges VALUES (1, 4), (1, 3)"
                        " RETURNING apsp2_distance('hops', 1, target)"),
            (Strings{"2", "2"}));
  db().run(R"(
      BEGIN; DECLARE early CURSOR FOR SELECT count(*) FROM hops WHERE distance = 1;
      DELETE FROM edges WHERE source = 1; SELECT apsp2_refresh('hops'))");
  EXPECT_TRUE(is_right(db()));
  EXPECT_EQ(db().value("FETCH early"), "18");
  db().run("DECLARE late CURSOR FOR TABLE hops; TRUNCATE edges");
  db().expect_refusal("55006", "FETCH late");
}

TEST_F(FollowStaleness, Dumps) {
  db().run("INSERT INTO edges VALUES (1, 6), (1, 6); DELETE FROM edges WHERE source = 3");
  const Address whole = create_database();
  copy_into(whole, {});
  Connection restored = quiet(whole);
  restored.run("DELETE FROM edges WHERE source = 5");
  EXPECT_TRUE(is_right(restored));
  restored.run("SET apsp2.refresh_after = 10000");
  EXPECT_TRUE(
      eventually([&] { return is_right(restored) && state(restored, "last_error") == "NULL"; }));
  expect_following_after_refresh(restored);

  for (const Strings& options : {Strings{"--data-only"}, {"--data-only", "--disable-triggers"}}) {
    const Address in_steps = create_database();
    copy_into(in_steps, {"--schema-only"});
    Connection connection = quiet(in_steps);
    connection.expect_refusal("55000", "TABLE hops");
    copy_into(in_steps, options);
    if (options.size() == 2) {
      expect_mended_by_refresh(connection);
    } else {
      EXPECT_TRUE(is_right(connection));
      expect_following_after_refresh(connection);
    }
  }

  const Address without_result = create_database();
  copy_into(without_result, {"--exclude-table=hops*"});
  Connection bare = quiet(without_result);
  bare.run("INSERT INTO edges VALUES (8, 9)");
  follow(bare);
  expect_following_after_refresh(bare);

  const Address without_changes = create_database();
  copy_into(without_changes, {"--exclude-table=hops_apsp2_changes"});
  Connection partial = quiet(without_changes);
  partial.run("INSERT INTO edges VALUES (8, 9)");
  expect_mended_by_refresh(partial);
}

TEST_F(FollowStaleness, PgUpgrade) {
  const Server old_server;
  const Server new_server;
  {
    Connection before = quiet(old_server.address());
    before.run("CREATE EXTENSION apsp2");
    create_path(before, "edges", 6);
    follow(before);
    before.run("INSERT INTO edges VALUES (1, 6)");
  }
  new_server.take_over_from(old_server);
  Connection after = quiet(new_server.address());
  EXPECT_EQ(distance(after, 1, 6), "1");
  after.run("DELETE FROM edges WHERE source = 3");
  EXPECT_TRUE(is_right(after));
  expect_following_after_refresh(after);
}

TEST_F(FollowStaleness, AStandbyACrashAndASubscriber) {
  const Server server({.settings = {"wal_level=logical", "apsp2.refresh_after=-1"}});
  Connection primary = server.connect();
  primary.run("CREATE EXTENSION apsp2");
  create_path(primary, "edges", 6);
  primary.run("ALTER TABLE edges REPLICA IDENTITY FULL; CREATE PUBLICATION p FOR TABLE edges");
  follow(primary);
  const Server standby_server({.primary = server.name()});
  Connection standby = standby_server.connect();
  db().run("DROP TABLE edges; CREATE TABLE edges (source int, target int)");
  follow(db());
  db().run("CREATE SUBSCRIPTION s CONNECTION " +
           db().quote(server.address().conninfo() + " user=postgres") + " PUBLICATION p");

  Connection slow = server.connect();
  slow.run("BEGIN; SAVEPOINT s; INSERT INTO edges VALUES (2, 50)");
  const std::string all = "TABLE edges ORDER BY 1, 2";
  for (const char* statement :
       {"INSERT INTO edges VALUES (1, 6)", "SELECT apsp2_refresh('hops')",
        "UPDATE edges SET target = 9 WHERE source = 3", "", "TRUNCATE edges",
        "INSERT INTO edges VALUES (1, 2); SELECT apsp2_refresh('hops')",
        "INSERT INTO edges VALUES (2, 3)"}) {
    *statement == 0 ? slow.run("COMMIT") : primary.run(statement);
    const std::string written = primary.value("SELECT pg_current_wal_insert_lsn()");
    primary.run("SELECT pg_logical_emit_message(true, '', ''); SELECT txid_current()");
    ASSERT_TRUE(eventually(
        [&] { return standby.value("SELECT pg_last_wal_replay_lsn() >= $1", {written}) == "t"; }));
    EXPECT_TRUE(is_right(standby)) << statement;
    EXPECT_TRUE(is_right(db())) << statement;
  }
  EXPECT_EQ(state(standby, "pending || coalesce(last_error, '')"), "1");
  EXPECT_TRUE(eventually([&] { return db().rows(all) == primary.rows(all); }));
  EXPECT_EQ(distance(db(), 1, 3), "2");
  db().run("DROP SUBSCRIPTION s");

  slow.run("BEGIN; INSERT INTO edges VALUES (1, 3); SELECT apsp2_refresh('hops')");
  kill(slow.backend_pid(), SIGKILL);
  ASSERT_TRUE(eventually([&] {
    try {
      primary = server.connect();
      return server.log().find("reinitializing") != std::string::npos && is_right(primary);
    } catch (const std::exception&) {
      return false;
    }
  }));
  EXPECT_EQ(state(primary, "pending || coalesce(last_error, '')"), "1");
}

}  // namespace
}  // namespace apsp2::test
