// Readers see the old result or the new one, and writers queue.
#include <csignal>
#include <thread>

#include "support/background.h"
#include "support/database.h"
#include "support/process.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

// Its edges cannot be read while another connection holds the advisory lock 1.
constexpr const char* kGatedCompute =
    "SELECT apsp2_compute('SELECT 1, 2 FROM pg_advisory_xact_lock(1)', result => 'hops')";

using Concurrency = DatabaseTest;

TEST_F(Concurrency, AnOldSnapshotSeesAWholeResult) {
  create_tangle(db(), "edges", 300);
  Connection reader = connect();
  for (const std::string& layout : kLayouts) {
    for (const std::string level : {"READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE"}) {
      SCOPED_TRACE(testing::Message() << layout << ", " << level);
      compute(db(), "'VALUES (1, 3)', result => 'hops', " + layout);
      reader.run("BEGIN ISOLATION LEVEL " + level + "; SELECT count(*) FROM edges");
      compute(db(), "'edges', result => 'hops', " + layout);
      EXPECT_EQ(read_every_way(reader, "hops"), read_every_way(db(), "hops"));
      reader.run("COMMIT");
    }
  }
}

TEST_F(Concurrency, AReaderKeepsItsResultUntilItsTransactionEnds) {
  create_path(db(), "edges", 3);
  Connection reader = connect();
  Connection writer = connect();
  for (const std::string storage : {"packed", "rows"}) {
    compute(db(), "'edges', result => 'hops', storage => $1", {storage});
    reader.run("BEGIN");
    const Rows before = read_every_way(reader, "hops");
    Background writing(writer,
                       "SELECT apsp2_compute('VALUES (1, 3)', result => 'hops', storage => " +
                           db().quote(storage) + ")");
    ASSERT_TRUE(writing.blocks(db()));
    EXPECT_EQ(read_every_way(reader, "hops"), before);
    reader.run("COMMIT");
    EXPECT_EQ(writing.wait(), Background::kSuccess);
    EXPECT_EQ(pairs_of(reader, "hops"), "1-3:1");
  }
}

TEST_F(Concurrency, ReadersDoNotWaitForTheComputation) {
  compute(db(), "'VALUES (1, 3)', result => 'hops'");
  db().run("SELECT pg_advisory_lock(1); SET lock_timeout = '20s'");
  Connection writer = connect();
  Background writing(writer, kGatedCompute);
  ASSERT_TRUE(writing.blocks(db()));
  EXPECT_EQ(pairs_of(db(), "hops"), "1-3:1");
  EXPECT_EQ(db().value("SELECT edge_count FROM apsp2_results"), "1");
  EXPECT_EQ(db().rows("SELECT pid, stage FROM apsp2_progress"),
            (Rows{{std::to_string(writer.backend_pid()), "read"}}));
}

TEST_F(Concurrency, TwoCallsQueueInEveryIsolationLevel) {
  create_path(db(), "edges", 3);
  Connection first = connect();
  Connection second = connect();
  for (const std::string level : {"READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE"}) {
    second.run("SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL " + level);
    for (const char* call : {"apsp2_compute('edges')", "apsp2_compute('edges', storage => 'rows')",
                             "apsp2_refresh('edges_distances')", "apsp2_drop('edges_distances')"}) {
      first.run("BEGIN");
      const bool exists = db().integer("SELECT count(*) FROM apsp2_results") > 0;
      first.run(exists ? "SELECT apsp2_refresh('edges_distances')"
                       : "SELECT apsp2_compute('edges')");
      Background queued(second, std::string("SELECT ") + call);
      ASSERT_TRUE(queued.blocks(db())) << call;
      first.run("COMMIT");
      const bool can_go_on =
          level == "READ COMMITTED" || std::string(call).starts_with("apsp2_drop");
      EXPECT_EQ(queued.wait(), can_go_on ? Background::kSuccess : "40001") << level << ", " << call;
    }
    EXPECT_EQ(relations(db()), Strings{"edges"});
  }
}

// Each of these statements has taken its snapshot by the time that it waits.
TEST_F(Concurrency, AQueuedCallReadsTheNewestEdges) {
  create_path(db(), "edges", 2);
  db().run(R"(
      CREATE FUNCTION stable_refresh() RETURNS regclass STABLE LANGUAGE plpgsql
      AS $$BEGIN RETURN (SELECT apsp2_refresh('edges_distances')); END$$;
      CREATE FUNCTION stable_edges() RETURNS SETOF edges STABLE LANGUAGE plpgsql
      AS 'BEGIN RETURN QUERY TABLE edges; END')");
  Connection second = connect();
  for (const char* statement :
       {"SELECT apsp2_compute('edges')", "SELECT stable_refresh()",
        "SELECT apsp2_refresh('edges_distances') FROM edges",
        "BEGIN; DECLARE c CURSOR FOR SELECT stable_refresh(); FETCH c; COMMIT",
        "SELECT apsp2_compute('SELECT * FROM stable_edges()', result => 'edges_distances')"}) {
    db().run("BEGIN; UPDATE edges SET target = target + 1; SELECT apsp2_compute('edges')");
    Background queued(second, statement);
    ASSERT_TRUE(queued.blocks(db()));
    db().run("COMMIT");
    ASSERT_EQ(queued.wait(), Background::kSuccess) << statement;
    EXPECT_EQ(pairs_of(db(), "edges_distances"),
              "1-" + db().value("SELECT target FROM edges") + ":1")
        << statement;
  }
}

TEST_F(Concurrency, AnOldSnapshotCannotTakeAResultBackToOlderEdges) {
  create_path(db(), "edges", 2);
  Connection late = connect();
  for (const std::string storage : {"packed", "rows"}) {
    const std::string replace =
        "SELECT apsp2_compute('edges', result => 'hops', storage => '" + storage + "')";
    db().run(replace);
    for (const std::string level : {"REPEATABLE READ", "SERIALIZABLE"}) {
      for (const std::string& call : {replace, std::string("SELECT apsp2_refresh('hops')")}) {
        SCOPED_TRACE(joined(storage, ", ", level, ", ", call));
        const std::string begin = "BEGIN ISOLATION LEVEL " + level + "; SELECT 1;";
        late.run(begin);
        db().run("UPDATE edges SET target = target + 1; SELECT apsp2_refresh('hops')");
        const std::string newest = pairs_of(db(), "hops");
        late.expect_refusal("40001", call);
        late.run("ROLLBACK");
        EXPECT_EQ(pairs_of(db(), "hops"), newest);
        // Another try succeeds, and a transaction's own result is never too new for it.
        late.run(joined(begin, call, ";", call, "; COMMIT"));
        EXPECT_EQ(pairs_of(db(), "hops"), newest);
      }
    }
  }
}

TEST_F(Concurrency, AViewThatTakesTheNameMeanwhileIsNotOverwritten) {
  db().run("SELECT pg_advisory_lock(1)");
  Connection writer = connect();
  Background writing(writer, kGatedCompute);
  ASSERT_TRUE(writing.blocks(db()));
  db().run("CREATE VIEW hops AS SELECT 7 AS source, 8 AS target, 99 AS distance");
  db().run("SELECT pg_advisory_unlock(1)");
  EXPECT_EQ(writing.wait(), "42P07");
  EXPECT_EQ(pairs_of(db(), "hops"), "7-8:99");
}

// pg_dump locks every table, and only later the views.
TEST_F(Concurrency, ADumpHoldsUpTheSwapButNotTheReaders) {
  compute(db(), "'VALUES (1, 3)', result => 'hops'");
  Connection dump = connect();
  dump.run("BEGIN; LOCK hops_apsp2_blocks IN ACCESS SHARE MODE");
  Connection writer = connect();
  Background writing(writer, kGatedCompute);
  ASSERT_TRUE(writing.blocks(db()));
  db().run("SET lock_timeout = '5s'");
  EXPECT_EQ(pairs_of(db(), "hops"), "1-3:1");
  dump.run("SELECT pg_get_viewdef('hops'); COMMIT");
  EXPECT_EQ(writing.wait(), Background::kSuccess);
  EXPECT_EQ(pairs_of(db(), "hops"), "1-2:1");
}

// The graph is a path or, with its ends joined, a ring. The pair 1 and 300 tells which, and all
// else that a transaction reads must agree with it. A wrong answer divides by zero.
constexpr const char* kReader = R"(
\set a random(1, 300)
\set b random(1, 300)
\set level random(1, 3)
\if :level = 1
  BEGIN ISOLATION LEVEL READ COMMITTED;
\elif :level = 2
  BEGIN ISOLATION LEVEL REPEATABLE READ;
\else
  BEGIN ISOLATION LEVEL SERIALIZABLE;
\endif
\if :a % 2 = 0
  SELECT apsp2_distance('hops', 1, 300) AS ends \gset
\else
  SELECT distance AS ends FROM hops WHERE source = 1 AND target = 300 \gset
\endif
\set expected least(abs(:a - :b), 299 - abs(:a - :b) + :ends)
SELECT 1 / (count(*) = 1)::int FROM hops
WHERE source = :a AND target = :b AND distance = :expected AND :ends::int IN (1, 299)
  AND apsp2_distance('hops', source, target) = :expected
  AND (SELECT max(step) FROM apsp2_path('hops', source, target)) = :expected;
COMMIT;
)";

TEST_F(Concurrency, EightReadersAreNeverWrongWhileItIsRecomputed) {
  create_path(db(), "path", 300);
  db().run("CREATE VIEW ring AS TABLE path UNION ALL VALUES (1, 300)");
  const ScratchDirectory files;
  for (const Strings& run :
       Rows{{"packed", "simple"}, {"packed", "prepared"}, {"rows", "prepared"}}) {
    SCOPED_TRACE(run[0] + ", " + run[1]);
    const auto swap = [&](int round) {
      compute(db(), "$1, result => 'hops', method => 'exact', storage => $2",
              {round % 2 == 0 ? "path" : "ring", run[0]});
    };
    const auto readers = [&] {
      return db().integer(
          "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'pgbench'"
          " AND datname = current_database() AND query <> ''");
    };
    swap(0);
    // A thread each, since pgbench stops the whole thread while a PREPARE waits for a lock.
    Process pgbench({"pgbench", "--no-vacuum", "--client=8", "--jobs=8", "--time=120",
                     "--protocol=" + run[1], "--file=" + files.write("reader.sql", kReader),
                     address().database});
    ASSERT_TRUE(eventually([&] { return readers() == 8; })) << pgbench.err_so_far();
    for (int round = 1; round <= (run[0] == "rows" ? 4 : 16); ++round) {
      swap(round);
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    // A client that meets an error leaves.
    EXPECT_EQ(readers(), 8);
    EXPECT_EQ(pgbench.err_so_far(), "");
    pgbench.send(SIGTERM);
    pgbench.wait();
    ASSERT_TRUE(eventually([&] { return readers() == 0; }));
  }
}

}  // namespace
}  // namespace apsp2::test
