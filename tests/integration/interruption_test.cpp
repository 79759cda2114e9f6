// However a computation ends early, the old result stays whole and nothing is left behind.
#include <csignal>
#include <filesystem>

#include "support/backend.h"
#include "support/background.h"
#include "support/database.h"
#include "support/results.h"
#include "support/server.h"

namespace apsp2::test {
namespace {

using testing::IsEmpty;

// A computation, and what apsp2_progress shows once it has come to the place to stop it.
struct Moment {
  const char* arguments;
  const char* condition;
};

constexpr Moment kReading = {
    "'TABLE edges UNION ALL SELECT 1, 2 FROM pg_sleep(600)', result => 'hops'", "fraction > 0"};
constexpr Moment kComputing = {"'edges', result => 'hops', method => 'exact'", "fraction > 0.17"};
// The size shows that the rows have begun, which the fraction alone does not.
constexpr Moment kFillingRows = {
    "'edges', result => 'hops', storage => 'rows', sources => 'SELECT generate_series(1, 400)'",
    "fraction > 0.21 AND pg_database_size(current_database()) > 40 << 20"};

// An old result, and a connection that sets out to replace it.
class Rig {
 public:
  explicit Rig(Address address) : address_(std::move(address)) {
    create_tangle(observer, "edges", 20000);
    compute(observer, "'VALUES (1, 2), (2, 3)', result => 'hops', storage => 'rows'");
    answers_ = read_every_way(observer, "hops");
    relations_ = relations(observer);
  }

  // Gives the computation's SQLSTATE. The sleep keeps one that was too quick from committing.
  std::string interrupt(const Moment& moment, const std::function<void()>& stop) {
    writer.run("SET apsp2.threads = 2");
    Background running(writer, std::string("SELECT apsp2_compute(") + moment.arguments +
                                   "); SELECT pg_sleep(600)");
    EXPECT_TRUE(eventually([&] {
      return observer.value(
                 std::string("SELECT EXISTS (SELECT FROM apsp2_progress WHERE ") +
                 moment.condition +
                 ") OR EXISTS (SELECT FROM pg_locks WHERE mode = 'AccessExclusiveLock'"
                 " AND relation = 'hops'::regclass AND NOT EXISTS (TABLE apsp2_progress))") == "t";
    }));
    stop();
    return running.wait();
  }

  void reconnect() {
    ASSERT_TRUE(eventually([&] {
      try {
        observer = Connection(address_);
        writer = Connection(address_);
        return true;
      } catch (const std::exception&) {
        return false;
      }
    }));
  }

  void expect_old_result() {
    EXPECT_EQ(read_every_way(observer, "hops"), answers_);
    EXPECT_EQ(relations(observer), relations_);
  }

  void expect_no_trace() {
    expect_old_result();
    EXPECT_TRUE(eventually([&] { return stray_files(observer).empty(); }));
    EXPECT_TRUE(eventually([&] { return observer.rows("TABLE apsp2_progress").empty(); }));
    EXPECT_THAT(observer.column("SELECT pg_ls_dir('apsp2_unfinished', true, false)"), IsEmpty());
    EXPECT_EQ(process_status(writer, "Threads"), 1);
  }

 private:
  Address address_;
  Rows answers_;
  Strings relations_;

 public:
  Connection observer{address_};
  Connection writer{address_};
};

using Interruption = DatabaseTest;

TEST_F(Interruption, Rollback) {
  Rig rig(address());
  for (const std::string storage : {"'packed'", "'rows'"}) {
    const std::string call =
        "apsp2_compute('VALUES (5, 6)', result => 'hops', storage => " + storage + ")";
    rig.writer.run(
        joined("BEGIN; SELECT ", call, ", ", call, "; SELECT apsp2_drop('hops'); ROLLBACK"));
    rig.writer.run("DO $$BEGIN PERFORM " + call +
                   "; RAISE division_by_zero; EXCEPTION WHEN division_by_zero THEN END$$");
    rig.expect_no_trace();
  }
  EXPECT_THAT(rig.writer.take_notices(), IsEmpty());
}

TEST_F(Interruption, Cancel) {
  Rig rig(address());
  read_every_way(rig.writer, "hops");
  // In the first round, the allocator may keep a few megabytes for each thread that it has met.
  for ([[maybe_unused]] const std::int64_t most_growth : {16'384, 8192}) {
    [[maybe_unused]] const std::int64_t kilobytes = process_status(rig.writer, "RssAnon");
    for (const Moment& moment : {kReading, kComputing, kFillingRows}) {
      SCOPED_TRACE(moment.arguments);
      EXPECT_EQ(rig.interrupt(moment, [&] { rig.writer.cancel(); }), "57014");
      rig.expect_no_trace();
#ifndef APSP2_SANITIZED
      EXPECT_LT(process_status(rig.writer, "RssAnon"), kilobytes + most_growth);
#endif
    }
  }
  rig.writer.run("SELECT apsp2_refresh('hops')");
}

// The vertices are indexed while the method runs, and a sequence outlasts the error.
constexpr const char* kMarkMethod = R"(
    CREATE SEQUENCE method_began MINVALUE 0;
    CREATE FUNCTION mark() RETURNS event_trigger LANGUAGE plpgsql AS $$BEGIN
      PERFORM setval('method_began', 1) FROM pg_event_trigger_ddl_commands()
      WHERE object_identity ~ 'by_id$';
    END$$;
    CREATE EVENT TRIGGER mark ON ddl_command_end WHEN TAG IN ('CREATE INDEX') EXECUTE FUNCTION mark())";

// Each call would take many seconds. Its timeout doubles until it lands in the method.
TEST_F(Interruption, StatementTimeout) {
  constexpr std::int64_t kMillisecondsToStop = 1000;
  create_tangle(db(), "large", 60000);
  Rig rig(address());
  rig.observer.run(kMarkMethod);
  rig.writer.run("SET apsp2.threads = 1");
  for (const char* arguments :
       {"'large', method => 'pipeline'", "'edges', method => 'paper'", "'large', method => 'exact'",
        "'large', directed => true, method => 'exact'",
        "'large', method => 'oracle', landmarks => 4096",
        "'SELECT *, 1 + source % 7 AS c FROM edges', cost_column => 'c', method => 'labels'"}) {
    SCOPED_TRACE(arguments);
    rig.observer.run("SELECT setval('method_began', 0)");
    for (int timeout = 1; rig.observer.integer("SELECT last_value FROM method_began") == 0;
         timeout *= 2) {
      const std::int64_t before = processor_milliseconds(rig.writer);
      rig.writer.expect_error("57014",
                              joined("SET LOCAL statement_timeout = ", std::to_string(timeout),
                                     "; SELECT apsp2_compute(", arguments, ", result => 'hops')"));
      // The backend's own thread works beside the method's.
      EXPECT_LT(processor_milliseconds(rig.writer) - before, 2 * timeout + kMillisecondsToStop);
      ASSERT_FALSE(HasFailure());
    }
    rig.expect_no_trace();
  }
}

TEST_F(Interruption, Terminate) {
  Rig rig(address());
  for (const Moment& moment : {kReading, kComputing, kFillingRows}) {
    SCOPED_TRACE(moment.arguments);
    const std::string pid = std::to_string(rig.writer.backend_pid());
    EXPECT_NE(rig.interrupt(moment, [&] { db().run("SELECT pg_terminate_backend($1)", {pid}); }),
              Background::kSuccess);
    ASSERT_TRUE(eventually([&] { return !std::filesystem::exists("/proc/" + pid); }));
    // Had the backend crashed, the server would have closed this connection too.
    rig.observer.run("SELECT 1");
    rig.reconnect();
    rig.expect_no_trace();
  }
}

// A cap on the size of files makes writes fail as a full disk does, but spares the small log files.
TEST_F(Interruption, ATableCannotGrow) {
  const Server server({.initdb = {"--wal-segsize=1"}});
  server.connect().run("CREATE EXTENSION apsp2");
  Rig rig(server.address());
  limit_backend(rig.observer, rig.writer, "fsize", "4000000");
  for (const Moment& moment : {kComputing, kFillingRows}) {
    try {
      compute(rig.writer, moment.arguments);
      ADD_FAILURE() << "there was room for " << moment.arguments;
    } catch (const SqlError& error) {
      EXPECT_THAT(error.fields.message, testing::HasSubstr("could not extend file"));
    }
    rig.expect_no_trace();
  }
}

TEST_F(Interruption, KillNine) {
  const Server server;
  server.connect().run("CREATE EXTENSION apsp2");
  Rig rig(server.address());
  const auto crash = [&](const Moment& moment) {
    const int pid = rig.writer.backend_pid();
    const size_t crashes = server.log().rfind("reinitializing");
    rig.interrupt(moment, [&] { kill(pid, SIGKILL); });
    ASSERT_TRUE(eventually([&] { return server.log().rfind("reinitializing") != crashes; }));
    rig.reconnect();
    rig.expect_old_result();
    ASSERT_THAT(stray_files(rig.observer), testing::Not(IsEmpty()));
  };

  crash(kComputing);
  // The space comes back even if the call fails, since it may fail for want of that space.
  rig.writer.expect_error("22012", "SELECT apsp2_compute('SELECT 1, 1 / (source - 1) FROM edges')");
  EXPECT_THAT(stray_files(rig.observer), testing::Each(testing::EndsWith("_fsm")));

  crash(kFillingRows);
  rig.writer.run("SELECT apsp2_drop(apsp2_compute('VALUES (1, 2)'))");
  rig.expect_no_trace();
}

// A crash just after a commit leaves a list of files that are in use.
TEST_F(Interruption, ListedFilesThatAreInUseStay) {
  create_tangle(db(), "edges", 300);
  db().run(R"(
      BEGIN;
      SELECT apsp2_compute('edges');
      COPY (SELECT WHERE false) TO PROGRAM
        'cd apsp2_unfinished && for list in *; do cp "$list" "$list.left"; done';
      COMMIT)");
  const Rows answers = read_every_way(db(), "edges_distances");
  ASSERT_THAT(db().column("SELECT pg_ls_dir('apsp2_unfinished')"), testing::Not(IsEmpty()));
  db().run("BEGIN; SELECT apsp2_drop('edges_distances'); ROLLBACK");
  compute(db(), "'VALUES (1, 2)'");
  EXPECT_THAT(db().column("SELECT pg_ls_dir('apsp2_unfinished')"), IsEmpty());
  EXPECT_EQ(read_every_way(db(), "edges_distances"), answers);
}

TEST_F(Interruption, AnotherCallsFilesStayUntilItCommits) {
  create_tangle(db(), "edges", 300);
  db().run("BEGIN; SELECT apsp2_compute('edges')");
  const Rows answers = read_every_way(db(), "edges_distances");
  connect().run("SELECT apsp2_drop(apsp2_compute('VALUES (1, 2)'))");
  db().run("COMMIT");
  EXPECT_EQ(read_every_way(db(), "edges_distances"), answers);
}

}  // namespace
}  // namespace apsp2::test
