#include <csignal>

#include "client_fixture.h"
#include "support/server.h"

namespace apsp2::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class ClientCompute : public ClientTest<> {
 protected:
  // A query whose reading waits until release(), so that a test can look at a running computation.
  std::string held_edges() {
    db().run("SELECT pg_advisory_lock(1)");
    db().run("CREATE VIEW held AS SELECT 1 AS source, 2 AS target FROM pg_advisory_xact_lock(1)");
    return "held";
  }
  void release() { db().run("SELECT pg_advisory_unlock(1)"); }
  bool is_waiting() {
    return db().integer(
               "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted") > 0;
  }
};

TEST_F(ClientCompute, MakesAResultBesideTheTable) {
  output_of(command({"load", "-", "--table", "my-edges"}), "1,2\n2,3\n");
  EXPECT_THAT(output_of(command({"compute", "my-edges"})), HasSubstr("3 vertices, 2 edges"));
  EXPECT_EQ(db().value("SELECT count(*) FROM \"my-edges_distances\""), "9");
  EXPECT_THAT(output_of(command({"export", "my-edges_distances"})), HasSubstr("\n1,2,1\n"));
}

TEST_F(ClientCompute, PassesOnEveryOption) {
  db().run(
      "CREATE TABLE trips AS SELECT 0 AS fare, i AS rider, i + 1 AS driver FROM generate_series(1, "
      "5) i");
  output_of(command({"compute",         "trips",    "--source-column", "rider",
                     "--target-column", "driver",   "--result",        "near",
                     "--method",        "exact",    "--storage",       "rows",
                     "--vertices",      "SELECT 9", "--sources",       "VALUES (1), (9)",
                     "--max-distance",  "1",        "--seed",          "9000000000"}));
  EXPECT_EQ(db().rows("SELECT * FROM near ORDER BY 1, 2"),
            (Rows{{"1", "1", "0"}, {"1", "2", "1"}, {"9", "9", "0"}}));
  EXPECT_EQ(db().rows("SELECT method, storage FROM apsp2_results"), (Rows{{"exact", "rows"}}));
  EXPECT_THAT(output_of(command({"compute", "SELECT rider, driver FROM trips", "--method", "oracle",
                                 "--landmarks", "2"})),
              HasSubstr("oracle"));
}

TEST_F(ClientCompute, TakesSourcesAsAListOfIds) {
  db().run(R"(CREATE TABLE numbers AS SELECT i AS u, i + 1 AS v FROM generate_series(1, 5) i;
              CREATE TABLE words AS VALUES ('o''hare', 'jfk'), ('jfk', 'lax');
              CREATE TABLE "4" AS SELECT 5)");
  const auto sources = [&](const std::string& edges, const std::string& typed) {
    output_of(command({"compute", edges, "--sources", typed}));
    return db().column("SELECT DISTINCT source FROM " + edges + "_distances ORDER BY 1");
  };
  EXPECT_EQ(sources("numbers", "1,2"), (Strings{"1", "2"}));
  EXPECT_EQ(sources("numbers", "3"), (Strings{"3"}));
  EXPECT_EQ(sources("numbers", "4"), (Strings{"5"}));
  EXPECT_EQ(sources("words", "lax, o'hare"), (Strings{"lax", "o'hare"}));
  EXPECT_EQ(sources("words", "jfk,"), (Strings{"jfk"}));
  expect_failure(apsp2({"compute", "words", "--sources", "misspelt"}), "misspelt");
}

TEST_F(ClientCompute, ExplainsThatAResultIsNoTableOfEdges) {
  db().run("CREATE TABLE e AS VALUES (1, 2), (2, 3); SELECT apsp2_compute('e')");
  for (const std::string name : {"e_distances", "public.E_Distances"})
    expect_failure(apsp2({"compute", name}), "apsp2_refresh('e_distances')");
  const Outcome outcome = apsp2({"compute", "e_distances", "--result", "closure"});
  EXPECT_THAT(outcome.err, HasSubstr("each becomes an edge"));
  EXPECT_EQ(db().integer("SELECT max(distance) FROM closure"), 1);
}

TEST_F(ClientCompute, FindsTheExtensionInAnySchema) {
  db().run("DROP EXTENSION apsp2; CREATE TABLE edges AS SELECT 1 AS source, 2 AS target");
  expect_failure(apsp2({"compute", "edges"}), "CREATE EXTENSION apsp2");
  db().run("CREATE SCHEMA \"Tool box\"; CREATE EXTENSION apsp2 SCHEMA \"Tool box\"");
  output_of(command({"compute", "edges"}));
  output_of(command({"export", "edges_distances", "-o", files_.path("d.npy")}));
  EXPECT_THAT(output_of(command({"report", "edges_distances", "-o", "-"})), HasSubstr("<circle"));
}

TEST_F(ClientCompute, ServerErrorsAreOneLine) {
  db().run("CREATE TABLE trips (fare int, rider int, driver int)");
  expect_failure(apsp2({"compute", "trips"}), "rider");
  expect_failure(apsp2({"compute", "absent"}), "absent");
  expect_failure(apsp2({"compute", "SELECT 1, 2 FROM"}), "syntax error");
  expect_failure(apsp2({"compute", "SELECT 1, 2", "--seed", "1); --"}), "1); --");
}

TEST_F(ClientCompute, ShowsPlainLinesWithoutATerminal) {
  Process client(command({"compute", held_edges()}));
  ASSERT_TRUE(
      eventually([&] { return client.err_so_far().find("% read\n") != std::string::npos; }));
  release();
  const Outcome outcome = client.wait();
  EXPECT_EQ(outcome.exit_code, 0);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("100% done\n"), Not(HasSubstr("\r"))));
}

TEST_F(ClientCompute, ShowsABarOnATerminal) {
  const std::string screen = files_.write("screen", "");
  Process terminal({"env", "TERM=xterm", "PGDATABASE=" + address().database, "script", "--quiet",
                    "--flush", "--return", "--command", "apsp2 compute " + held_edges(), screen});
  ASSERT_TRUE(eventually([&] { return read_file(screen).find("% read") != std::string::npos; }));
  release();
  EXPECT_EQ(terminal.wait().exit_code, 0);
  EXPECT_THAT(read_file(screen), ContainsRegex("\r\\[#*-+\\] +[0-9]+% read.*\r\\[#+\\] 100% done"));
}

TEST_F(ClientCompute, CtrlCCancelsTheWorkOnTheServer) {
  Process client(command({"compute", held_edges()}));
  ASSERT_TRUE(eventually([&] { return is_waiting(); }));
  client.send(SIGINT);
  const Outcome outcome = client.wait();
  EXPECT_EQ(outcome.exit_code, 130);
  EXPECT_THAT(outcome.err, testing::EndsWith("apsp2: cancelled\n"));
  EXPECT_FALSE(is_waiting());
  EXPECT_EQ(db().value("SELECT count(*) FROM apsp2_results"), "0");
}

TEST_F(ClientCompute, TheDemoRunsOnAUsersFile) {
  const std::string file = files_.write("it's $HOME.csv", "7;x;ann;bo\n8;x;bo;cy\n");
  const std::string page = files_.path("new/page.html");
  const std::string shown =
      output_of({"env", "PGDATABASE=" + address().database, "APSP2_REPORT=" + page, script("demo"),
                 file, "--columns", "3,4"});
  EXPECT_THAT(shown, AllOf(ContainsRegex("ann +\\| bo +\\| +1"), ContainsRegex("write +\\|")));
  EXPECT_THAT(read_file(page), HasSubstr("<title>ann</title>"));
}

TEST_F(ClientCompute, MakesSlicesThatHoldEachPairOnce) {
  output_of(command({"load", "-", "--table", "edges"}), "1,2\n2,3\n3,4\n");
  for (const std::string shard : {"0", "1"})
    output_of(command(
        {"compute", "edges", "--shard", shard, "--shards", "2", "--result", "slice" + shard}));
  EXPECT_EQ(
      db().rows("SELECT count(*), sum(distance) FROM (TABLE slice0 UNION ALL TABLE slice1) s"),
      (Rows{{"16", "20"}}));
}

TEST_F(ClientCompute, TheShellEndsInPsql) {
  EXPECT_THAT(output_of({"env", "PGDATABASE=" + address().database, script("demo"), "--shell",
                         files_.write("g.csv", "1,2\n2,3\n")},
                        "SELECT 'rows: ' || count(*) FROM edges_distances;"),
              HasSubstr("rows: 9"));
}

TEST_F(ClientCompute, TheDemoSolvesAWordLadder) {
  if (run_program({script("word_ladder.py")}).exit_code != 0)
    GTEST_SKIP() << "needs python3 and wamerican";
  const std::string shown = output_of({"env", "PGDATABASE=" + address().database,
                                       "APSP2_REPORT=" + files_.path("page.html"), script("demo")});
  EXPECT_THAT(shown, ContainsRegex(" black( [a-z]{5})+ white\n"));
  EXPECT_EQ(db().value(
                "SELECT distance FROM edges_distances WHERE (source, target) = ('black', 'blank')"),
            "1");
}

}  // namespace
}  // namespace apsp2::test
