// Writers, readers, refreshes and the background worker, at the same time.
#include <atomic>
#include <random>
#include <thread>

#include "support/background.h"
#include "support/following.h"

namespace apsp2::test {
namespace {

using testing::HasSubstr;

class FollowConcurrency : public FollowingTest {
 protected:
  Connection impatient() const {
    Connection connection = connect();
    connection.run("SET lock_timeout = '20s'");
    return connection;
  }
  [[nodiscard]] bool worker_ends() {
    return eventually([&] {
      return db()
          .rows(
              "SELECT FROM pg_stat_activity WHERE backend_type = 'apsp2 refresh'"
              " AND datname = current_database()")
          .empty();
    });
  }
};

TEST_F(FollowConcurrency, NobodyWaitsForARefreshAndEachSnapshotKeepsItsEdges) {
  Connection old = impatient();
  Connection writer = impatient();
  Connection other = impatient();
  old.run("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
  writer.run("BEGIN; INSERT INTO edges VALUES (1, 3)");
  other.run("INSERT INTO edges VALUES (4, 6)");
  db().run("SET lock_timeout = '20s'; BEGIN; SELECT apsp2_refresh('hops')");
  EXPECT_EQ(distance(other, 1, 6), "4");
  EXPECT_EQ(distance(writer, 1, 6), "3");
  other.run("INSERT INTO edges VALUES (6, 7)");
  db().run("COMMIT");
  EXPECT_EQ(distance(other, 1, 7), "5");
  writer.run("COMMIT");
  EXPECT_EQ(distance(other, 1, 7), "4");
  EXPECT_EQ(distance(old, 1, 6), "5");
  old.run("INSERT INTO edges VALUES (2, 5)");
  EXPECT_EQ(distance(old, 1, 6), "3");
  old.expect_refusal("40001", "SELECT apsp2_refresh('hops')");
}

TEST_F(FollowConcurrency, ASnapshotFromBeforeTheStartReadsItsOwnEdges) {
  db().run("SELECT apsp2_unfollow('hops')");
  Connection old = connect();
  old.run("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
  Connection writer = connect();
  writer.run("BEGIN; INSERT INTO edges VALUES (1, 6)");
  Connection observer = connect();
  Background starting(db(), "SELECT apsp2_follow('hops')");
  ASSERT_TRUE(starting.blocks(observer));
  // It holds no lock meanwhile that this would deadlock with.
  EXPECT_EQ(distance(writer, 1, 6), "5");
  writer.run("COMMIT");
  EXPECT_EQ(starting.wait(), Background::kSuccess);
  EXPECT_EQ(distance(db(), 1, 6), "1");
  EXPECT_EQ(distance(old, 1, 6), "5");
}

TEST_F(FollowConcurrency, SerializableTransactionsConflictAsOnTheEdges) {
  Connection other = connect();
  for (const bool writes_first : {false, true}) {
    for (Connection* connection : {&db(), &other}) {
      EXPECT_EQ(distance(*connection, 1, 9), "NULL");
      connection->run("BEGIN ISOLATION LEVEL SERIALIZABLE");
    }
    EXPECT_EQ(distance(db(), 1, 9), "NULL");
    if (!writes_first) distance(other, 1, 9);
    db().run("INSERT INTO edges VALUES (2, 9)");
    EXPECT_EQ(distance(other, 1, 9), "NULL");
    other.run("INSERT INTO edges VALUES (3, 9)");
    db().run("COMMIT");
    other.expect_error("40001", "COMMIT");
    db().run("DELETE FROM edges WHERE target = 9");
  }
}

TEST_F(FollowConcurrency, RandomWritersReadersAndRefreshes) {
  db().run("ALTER TABLE edges ADD writer int; SELECT apsp2_refresh('hops')");
  std::atomic<int> running = 4;
  const auto work = [&](int number) {
    std::mt19937 random(number);
    const auto any = [&] { return std::to_string(random() % 16); };
    const std::string own = std::to_string(number);
    Connection connection = impatient();
    connection.run("SET apsp2.refresh_after = 12; SET synchronous_commit = off");
    for (int round = 0; round < 120; ++round) {
      connection.run(random() % 2 == 0 ? "BEGIN" : "BEGIN ISOLATION LEVEL REPEATABLE READ");
      for (int step = 0; step < 3; ++step) {
        ASSERT_TRUE(is_right(connection));
        connection.run(random() % 2 == 0 ? joined("INSERT INTO edges VALUES (", any(), ", ", any(),
                                                  ", ", own, ')')
                                         : joined("DELETE FROM edges WHERE writer = ", own,
                                                  " AND source % 4 = ", any(), " % 4"));
      }
      connection.run(random() % 5 == 0 ? "ROLLBACK" : "COMMIT");
    }
  };
  std::vector<std::jthread> threads;
  for (int number = running; number > 0; --number) {
    threads.emplace_back([&, number] {
      EXPECT_NO_THROW(work(number));
      --running;
    });
  }
  while (running > 0) {
    db().run("SELECT apsp2_refresh('hops'), pg_sleep(0.02)");
    EXPECT_TRUE(is_right(db()));
  }
  EXPECT_TRUE(worker_ends());
  EXPECT_EQ(state(db(), "last_error"), "NULL");
}

TEST_F(FollowConcurrency, TheWorkerFoldsWithTheOwnersLimitsAndBacksOff) {
  create_role("keeper");
  db().run(R"(
      GRANT CREATE ON SCHEMA public TO keeper;
      ALTER ROLE keeper NOLOGIN; ALTER ROLE keeper SET apsp2.max_memory = '1MB';
      ALTER TABLE edges OWNER TO keeper; ALTER VIEW hops OWNER TO keeper;
      SELECT apsp2_refresh('hops'))");
  db().run("SET apsp2.refresh_after = 3; INSERT INTO edges VALUES (6, 7), (7, 8)");
  ASSERT_TRUE(worker_ends());
  EXPECT_EQ(state(db(), "pending || coalesce(last_error, '')"), "2");

  db().run("INSERT INTO edges VALUES (8, 9)");
  ASSERT_TRUE(eventually([&] { return is_right(db()) && state(db(), "last_error") != "NULL"; }));
  EXPECT_THAT(state(db(), "last_error"), HasSubstr("apsp2.max_memory"));
  // Each pause is twice the last, and the first is two seconds.
  const std::string failures = "SELECT count(*) FROM hops_apsp2_changes WHERE stamp = 0";
  const std::string start = db().value("SELECT now()");
  ASSERT_TRUE(eventually([&] {
    db().run("UPDATE edges SET target = 19 - target WHERE source = 8");
    return db().integer(failures) > 1;
  }));
  EXPECT_LE(db().integer(failures),
            2 + db().integer("SELECT extract(epoch FROM now() - $1)::int / 4", {start}));
  EXPECT_TRUE(is_right(db()));

  db().run("ALTER ROLE keeper RESET ALL");
  EXPECT_TRUE(eventually([&] { return is_right(db()) && state(db(), "pending") == "0"; }));
  EXPECT_EQ(state(db(), "last_error"), "NULL");
}

TEST_F(FollowConcurrency, TheWorkerGivesWayToACommandOnTheEdges) {
  db().run(R"(
      CREATE FUNCTION slowly(id int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$BEGIN
        IF id > 100 THEN PERFORM pg_sleep(0.001); END IF;
        RETURN id;
      END$$)");
  follow(db(), "'SELECT slowly(source) AS source, target FROM edges'");
  db().run("SET apsp2.refresh_after = 10; INSERT INTO edges SELECT generate_series(101, 99999), 1");
  ASSERT_TRUE(eventually([&] { return !db().rows("TABLE apsp2_progress").empty(); }));
  impatient().run("TRUNCATE edges");
  EXPECT_TRUE(is_right(db()));
}

TEST_F(FollowConcurrency, DiskStaysLevelOverManyRefreshes) {
  db().run("INSERT INTO edges SELECT i, i / 3 FROM generate_series(7, 400) i");
  const auto size_after = [&](int refreshes) {
    for (int round = 0; round < refreshes; ++round) {
      db().run("UPDATE edges SET target = target # 1 WHERE source % 4 = 0");
      db().run("SELECT apsp2_refresh('hops')");
    }
    return db().integer("SELECT size_bytes FROM apsp2_results");
  };
  // Without vacuums it would be five times as large.
  const std::int64_t early = size_after(50);
  EXPECT_LT(size_after(200), 3 * early);
}

}  // namespace
}  // namespace apsp2::test
