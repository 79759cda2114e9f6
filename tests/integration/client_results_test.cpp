// run, distance, route, list and drop.
#include "client_fixture.h"

namespace apsp2::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;

using ClientResults = ClientTest<>;

TEST_F(ClientResults, RunGoesFromAFileToAReport) {
  Strings argv = command({"run", files_.write("2024 Pen-Pals.csv", "from,to\nann,bo\nbo,cy\n")});
  argv.insert(argv.begin(), {"env", "--chdir", files_.path()});
  output_of(argv);
  EXPECT_EQ(db().integer("SELECT count(*) FROM edges_2024_pen_pals_distances"), 9);
  EXPECT_THAT(read_file(files_.path("edges_2024_pen_pals.html")), HasSubstr("<title>cy</title>"));
  expect_failure(run_program(argv), "--replace");
}

TEST_F(ClientResults, RunLoadsNothingThatItCouldNotFinish) {
  const std::string file = files_.write("g.csv", "1,2\n");
  expect_failure(apsp2({"run", file, "-o", files_.path("absent/g.html")}), "No such file");
  db().run("DROP EXTENSION apsp2");
  expect_failure(apsp2({"run", file, "-o", files_.path("g.html")}), "CREATE EXTENSION");
  EXPECT_EQ(db().value("SELECT to_regclass('g')"), "NULL");
}

TEST_F(ClientResults, DistanceAndRouteAnswerOrSayWhyNot) {
  db().run(
      "SELECT apsp2_compute('VALUES (-1, 2), (2, 30), (30, 4), (8, 9)', result => 'r', "
      "max_distance => 2)");
  EXPECT_EQ(output_of(command({"distance", "r", "-1", "30"})), "2\n");
  EXPECT_EQ(output_of(command({"route", "r", "30", "-1"})),
            "step  vertex\n0     30\n1     2\n2     -1\n");
  expect_failure(apsp2({"distance", "r", "-1", "4"}), "keeps no distance");
  for (const std::string name : {"distance", "route"}) {
    expect_failure(apsp2({name, "r", "2", "9"}), R"(no route leads from "2" to "9")");
    expect_failure(apsp2({name, "r", "2", "77"}), "no vertex \"77\"");
    expect_failure(apsp2({name, "r", "2", "x'); --"}), "x'); --");
  }
}

TEST_F(ClientResults, RouteTakesStopsClosuresAndAlternatives) {
  db().run(R"(
      CREATE TABLE ways (id, source, target, cost) AS VALUES (1, 'a', 'b', 1), (2, 'b', 'c', 1),
        (3, 'a', 'b', 1.5), (4, 'a', 'O''Hare, "IL"', 2), (5, 'O''Hare, "IL"', 'c', 2);
      SELECT apsp2_compute('ways', result => 'r', cost_column => 'cost', id_column => 'id'),
             apsp2_compute('ways', result => 'hops'))");
  const std::string odd = "O'Hare, \"IL\"";
  EXPECT_EQ(output_of(command({"route", "r", "a", "b", "--alternatives", "9", "--avoid", odd})),
            "route  step  vertex  edge  cost  total_cost\n"
            "1      0     a       1     1     0\n"
            "1      1     b                   1\n"
            "2      0     a       3     1.5   0\n"
            "2      1     b                   1.5\n");
  const std::string round_trip =
      "leg  step  vertex\n1    0     a\n1    1     b\n2    0     b\n2    1     c\n"
      "3    0     c\n3    1     b\n";
  EXPECT_EQ(output_of(command({"route", "hops", "--via", "b,c", "a", "b"})), round_trip);
  EXPECT_EQ(output_of(command({"route", "hops", "a", "b", "--via", "b", "--via", "c"})),
            round_trip);
  EXPECT_THAT(output_of(command({"route", "r", "a", "b", "--avoid-edges", "1,3"})),
              testing::EndsWith(" 5\n"));
  expect_failure(apsp2({"route", "r", "a", "c", "--avoid", "b", "--avoid-edges", "4"}),
                 "no route leads from \"a\" to \"c\" without");
  expect_failure(apsp2({"route", "r", "a", "c", "--avoid", "b,x"}), "no vertex \"x\"");
  expect_failure(apsp2({"route", "hops", "a", "c", "--avoid-edges", "1"}), "has no edge ids");
  expect_failure(apsp2({"route", "r", "a", "c", "--via", "b", "--alternatives", "2"}), "excludes");
}

TEST_F(ClientResults, ListAndDrop) {
  EXPECT_THAT(apsp2({"list"}).err, HasSubstr("no results"));
  db().run(
      "CREATE TABLE e AS SELECT 1 AS u, 2 AS v;"
      "SELECT apsp2_compute('e'), apsp2_compute('e', result => '\"My-hops\"', method => 'exact')");
  EXPECT_THAT(output_of(command({"list"})), AllOf(ContainsRegex("\ne_distances +2 +1 +hops "),
                                                  ContainsRegex("\n\"My-hops\" .* exact ")));
  expect_failure(apsp2({"drop", "e_distances", "e"}), "\"e\" is not an apsp2 result");
  EXPECT_EQ(db().integer("SELECT count(*) FROM apsp2_results"), 2);
  output_of(command({"drop", "e_distances", "My-hops"}));
  EXPECT_EQ(db().integer("SELECT count(*) FROM apsp2_results"), 0);
  EXPECT_EQ(db().integer("SELECT count(*) FROM e"), 1);
}

TEST_F(ClientResults, WorkOnTheCatalogOfRelease100) {
  db().run("DROP EXTENSION apsp2; CREATE EXTENSION apsp2 VERSION '1.0.0'");
  output_of(command({"run", "-", "-o", files_.path("g.html")}), "1,2\n2,3\n");
  EXPECT_EQ(output_of(command({"distance", "edges_distances", "1", "3"})), "2\n");
  EXPECT_THAT(output_of(command({"route", "edges_distances", "1", "3"})), HasSubstr("1     2\n"));
  EXPECT_THAT(output_of(command({"list"})), HasSubstr("edges_distances"));
  expect_failure(apsp2({"compute", "edges", "--directed"}), "ALTER EXTENSION apsp2 UPDATE");
  expect_failure(apsp2({"route", "edges_distances", "1", "3", "--via", "2"}), "version 1.2.0");
}

TEST_F(ClientResults, RunKeepsWhatItWasNotToldToReplace) {
  Strings argv = command({"run", files_.write("Köln.csv", "1,2\n")});
  argv.insert(argv.begin(), {"env", "--chdir", files_.path()});
  const std::string page = files_.write("köln.html", "mine");
  expect_failure(run_program(argv), "köln.html already exists");
  EXPECT_EQ(read_file(page), "mine");
  argv.emplace_back("--replace");
  EXPECT_THAT(output_of(argv), HasSubstr("add --directed"));
  db().run("SELECT apsp2_compute('köln', result => 'other')");
  EXPECT_THAT(run_program(argv).err, testing::AllOf(HasSubstr("other still holds"),
                                                    testing::Not(HasSubstr("distances\" still"))));
}

TEST_F(ClientResults, RunRefusesWhatItWouldGetWrong) {
  const std::string file = files_.write("g.csv", "source,target,cost,back\n1,2,5,-1\n");
  expect_failure(apsp2({"run", file, "-o", files_.path("g.pdf")}), "cannot write .pdf");
  expect_failure(apsp2({"run", file, "-o", files_.path("g.html"), "--cost-column", "cost",
                        "--reverse-cost-column", "back", "--hops"}),
                 "would lose the direction");
  EXPECT_EQ(db().value("SELECT to_regclass('g')"), "NULL");
  EXPECT_THAT(run_program({"apsp2", "help", "laod"}).err, HasSubstr("did you mean apsp2 load?"));
}

}  // namespace
}  // namespace apsp2::test
