#include "client_report_fixture.h"
#include "support/graphs.h"

namespace apsp2::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

TEST_F(ClientReportInBrowser, HostileIdsStayText) {
  const Strings ids = {"</title></svg><script>document.title=1</script>",
                       "<img src=x onerror=\"document.title=1\">", "&amp; <!--", "\"'><b>", "東京"};
  db().run(R"(CREATE TABLE "<img src=x>" (source text, target text))");
  for (const std::string& id : ids)
    db().run(R"(INSERT INTO "<img src=x>" VALUES ($1, $2))", {ids[0], id});
  report(R"("<img src=x>")");
  open_report(R"(type("from", "onerror"); look("offered"); press("#answer button");
                 type("to", "東京"); look("route");)");
  EXPECT_THAT(seen("offered.answer"), HasSubstr("Similar ids: " + ids[1]));
  EXPECT_THAT(seen_list("route.stepIds"), ElementsAre(ids[1], ids[0], ids[4]));
  EXPECT_EQ(seen("scripts"), "1");
  EXPECT_EQ(seen("offered.activeElements"), "1");
  EXPECT_EQ(seen("route.activeElements"), "1");
  EXPECT_THAT(seen_list("dots"), testing::UnorderedElementsAreArray(ids));
  EXPECT_THAT(seen_list("central"), testing::UnorderedElementsAreArray(ids));
  EXPECT_EQ(seen_list("central").at(0), ids[0]);
  EXPECT_EQ(seen("heading"), R"("<img src=x>_distances")");
  EXPECT_EQ(seen("activeElements"), "0");
  EXPECT_THAT(seen_list("bars"), ElementsAre("1 hop: 8 pairs", "2 hops: 12 pairs"));
  EXPECT_EQ(seen("unexplained"), "[]");
  EXPECT_EQ(seen("controlsShown"), "true");
  EXPECT_EQ(seen("controlsWithoutScript"), "false");
  EXPECT_EQ(seen("mapWithoutScript"), "true");
}

TEST_F(ClientReportInBrowser, RoutesFollowDirectionAndCosts) {
  // The edge from a to c is dearer than the way round, and the one from c to a leads back only.
  report(
      "SELECT * FROM (VALUES ('a', 'b', 0.5), ('b', 'c', 2), ('a', 'c', 9), ('c', 'a', 1),"
      " ('c', 'd', 0)) AS t (source, target, \"<km>\")",
      ", cost_column => '<km>', directed => true");
  open_report(R"(type("from", "a"); type("to", "d"); look("there");
                 type("from", "d"); type("to", "a"); look("back");)");
  EXPECT_THAT(seen("origin"), HasSubstr("Costs come from the column <km>."));
  EXPECT_THAT(seen_list("there.lines"),
              ElementsAre("Cost 2.5 (<km>) in 3 hops from a to d", "a → b → c → d"));
  EXPECT_THAT(seen_list("back.lines"), ElementsAre("No route leads from d to a."));
  EXPECT_EQ(seen("back.legs"), "0");
  // Each of a, b and c reaches the three others, at a mean cost of 15 / 9.
  EXPECT_EQ(seen("pairsInBars"), "9");
  EXPECT_THAT(seen_list("bars"), testing::Contains("0 to under 0.05: 1 pair"));
  EXPECT_THAT(seen_list("figures"), testing::IsSupersetOf({"1.67", "3"}));
}

TEST_F(ClientReportInBrowser, RanksByCostsThatNoTinyEdgeOutweighs) {
  // A road from 1 to 9 ends in a tiny segment. Two more lie apart, and one of them is free.
  report(
      "SELECT source, target, km AS there, km AS back FROM ("
      " SELECT i, i + 1, 10 FROM generate_series(1, 8) i UNION ALL"
      " VALUES (0, 1, 0.001), (9, 10, 1), (20, 21, 0.001), (30, 31, 0)) AS t (source, target, km)",
      ", cost_column => 'there', reverse_cost_column => 'back'");
  open_report();
  EXPECT_THAT(seen_list("central"),
              testing::UnorderedElementsAre("0", "1", "2", "3", "4", "5", "6", "7", "8", "9"));
  EXPECT_THAT(seen_list("mostCentral"), ElementsAre("5", "28.1", "10", "2"));
  EXPECT_THAT(seen("origin"), HasSubstr("the column there, and for the way back from back."));
}

class ClientReportOfGraph : public ClientReportInBrowser,
                            public testing::WithParamInterface<const char*> {};

TEST_P(ClientReportOfGraph, DrawsTheMapAndTheHistogram) {
  const GraphFacts facts = graph_facts(GetParam());
  load_graph(db(), GetParam(), "edges");
  report("edges", ", method => 'exact'");
  open_report();
  EXPECT_EQ(seen_list("dots").size(), facts.vertices);
  EXPECT_EQ(std::stoll(seen("links")), facts.edges);
  EXPECT_GT(std::stod(seen("mapFill")), 0.8);
  EXPECT_GT(std::stoi(seen("mapCells")), 300);
  EXPECT_EQ(std::stoll(seen("pairsInBars")), facts.connected_ordered_pairs - facts.vertices);
  EXPECT_THAT(seen_list("figures"),
              testing::IsSupersetOf({std::to_string(facts.components),
                                     std::to_string(facts.diameter), std::string("100.00%")}));
  EXPECT_EQ(seen_list("stages").size(),
            db().integer("SELECT count(*) + 1 FROM apsp2_stages('edges_distances')"));
}

INSTANTIATE_TEST_SUITE_P(Client, ClientReportOfGraph, testing::Values("flights", "power"),
                         [](const auto& graph) { return graph.param; });

TEST_F(ClientReport, FoldsTheStagesThatHadNothingToDo) {
  const std::string page = report("SELECT i, i + 1 FROM generate_series(1, 300) i",
                                  ", result => 'r', method => 'paper'");
  const std::string stages = "SELECT stage FROM apsp2_stages('r') WHERE detail ";
  const Strings idle = db().column(stages + "LIKE 'nothing to do%'");
  EXPECT_THAT(page, HasSubstr("<tr><td>" + std::to_string(idle.size()) + " others</td>"));
  for (const std::string& stage : idle)
    EXPECT_THAT(page, AllOf(HasSubstr("<li><b>" + stage), Not(HasSubstr("<td>" + stage + "<"))));
  for (const std::string& stage : db().column(stages + "NOT LIKE 'nothing to do%'"))
    EXPECT_THAT(page, HasSubstr("<tr><td>" + stage + "</td>"));
}

TEST_F(ClientReport, ExplainsTheWordsOfItsStages) {
  const std::string edges =
      "SELECT i AS source, i / 2 AS target, 2 AS km FROM generate_series(1, 1000) i";
  EXPECT_THAT(report(edges, ", result => 'hops', method => 'pipeline'"),
              AllOf(HasSubstr("<b>A pivot</b> is"), HasSubstr("<b>A gate</b> is"),
                    Not(HasSubstr("<b>A hub"))));
  EXPECT_THAT(report(edges, ", result => 'costs', cost_column => 'km'"),
              AllOf(HasSubstr("<b>A hub</b> is"), HasSubstr("<b>A label</b> is"),
                    Not(HasSubstr("<b>A pivot"))));
}

TEST_F(ClientReport, BearsAMethodAndStagesThatItDoesNotKnow) {
  db().run(R"(ALTER VIEW apsp2_results RENAME TO true_results;
              CREATE VIEW apsp2_results AS
                SELECT result, edges, '<new>' AS method, guarantee, size_bytes, computed_at,
                       vertex_count, edge_count FROM true_results;
              ALTER FUNCTION apsp2_stages RENAME TO true_stages;
              CREATE FUNCTION apsp2_stages(regclass, OUT stage text, OUT seconds float8, OUT detail text)
                LANGUAGE sql AS $$SELECT '<guess>', 0::float8, 'aggregated 3 balls'$$)");
  // Balls are explained by pivots, and "aggregated" has nothing to do with gates.
  EXPECT_THAT(
      report("VALUES (1, 2), (2, 3)", ", directed => true"),
      AllOf(HasSubstr("Hop distances along one-way edges"), HasSubstr("the &lt;new&gt; method"),
            HasSubstr("<td>&lt;guess&gt;</td>"), HasSubstr("<b>A ball</b>"),
            HasSubstr("<b>A pivot</b>"), Not(HasSubstr("<b>A gate"))));
}

TEST_F(ClientReport, ThinsOutALargeMapButNotTheRanking) {
  const std::string page = report("SELECT i, i + 1 FROM generate_series(1, 2000) i",
                                  ", method => 'exact'", {"--map-vertices", "100"});
  EXPECT_THAT(page, AllOf(testing::ContainsRegex("Thinned to 1[01][0-9] of 2,001 vertices"),
                          HasSubstr("<bdi>1001</bdi>")));
}

TEST_F(ClientReport, SaysWhenFiguresAreSampled) {
  EXPECT_THAT(report("SELECT i, i / 2 FROM generate_series(1, 3000) i", ", method => 'oracle'"),
              testing::ContainsRegex("Note: [^<]*sampl"));
}

TEST_F(ClientReport, CopesWithNextToNoGraph) {
  EXPECT_THAT(report("SELECT 1, 1", ", result => 'lone'"),
              AllOf(HasSubstr("No two vertices"), HasSubstr("<circle cx=\"4400\" cy=\"2600\"")));
  EXPECT_THAT(report("SELECT 1, 2 WHERE false", ", result => 'nothing'"),
              HasSubstr("The graph has no vertices"));
  EXPECT_THAT(
      report("SELECT 1 AS source, 1 AS target, 0 AS km", ", result => 'free', cost_column => 'km'"),
      HasSubstr("<bdi>1</bdi></td><td>none</td><td>0</td>"));
  EXPECT_THAT(report("VALUES (1, 2), (2, 3)", ", sources => 'SELECT 3'"),
              AllOf(HasSubstr("<bdi>3</bdi>"), HasSubstr("<title>1</title>")));
}

}  // namespace
}  // namespace apsp2::test
