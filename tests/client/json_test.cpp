#include "reading.h"
#include "samples.h"

namespace apsp2::client {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(Json, HasListsOfNodesAndLinks) {
  EXPECT_EQ(read(kNodeLink), "pier>Köln=1.5 Köln>7=3");
  EXPECT_EQ(direction(kNodeLink), Direction::kDirected);
  EXPECT_EQ(read_fully(kNodeLink).contents.declared_vertices, 4);
  EXPECT_EQ(read(kNodeLink, {.keep = {"toll", "via"}}),
            R"(pier>Köln=1.5|NaN| Köln>7=3||[1,{"a":"\""}])");
  const std::string late =
      R"({"edges": [{"source": [0, 1], "target": [1, 1]}], "directed": false})";
  EXPECT_EQ(read(late), "[0,1]>[1,1]");
  EXPECT_EQ(direction(late), Direction::kUndirected);
}

TEST(Json, MayGiveEndsByTheirPlaces) {
  const auto graph = [](const std::string& nodes, const std::string& target = "1") {
    return read(R"({"links": [{"source": 0, "target": )" + target + R"(}], "nodes": [)" + nodes +
                "]}");
  };
  EXPECT_EQ(graph(R"({"name": "elm"}, {"name": "oak"})"), "elm>oak");
  EXPECT_EQ(graph(R"({"id": "elm"}, {"id": "oak"})"), "elm>oak");
  EXPECT_EQ(graph(R"("elm", "oak")"), "elm>oak");
  EXPECT_EQ(graph(R"({"id": 1}, {"id": 2})"), "1>2");
  EXPECT_EQ(graph(R"({"id": 1}, {"id": 0})"), "0>1");
  EXPECT_EQ(graph(R"({"id": 0}, {"id": 5})", R"({"id": 5, "x": 2})"), "0>5");
}

TEST(Json, HasCytoscapesElements) {
  EXPECT_EQ(read(kCytoscape), "RAD5>UBC13#9");
  EXPECT_EQ(read(kCytoscape, {.use_labels = false}), "51>52#9");
  EXPECT_EQ(read(R"([{"data": {"id": "a"}}, {"data": {"source": "a", "target": "b"}}])"), "a>b");
}

TEST(Json, MayBeAnObjectForEachEdge) {
  EXPECT_EQ(read(kJsonLines), "1>2 2>3 3>2");
  EXPECT_EQ(read(kJsonLines, {.direction_column = "none"}), "1>2 2>3");
  const std::string trips = "\uFEFF[{\"rider\": 18446744073709551616, \"driver\": \"N\\\\\"}]";
  EXPECT_THAT(read(trips), refused_at(1, "--columns"));
  EXPECT_EQ(read(trips, {.columns = {"rider", "driver"}}), "18446744073709551616>N\\");
}

TEST(Json, SaysWhichKeysAreTheEnds) {
  EXPECT_THAT(remarks(R"({"tail": 1, "head": 2})"),
              HasSubstr(R"(source "head" and target "tail")"));
}

TEST(Json, PrefersAnEdgesOwnKeysToNestedOnes) {
  EXPECT_EQ(read(R"([{"metadata": {"source": "survey"}, "source": 1, "target": 2, "weight": 3,
                      "properties": {"target": 8, "weight": 9}}])"),
            "1>2=3");
}

TEST(Json, WarnsOfEndsThatAreNeitherIdsNorPlaces) {
  const std::string file = R"({"nodes": ["elm", "oak"], "links": [{"source": 1, "target": 2}]})";
  EXPECT_EQ(read(file), "1>2");
  EXPECT_THAT(remarks(file), HasSubstr("keep the numbers"));
}

TEST(Json, AppliesEachEdgesDirectionOnce) {
  const std::string roads = R"({"from": 1, "to": 2, "oneway": 0, "cost": 3, "reverse_cost": 4}
                               {"from": 2, "to": 3, "oneway": 1, "cost": 5, "reverse_cost": -1})";
  EXPECT_THAT(remarks(roads), HasSubstr("--reverse-cost-column reverse_cost keeps it"));
  EXPECT_EQ(read(roads, {.reverse_cost_column = "reverse_cost"}), "1>2=3/4 2>3=5/-1");
  const std::string osmnx = R"({"u": 1, "v": 2, "osmid": 9, "oneway": false}
                               {"u": 2, "v": 3, "osmid": 8, "oneway": true})";
  EXPECT_EQ(read(osmnx), "1>2 2>3");
  EXPECT_EQ(direction(osmnx), Direction::kDirected);
  EXPECT_EQ(direction(R"({"directed": true, "edges": [{"u": 1, "v": 2, "directed": null}]})"),
            Direction::kDirected);
  EXPECT_THAT(remarks(std::string(kJsonLines) + R"({"from": 3, "to": 4, "oneway": "am"})"),
              HasSubstr(R"(unclear leads both ways: 1 row, the first with "am" on line 3)"));
}

TEST(Json, NamesItsFaults) {
  const std::string edge = "{\"source\": 1, \"target\": 2}\n";
  EXPECT_THAT(read(edge + "{\"source\": 2}"), refused_at(2, "no \"target\""));
  EXPECT_THAT(read(edge + "{\"source\": 2, \"target\": null}"), refused_at(2, "two ends"));
  EXPECT_THAT(read(edge + "{\"source\": 2,}"), refused_at(2, "JSON is broken"));
  EXPECT_THAT(read(repeated(kNodeLink, 2)), refused("several graphs"));
  for (const char* file : {"[1,2]\n[2,3]\n", R"({"source": [1, 2], "target": [2, 3]})",
                           R"({"nodes": [{"id": 1}], "adjacency": [[{"id": 1}]]})"})
    EXPECT_THAT(read(file), AllOf(refused("object for each edge"), Not(HasSubstr("--")))) << file;
}

TEST(Json, HasLimits) {
  EXPECT_THAT(read("{\"x\": " + repeated("[", 100)), refused("limit of 100"));
  EXPECT_THAT(read("{\"x\": \"" + std::string(kMaxJsonBytes, 'y')), refused("limit of 16 MiB"));
  EXPECT_THAT(read("[{" + repeated("\"x\": 1,", kMaxFields + 2)), refused("16,384 fields"));
}

}  // namespace
}  // namespace apsp2::client
