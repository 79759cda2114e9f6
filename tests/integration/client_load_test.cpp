#include <fstream>

#include "client_fixture.h"
#include "support/graphs.h"

namespace apsp2::test {
namespace {

using testing::HasSubstr;

class ClientLoad : public ClientTest<EmptyDatabaseTest> {
 protected:
  Outcome load(const std::string& file, Strings options = {}) {
    options.insert(options.begin(), {"load", "-", "--table", "edges"});
    return run_program(command(options), file);
  }
  Rows edges() { return db().rows("SELECT source, target FROM edges"); }
  std::string id_type() { return db().value("SELECT DISTINCT pg_typeof(source) FROM edges"); }
};

TEST_F(ClientLoad, IntegerIdsBecomeBigint) {
  EXPECT_THAT(load("a,b\n1,-9223372036854775808\n").out, HasSubstr("1 row into public.edges"));
  EXPECT_EQ(edges(), (Rows{{"1", "-9223372036854775808"}}));
  EXPECT_EQ(id_type(), "bigint");
}

TEST_F(ClientLoad, OneLateIdMakesThemAllText) {
  std::string file;
  for (int i = 0; i < 5000; ++i) file += "7," + std::to_string(i) + "\n";
  EXPECT_THAT(load(file + "007,7\n7,1\n").out, HasSubstr("\"007\" on line 5001"));
  EXPECT_EQ(id_type(), "text");
  EXPECT_EQ(db().rows("SELECT source, count(*) FROM edges GROUP BY 1 ORDER BY 2"),
            (Rows{{"007", "1"}, {"7", "5001"}}));
}

TEST_F(ClientLoad, IdsAndNamesStayText) {
  ASSERT_EQ(load("from,to\n\\N,\"a\tb\nc\"\n\\.,');--\né😀,\\\x7F\n").exit_code, 0);
  EXPECT_EQ(edges(), (Rows{{"\\N", "a\tb\nc"}, {"\\.", "');--"}, {"é😀", "\\\x7F"}}));

  db().run("CREATE SCHEMA graphs");
  const std::string hostile = "x\" (); DROP TABLE edges; --";
  for (const std::string& name : Strings{hostile, "Graphs.\"My Edges\""}) {
    output_of(command({"load", "-", "--table", name}), "1,2\n");
  }
  EXPECT_EQ(db().value("SELECT target FROM " + db().quote_name(hostile)), "2");
  EXPECT_EQ(db().value("SELECT target FROM graphs.\"My Edges\""), "2");
  EXPECT_EQ(edges().size(), 3);
}

TEST_F(ClientLoad, OptionsReachTheReader) {
  const Outcome outcome = load("junk\np:q:r\n#a:b:K\xF6ln\n",
                               {"--skip", "1", "--delimiter", ":", "--header", "--columns", "3,1",
                                "--comments", "none", "--encoding", "cp1252"});
  ASSERT_EQ(outcome.exit_code, 0) << outcome;
  EXPECT_EQ(edges(), (Rows{{"Köln", "#a"}}));
}

TEST_F(ClientLoad, KeepsCostsAndEdgeIdsOnRequest) {
  const std::string file = "gid,source,target,secs,back\n7,1,2,0.5,\n8,2,x,1e3,-1\n";
  EXPECT_THAT(load(file).out, testing::EndsWith("Next: apsp2 compute edges\n"));
  EXPECT_EQ(db().rows("TABLE edges"), (Rows{{"1", "2"}, {"2", "x"}}));

  const Strings keep = {"--replace", "--cost-column=secs", "--reverse-cost-column=5",
                        "--id-column=gid"};
  EXPECT_THAT(load(file, keep).out,
              testing::EndsWith("The graph is directed. Next: apsp2 compute edges --cost-column "
                                "cost --id-column id --reverse-cost-column reverse_cost\n"));
  EXPECT_EQ(db().rows("SELECT source, target, cost * 2, reverse_cost, id + 1 FROM edges"),
            (Rows{{"1", "2", "1", "NULL", "8"}, {"2", "x", "2000", "-1", "9"}}));

  const Outcome text_ids = load(file + "w9,1,3,1,1\n", keep);
  EXPECT_THAT(text_ids.err, HasSubstr("kept as text"));
  EXPECT_THAT(text_ids.out, testing::Not(HasSubstr("--id-column")));
  EXPECT_EQ(db().column("SELECT id FROM edges"), (Strings{"7", "8", "w9"}));
}

TEST_F(ClientLoad, KeepsFurtherColumnsUnderSafeNamesAndInTheirTypes) {
  const Outcome outcome = load(
      "from,to,way,Opened On,xmin,\"a\"\"); "
      "--\",Source\n1,2,0,2024-02-29,NA,true,007\n2,3,1,,0.5,,x\n",
      {"--columns=1,2", "--direction-column=way", "--keep", "opened on,5,6,source"});
  EXPECT_THAT(outcome.out, HasSubstr("The graph is directed")) << outcome;
  EXPECT_EQ(
      db().rows(
          "SELECT source, opened_on + 1, xmin_2 * 2, (a AND true)::text, source_2 FROM edges"),
      (Rows{{"1", "2024-03-01", "NULL", "true", "007"},
            {"2", "NULL", "1", "NULL", "x"},
            {"2", "2024-03-01", "NULL", "true", "007"}}));
}

TEST_F(ClientLoad, NamesOnlyEdgeIdsThatTellEdgesApart) {
  const auto closing = [&](const std::string& id) {
    return load(
               "graph [ edge [ id 0 source 1 target 2 ] edge [ source 2 target 3 id " + id + " ] ]",
               {"--replace"})
        .out;
  };
  EXPECT_THAT(closing("1"),
              testing::EndsWith("undirected. Next: apsp2 compute edges --id-column id\n"));
  EXPECT_THAT(closing("0"), testing::EndsWith("apsp2 compute edges\n"));
}

TEST_F(ClientLoad, WarnsOfWhatOnlyTheWholeTableShows) {
  EXPECT_THAT(load("from,to\nLyon,N\u00EEmes\nNi\u0302mes,Arles\n").err,
              HasSubstr("\"N\u00EEmes\" is spelt both"));
  EXPECT_EQ(edges(), (Rows{{"Lyon", "N\u00EEmes"}, {"Ni\u0302mes", "Arles"}}));
  EXPECT_EQ(load("from,to\nLyon,N\u00EEmes\nSe\u0300te,Arles\n", {"--replace"}).err, "");
  EXPECT_THAT(load("*Vertices 5\n*Edges\n1 2\n2 3\n", {"--replace"}).err,
              HasSubstr("2 vertices without an edge"));
}

TEST_F(ClientLoad, ReplacingNamesTheResultsThatGoStale) {
  db().run(R"(CREATE EXTENSION apsp2; CREATE SCHEMA other;
              CREATE TABLE edges AS SELECT 1 AS source, 2 AS target;
              CREATE TABLE edges_2 AS TABLE edges; CREATE TABLE other.edges AS TABLE edges;
              SELECT apsp2_compute('edges', result => 'of_table'), apsp2_compute('edges_2'),
                     apsp2_compute('SELECT * FROM public.edges e', result => 'of_query'),
                     apsp2_compute('other.edges'))");
  const std::string rest = " still holds the distances of the old edges; compute it again\n";
  EXPECT_EQ(load("3,4\n", {"--replace"}).err,
            "warning: of_query" + rest + "warning: of_table" + rest);
}

TEST_F(ClientLoad, TheServerKnowsTheEndsByTheSamePatterns) {
  db().run("CREATE EXTENSION apsp2");
  for (const std::string columns : {"pier1, n, pier2", "gene_a, n, gene_b", "from_pier, n, to_pier",
                                    "\"startPier\", n, \"endPier\""}) {
    db().run("SELECT apsp2_drop(result) FROM apsp2_results");
    db().run("SELECT apsp2_compute($1, result => 'found')",
             {"SELECT * FROM (VALUES (1, 2, 3)) AS t (" + columns + ")"});
    EXPECT_EQ(db().rows("SELECT * FROM apsp2_edges('found')"), (Rows{{"1", "3"}})) << columns;
  }
  db().expect_refusal("42702",
                      "SELECT apsp2_compute('SELECT 1 AS start_day, 2 AS end_day, 3 AS n')");
}

TEST_F(ClientLoad, ATableIsReplacedOnlyOnRequestAndByAWholeFile) {
  ASSERT_EQ(load("1,2\n").exit_code, 0);
  expect_failure(load("3,4\n"), "--replace");
  expect_failure(load("3,4\n4,5\n6\n", {"--replace"}), "standard input: line 3");
  db().run("CREATE VIEW dependent AS TABLE edges");
  expect_failure(load("3,4\n", {"--replace"}), "view dependent");
  EXPECT_EQ(edges(), (Rows{{"1", "2"}}));

  db().run("DROP VIEW dependent");
  EXPECT_EQ(load("3,4\n", {"--replace"}).exit_code, 0);
  EXPECT_EQ(edges(), (Rows{{"3", "4"}}));
}

TEST_F(ClientLoad, AFailureIsOneLineAndLeavesNoTable) {
  expect_failure(load("1,2\n2,3.0\n"), "line 2");
  expect_failure(apsp2({"load", files_.path("absent"), "-t", "edges"}), "No such file");
  expect_failure(apsp2({"load", files_.path(), "-t", "edges"}), "Is a directory");
  expect_failure(load("1,2\n", {"--sideways"}), "--sideways");
  expect_failure(load("1,2\n", {"-h", files_.path()}), "Is the server running");
  create_role("visitor");
  expect_failure(load("1,2\n", {"-U", "visitor"}), "permission denied");
  EXPECT_EQ(db().value("SELECT to_regclass('edges')"), "NULL");
}

TEST_F(ClientLoad, ARowThatTheServerRefusesLoadsNothing) {
  const Address latin = create_database("ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0");
  const Strings argv = {"apsp2", "load", "-", "-t", "edges", "-d", latin.database};
  expect_failure(run_program(argv, "from,to\nKöln,東京\n"), "LATIN1");
  output_of(argv, "from,to\nKöln,Bern\n");
  EXPECT_EQ(Connection(latin).value("SELECT source FROM edges"), "Köln");
}

TEST_F(ClientLoad, ConnectsAsPsqlDoes) {
  const std::string& name = address().database;
  const std::string host = std::getenv("PGHOST");
  const std::string nowhere = "PGHOST=" + files_.path();
  int tables = 0;
  const std::string uri = "postgresql:///" + name + "?host=" + host;
  for (Strings argv :
       Rows{{"env", "PGDATABASE=" + name, "apsp2"},
            {"env", nowhere, "apsp2", "-d", name, "-h", host, "-p", "5432", "-U", "postgres"},
            {"env", nowhere, "apsp2", "-d", uri},
            {"apsp2", "--dbname", "dbname=" + name}}) {
    const std::string table = "t" + std::to_string(++tables);
    argv.insert(argv.end(), {"load", "-", "--table", table});
    output_of(argv, "1,2\n");
    EXPECT_EQ(db().value("SELECT target FROM " + table), "2");
  }
}

TEST_F(ClientLoad, NeedsLessMemoryThanTheFile) {
#ifdef APSP2_SANITIZED
  GTEST_SKIP() << "the sanitizers need more memory than this limit";
#endif
  const std::string path = files_.path("large.csv");
  std::ofstream file(path);
  for (int i = 0; i < 400'000; ++i) file << i << ",1," << std::string(100, 'x') << "\n";
  file.close();
  Strings argv = command({"load", path, "--table", "edges", "--columns", "1,2"});
  argv.insert(argv.begin(), {"prlimit", "--data=12000000"});
  output_of(argv);
  EXPECT_EQ(db().integer("SELECT count(DISTINCT source) FROM edges"), 400'000);
}

TEST_F(ClientLoad, HoldsNoEdgesOfAStructuredFileInMemory) {
#ifdef APSP2_SANITIZED
  GTEST_SKIP() << "the sanitizers need more memory than this limit";
#endif
  const std::string path = files_.path("large.graphml");
  std::ofstream file(path);
  file << "<graphml><graph>";
  for (int i = 0; i < 150'000; ++i)
    file << "<edge source='" << i << "' target='" << std::string(100, 'x') << "'/>";
  file << "</graph></graphml>";
  file.close();
  Strings argv = command({"load", path, "--table", "edges"});
  argv.insert(argv.begin(), {"prlimit", "--data=12000000"});
  output_of(argv);
  EXPECT_EQ(db().integer("SELECT count(*) FROM edges"), 150'000);
}

TEST_F(ClientLoad, PublishedFilesGiveTheirFacts) {
  db().run("CREATE EXTENSION apsp2");
  for (const Strings& published : Rows{{"enron", "bigint"},
                                       {"california", "bigint", "--columns=2,3"},
                                       {"flights", "text", "--columns=3,5"},
                                       {"generated_flights", "text", "--columns=3,5"}}) {
    Strings arguments = {"load", published_file(published[0], files_), "-t", "edges", "--replace"};
    arguments.insert(arguments.end(), published.begin() + 2, published.end());
    output_of(command(arguments));
    const GraphFacts facts = graph_facts(published[0]);
    EXPECT_EQ(id_type(), published[1]);
    EXPECT_EQ(db().integer("SELECT count(*) FROM edges"), facts.rows);
    output_of(command({"compute", "edges", "--method", "exact", "--result", published[0]}));
    const auto figure = [&](const std::string& sql) { return db().integer(sql, {published[0]}); };
    EXPECT_EQ(figure("SELECT vertex_count FROM apsp2_results WHERE result = $1::regclass"),
              facts.vertices);
    EXPECT_EQ(figure("SELECT edge_count FROM apsp2_results WHERE result = $1::regclass"),
              facts.edges);
    EXPECT_EQ(figure("SELECT count(DISTINCT component) FROM apsp2_vertices($1)"), facts.components);
    EXPECT_EQ(
        db().rows(
            "SELECT sum(pairs), sum(pairs * distance), max(distance) FROM apsp2_histogram($1)",
            {published[0]}),
        (Rows{{std::to_string(facts.connected_ordered_pairs),
               std::to_string(facts.sum_of_distances), std::to_string(facts.diameter)}}));
  }
}

TEST(ClientHelp, HasExamplesForEveryCommand) {
  const std::string overview = output_of({"apsp2", "--help"});
  for (const std::string name :
       {"run", "load", "compute", "distance", "route", "export", "report", "list", "drop"}) {
    EXPECT_THAT(overview, HasSubstr("\n  apsp2 " + name + " "));
    EXPECT_THAT(output_of({"apsp2", name, "--help"}), HasSubstr("\n  apsp2 " + name + " "));
  }
  expect_failure(run_program({"apsp2"}), "load, compute, export or report");
}

TEST(ClientHelp, ComesHoweverItIsAskedFor) {
  const std::string overview = output_of({"apsp2", "--help"});
  EXPECT_EQ(output_of({"apsp2", "-h"}), overview);
  EXPECT_EQ(output_of({"apsp2", "help"}), overview);
  EXPECT_THAT(output_of({"apsp2", "help", "load"}), HasSubstr("--delimiter"));
  EXPECT_THAT(output_of({"apsp2", "load", "-h"}), HasSubstr("--delimiter"));
}

TEST(ClientHelp, SuggestsTheCommandThatWasMeant) {
  expect_failure(run_program({"apsp2", "-d", "x", "comptue", "t"}), "did you mean apsp2 compute?");
  expect_failure(run_program({"apsp2", "import", "f", "-t", "x"}), "did you mean apsp2 load?");
  expect_failure(run_program({"apsp2", "frobnicate"}), "is not a command; see --help");
}

}  // namespace
}  // namespace apsp2::test
