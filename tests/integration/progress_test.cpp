// apsp2_progress, as other connections see it.
#include <chrono>
#include <future>
#include <set>

#include "support/database.h"

namespace apsp2::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class Progress : public DatabaseTest {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(DatabaseTest::SetUp());
    create_role("worker");
    db().run(
        "CREATE SCHEMA worker AUTHORIZATION worker;"
        "CREATE FUNCTION gate(key int) RETURNS bool LANGUAGE sql"
        "  AS 'SELECT pg_advisory_xact_lock_shared(key) IS NOT NULL'");
    worker_.emplace(connect("worker"));
    pid_ = std::to_string(worker_->backend_pid());
  }

  void TearDown() override {
    db().run("SELECT pg_advisory_unlock_all()");
    if (running_.valid()) running_.wait();
    worker_.reset();
    DatabaseTest::TearDown();
  }

  void start(const std::string& sql) {
    running_ = std::async(std::launch::async, [this, sql] { worker_->run(sql); });
  }

  // The edges' query stops before these rows until the test opens their gates.
  void start_behind_gates() {
    db().run("SELECT pg_advisory_lock(2000), pg_advisory_lock(4000)");
    start(
        "SELECT apsp2_compute('SELECT v, v / 2 FROM generate_series(1, 5000) v"
        " WHERE CASE v % 2000 WHEN 0 THEN gate(v) ELSE true END')");
  }

  bool reaches_gate(const std::string& key) {
    return eventually([&] {
      return db().integer(
                 "SELECT count(*) FROM pg_locks WHERE pid = $1 AND objid = $2"
                 " AND NOT granted",
                 {pid_, key}) == 1;
    });
  }

  Rows seen_by(Connection& watcher) const {
    return watcher.rows("SELECT stage, fraction FROM apsp2_progress WHERE pid = $1", {pid_});
  }

  std::optional<Connection> worker_;
  std::string pid_;
  std::future<void> running_;
};

TEST_F(Progress, RisesWhileTheEdgesAreReadWithNothingPreloaded) {
  ASSERT_EQ(db().value("SHOW shared_preload_libraries"), "");
  start_behind_gates();
  ASSERT_TRUE(reaches_gate("2000"));
  const Strings early = seen_by(db()).at(0);
  db().run("SELECT pg_advisory_unlock(2000)");
  ASSERT_TRUE(reaches_gate("4000"));
  const Strings later = seen_by(db()).at(0);
  db().run("SELECT pg_advisory_unlock(4000)");
  running_.get();

  EXPECT_EQ(early[0], "read");
  EXPECT_GT(std::stod(early[1]), 0);
  EXPECT_GT(std::stod(later[1]), std::stod(early[1]));
  EXPECT_THAT(seen_by(db()), IsEmpty());
}

TEST_F(Progress, NeverFallsOrVanishesBeforeTheEnd) {
  for (const std::string arguments :
       {"'SELECT v, v / 2 FROM generate_series(1, 12000) v', method => 'exact'",
        "'SELECT v, v / 2 FROM generate_series(1, 500) v', storage => 'rows'"}) {
    SCOPED_TRACE(arguments);
    // The call waits for the test near its end, so it cannot finish unseen.
    db().run(
        "CREATE FUNCTION pause() RETURNS event_trigger LANGUAGE plpgsql"
        "  AS 'BEGIN PERFORM public.gate(1); END';"
        "CREATE EVENT TRIGGER pause ON ddl_command_start WHEN TAG IN ('CREATE TRIGGER')"
        "  EXECUTE FUNCTION pause();"
        "SELECT pg_advisory_lock(1)");
    start("SELECT apsp2_compute(" + arguments + ", result => 'r_' || txid_current())");
    ASSERT_TRUE(eventually([&] { return !seen_by(db()).empty(); }));

    std::set<std::string> stages;
    double fraction = 0;
    bool has_vanished = false;
    bool is_held = true;
    while (running_.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) {
      const bool waits =
          is_held &&
          db().value("SELECT pg_backend_pid() = ANY (pg_blocking_pids($1))", {pid_}) == "t";
      const Rows seen = seen_by(db());
      if (waits) is_held = db().value("SELECT NOT pg_advisory_unlock(1)") == "t";
      if (seen.empty()) {
        has_vanished = true;
        continue;
      }
      EXPECT_FALSE(has_vanished) << "it came back at " << seen[0][0];
      EXPECT_GE(std::stod(seen[0][1]), fraction);
      fraction = std::stod(seen[0][1]);
      stages.insert(seen[0][0]);
    }
    running_.get();
    EXPECT_FALSE(is_held);
    EXPECT_THAT(stages, testing::Contains("write"));
    EXPECT_THAT(fraction, testing::AllOf(testing::Gt(0.15), testing::Le(1)));
    db().run("DROP FUNCTION pause CASCADE");
  }
}

TEST_F(Progress, IsHiddenFromOtherRolesAsInPgStatActivity) {
  create_role("stranger");
  create_role("colleague", "IN ROLE worker");
  create_role("monitor", "IN ROLE pg_read_all_stats");
  start_behind_gates();
  ASSERT_TRUE(reaches_gate("2000"));

  Connection stranger = connect("stranger");
  EXPECT_THAT(seen_by(stranger), ElementsAre(ElementsAre("NULL", "NULL")));
  for (const char* role : {"worker", "colleague", "monitor"}) {
    Connection watcher = connect(role);
    EXPECT_EQ(seen_by(watcher).at(0).at(0), "read") << role;
  }
}

TEST_F(Progress, EndsWithACancelledCall) {
  start_behind_gates();
  ASSERT_TRUE(reaches_gate("2000"));
  ASSERT_EQ(seen_by(db()).size(), 1U);
  db().run("SELECT pg_cancel_backend($1)", {pid_});
  EXPECT_THROW(running_.get(), SqlError);
  EXPECT_THAT(seen_by(db()), IsEmpty());
}

}  // namespace
}  // namespace apsp2::test
