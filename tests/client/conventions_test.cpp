// What collections and tools put around a table of edges: counts, banners, headers and costs.
#include "reading.h"
#include "samples.h"

namespace apsp2::client {
namespace {

using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

std::string path_of(int edges) {
  std::string file;
  for (int i = 1; i <= edges; ++i) file += std::to_string(i) + " " + std::to_string(i + 1) + "\n";
  return file;
}

TEST(TwoColumns, KeepTheirOrderButWarnIfTheirNamesDisagree) {
  EXPECT_EQ(read("to_stop,from_stop\n1,2\n"), "1>2");
  EXPECT_THAT(remarks("to_stop,from_stop\n1,2\n"), EndsWith("pass --columns 2,1"));
  EXPECT_EQ(read("to_stop,from_stop\n1,2\n", {.columns = {"2", "1"}}), "2>1");
  EXPECT_THAT(remarks("from_stop,to_stop\n1,2\n"), Not(HasSubstr("warning")));
}

TEST(TwoColumns, AHeaderAloneIsNoEdge) {
  EXPECT_THAT(read("from_stop,to_stop\n"), refused("no edges"));
  EXPECT_EQ(read("gene1,gene2\n"), "gene1>gene2");
}

TEST(Counts, ThatMatchTheRestAreNoEdge) {
  for (const std::string counts : {"4 3\n", "4 4 3\n", "4\n3\n", "3\n", "4\n"})
    EXPECT_EQ(read(counts + path_of(3)), "1>2 2>3 3>4") << counts;
  EXPECT_THAT(remarks("4 3\n" + path_of(3)), HasSubstr("counts the 4 vertices and 3 edges"));
  EXPECT_EQ(read("4 3\n0,1\n1,2\n2,3\n"), "0>1 1>2 2>3");
  EXPECT_EQ(read("3 2\n1 2 0.5\n2 3 1.5\n"), "1>2=0.5 2>3=1.5");
  EXPECT_TRUE(read("2500 2000\n" + path_of(2000)) == read(path_of(2000)));
  EXPECT_EQ(read("4 3\n" + path_of(3), {.header = false}), "4>3 1>2 2>3 3>4");
}

TEST(Counts, ThatDoNotMatchAreAnEdge) {
  EXPECT_EQ(read("9 3\n" + path_of(3)), "9>3 1>2 2>3 3>4");
  EXPECT_EQ(read("4 2\n" + path_of(3)), "4>2 1>2 2>3 3>4");
  EXPECT_EQ(read("3 2\n" + path_of(2)), "3>2 1>2 2>3");
  EXPECT_THAT(remarks("4 2\n" + path_of(3)), Not(HasSubstr("warning")));
  EXPECT_THAT(read("9000 9001\n" + path_of(2000)), EndsWith(" 2000>2001 9000>9001"));
  EXPECT_THAT(read("9000 9000 9001\n" + path_of(2000)), refused_at(1, "found 3"));
}

TEST(Counts, ThatNearlyMatchGetAWarning) {
  for (const std::string counts : {"21 25\n", "21 10\n", "15 20\n"})
    EXPECT_THAT(remarks(counts + path_of(20)), HasSubstr("pass --skip 1")) << counts;
}

TEST(Konect, KeepsTwoSidesApart) {
  EXPECT_EQ(read(kKonect), "L1>R1=4 L1>R2=0.5 L2>R1=1");
  EXPECT_EQ(read(kKonect, {.columns = {"1", "2"}}), "L1>R1 L1>R2 L2>R1");
}

TEST(Konect, SaysWhatItsColumnsAre) {
  EXPECT_EQ(read("% sym unweighted\n1 2\n"), "1>2");
  EXPECT_EQ(read("% asym signed\n1 2 -1\n2 3 1\n"), "1>2 2>3");
  EXPECT_EQ(read("% asym positive\n1 2 1 1100000000\n"), "1>2");
  EXPECT_THAT(remarks("% sym unweighted\n% 2 3 3\n1 2\n"), HasSubstr("declares 2 edges but has 1"));
  EXPECT_THAT(read("% sym dynamic\n1 2 +1 5\n1 2 -1 6\n"), refused("not supported"));
}

TEST(Banners, GiveTheDirection) {
  EXPECT_EQ(direction("% asym unweighted\n1 2\n"), Direction::kDirected);
  EXPECT_EQ(direction("% sym unweighted\n1 2\n"), Direction::kUndirected);
  EXPECT_EQ(direction("# Directed graph: mail\n1 2\n"), Direction::kDirected);
  EXPECT_EQ(direction("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"),
            Direction::kDirected);
  EXPECT_EQ(direction("1 2\n"), Direction::kUnstated);
}

TEST(MatrixMarketFiles, MayHaveTheirSizeInAComment) {
  const std::string banner = "%%MatrixMarket matrix coordinate integer symmetric\n";
  EXPECT_EQ(read(banner + "% 3 3 2\n2 1 7\n3 2 7\n"), "2>1 3>2");
  EXPECT_EQ(read(banner + "% 3 3 2\n1 1 1\n3 2 7\n"), "1>1 3>2");
  EXPECT_EQ(read(banner + "% 9 9 9\n3 3 1\n3 2 7\n"), "3>2");
  EXPECT_EQ(read(banner + "3 3 1\n3 2 7\n", {.cost_column = "value"}), "3>2=7");
  EXPECT_THAT(read(banner + "% 3 3 2\n2 1 7\n"), refused_at(2, "declares 2 entries"));
}

TEST(Patterns, NameTheEnds) {
  for (const std::string header :
       {"note,pier1,pier2", "note,gene_a,gene_b", "note,from_pier,to_pier",
        "note,startPier,endPier", "note,Pier From,Pier To", "note,user1_id,user2_id",
        "note,Pier.id,Pier.id", "n:int,:START_ID(Pier),:END_ID(Pier)", "note,sender,recipient"}) {
    EXPECT_EQ(read(header + "\nx,ann,bo\ny,bo,cy\n"), "ann>bo bo>cy") << header;
    EXPECT_EQ(read("#" + header + "\nx,ann,bo\ny,cy,dee\n"), "ann>bo cy>dee") << header;
    EXPECT_EQ(read("Piers\n" + header + "\nx,ann,bo\n"), "ann>bo") << header;
    EXPECT_EQ(read("Trip,,\n" + header + "\n7,ann,bo\n"), "ann>bo") << header;
    EXPECT_THAT(read(header + "\n"), refused("no edges")) << header;
  }
  EXPECT_EQ(read("to_pier,km,from_pier\n1,9,2\n"), "2>1");
  EXPECT_EQ(read("#node1\tnode2\nann\tbo\n"), "ann>bo");
}

TEST(Patterns, PreferIdsAndPassOverMeasures) {
  EXPECT_EQ(read("start_time,end_time,start_name,end_name,start_id,end_id\n1,2,a,b,5,6\n"), "5>6");
  EXPECT_EQ(read("score1,score2,team1,team2\n3,0,ann,bo\n"), "ann>bo");
  for (const std::string header : {"start_date,end_date,x,y", "p1,p2,p3,x", "from_p,to_p,q1,q2"})
    EXPECT_THAT(read(header + "\n1,2,3,4\n"), refused_at(1, "--columns")) << header;
}

TEST(Patterns, LeaveTwoColumnsInTheirOrderAndEdgesAlone) {
  EXPECT_EQ(read("to_pier,from_pier\n1,2\n"), "1>2");
  EXPECT_EQ(read("gene1,gene2\ngene2,gene10\n"), "gene1>gene2 gene2>gene10");
  EXPECT_THAT(read("gene1,gene2\ngene30,gene4\n"), refused_at(1, "--header or --no-header"));
}

TEST(Patterns, KeepKindsOfVertexApart) {
  EXPECT_EQ(read(":START_ID(Cook),:END_ID(Dish),:TYPE\n1,1,MADE\n"), "Cook:1>Dish:1");
  EXPECT_EQ(read("Cook.id|Dish.id|day\n1|1|9\n"), "Cook:1>Dish:1");
  EXPECT_THAT(remarks("Cook.id|Dish.id\n1|1\n"), HasSubstr("two kinds"));
  EXPECT_EQ(read("from.id,to.id,km\n1,1,9\n"), "1>1");
}

TEST(ThreeColumns, AreTwoEndsAndACost) {
  EXPECT_EQ(read("1 2 0.5\n2 3 1\n"), "1>2=0.5 2>3=1");
  EXPECT_EQ(read("1 2 5\n1 3 7\n2 3 1\n4 1 9\n"), "1>2=5 1>3=7 2>3=1 4>1=9");
  EXPECT_EQ(read("ann;bo;0,5\ncy;dee;2\n"), "ann>bo=0.5 cy>dee=2");
  EXPECT_THAT(remarks("1 2 0.5\n2 3 1\n"), HasSubstr("3 as costs"));
  EXPECT_EQ(read("1 2 0.5\n2 3 1\n", {.columns = {"1", "2"}}), "1>2 2>3");
}

TEST(ThreeColumns, MayHoldSomethingElse) {
  EXPECT_EQ(read("1 2 1300000000\n1 3 1300000007\n"), "1>2 1>3");
  EXPECT_EQ(read("1 2 1\n1 3 -1\n"), "1>2 1>3");
  EXPECT_EQ(read("1 2 {}\n2 3 {'a': 1, 'b': 2}\n"), "1>2 2>3");
  for (const char* file :
       {"0 5 6\n1 6 9\n2 5 9\n", "1 0 7\n1 0 8\n2 0 9\n3 0 1\n", "1 0.5 0.7\n2 0.1 0.2\n",
        "1 ann 30\n2 bo 40\n", "ann knows bo\nbo knows cy\n"}) {
    EXPECT_THAT(read(file), AllOf(refused_at(1, "--columns"), Not(HasSubstr("1,2")))) << file;
  }
}

TEST(Costs, InATableAreKeptOnRequest) {
  const std::string file = "gid,source,target,cost,back\n7,1,2,1e3,-1\nw8,2,3,,inf\n";
  EXPECT_EQ(read(file), "1>2 2>3");
  EXPECT_THAT(remarks(file), HasSubstr("--cost-column 4 keeps it"));
  const ReadOptions all = {.cost_column = "cost", .reverse_cost_column = "5", .id_column = "gid"};
  EXPECT_EQ(read(file, all), "1>2=1000/-1#7 2>3=/Infinity#w8");
  EXPECT_THAT(remarks(file, all), HasSubstr("1 row, the first on line 3"));
  EXPECT_THAT(read(file, {.cost_column = "target"}), refused("one of the edge's ends"));
  EXPECT_THAT(read(file, {.cost_column = "km"}), refused_at(1, "no column \"km\""));
  EXPECT_THAT(read(file, {.reverse_cost_column = "back"}), refused("needs --cost-column"));
}

TEST(Costs, ThatAreAmbiguousAreRefused) {
  const auto costs = [](const std::string& first, const std::string& second, bool comma = false) {
    return read("from;to;c\n1;2;" + first + "\n2;3;" + second + "\n",
                {.cost_column = "c", .decimal_comma = comma});
  };
  EXPECT_EQ(costs("1,250", "0,5"), "1>2=1.25 2>3=0.5");
  EXPECT_THAT(costs("1,250", "3"), refused_at(2, "--decimal-comma"));
  EXPECT_EQ(costs("1,250", "3", true), "1>2=1.25 2>3=3");
  EXPECT_THAT(costs("0,5", "1.250"), refused_at(3, "thousands"));
  for (const char* cost : {"NaN", "3 km", "1e999", "1,000.5"})
    EXPECT_THAT(costs("1", cost), refused_at(3, "not a number")) << cost;
}

TEST(KeptValues, ComeAlongWithEveryRow) {
  EXPECT_EQ(read("from,to,oneway,km,state\n1,2,0,4,open\n2,3,1,,shut\n", {.keep = {"State", "4"}}),
            "1>2|open|4 2>3|shut| 2>1|open|4");
  EXPECT_EQ(read(kGraphml, {.keep = {"lanes"}}), "quay>B&B=0.5#7|2 B&B>fort=9#8|1");
  EXPECT_EQ(read(kSif, {.keep = {"relation"}}), "RAD5>RAD18|pp RAD5>UBC13|pp UBC13>MMS2|pd");
  EXPECT_EQ(read("0 1 {'at': 4}\n1 2 {}\n", {.keep = {"at"}}), "0>1|4 1>2|");
  EXPECT_THAT(read("from,to\n1,2\n", {.keep = {"km"}}), refused("no column \"km\""));
  EXPECT_THAT(read(kGraphml, {.keep = {"km"}}), refused("no edge has the attribute \"km\""));
}

TEST(KeptValues, GetATypeThatLosesNothing) {
  const auto type = [](std::initializer_list<const char*> values, bool decimal_comma = false) {
    KeptType kept(decimal_comma);
    for (const char* value : values) kept.see(value);
    return kept.name();
  };
  EXPECT_EQ(type({"-3", "", "NA", "9007199254740993"}), "bigint");
  EXPECT_EQ(type({"3", "0.5", "1e-3"}), "double precision");
  EXPECT_EQ(type({"3", "0,5"}, true), "double precision");
  EXPECT_EQ(type({"True", "false"}), "boolean");
  EXPECT_EQ(type({"2024-02-29"}), "date");
  EXPECT_EQ(type({"2024-02-29", "2024-03-01 09:30:00.25"}), "timestamp");
  EXPECT_EQ(type({"2024-03-01T09:30Z", "2024-03-01 09:30:00-05:30"}), "timestamptz");
  for (const char* value : {"007", "+4930", "0,5", "9007199254740993", "1e+999", "12E3", "open"})
    EXPECT_EQ(type({"0.5", value}), "text") << value;
  for (const char* value : {"2023-02-29", "01/02/2024", "2024-03-01T25:00", "2024-03-01T09:30Z"})
    EXPECT_EQ(type({"2024-01-01", value}), "text") << value;
  EXPECT_EQ(type({"2024-03-01 09:30:00.123456000"}), "timestamp");
  EXPECT_EQ(type({"2024-03-01 09:30:00.123456789"}), "text");
  EXPECT_EQ(type({"NA"}), "text");
}

TEST(Exponents, AreIntegersIfNoDigitIsLost) {
  EXPECT_EQ(read("1,1E+05\n100000,1.2e+07\n3,4\n"), "3>4 1>100000 100000>12000000");
  EXPECT_THAT(remarks("1,1E+05\n"), AllOf(HasSubstr("\"1E+05\""), Not(HasSubstr("text id"))));
  EXPECT_EQ(read("1.000000000000000000e+00 1.250000000000000000e+02\n"), "1>125");
  for (const std::string id : {"1.23457E+11", "1E+11", "1.00E+05", "1.2E+05"})
    EXPECT_THAT(read("1,2\n2," + id + "\n"), refused_at(2, "may have lost digits")) << id;
}

TEST(Exponents, StayAsWrittenAmongText) {
  EXPECT_THAT(read("1,1E+05\n" + repeated("1,2\n", 1000) + "2,x\n"),
              AllOf(StartsWith("1>2 "), EndsWith("2>x 1>1E+05")));
  EXPECT_EQ(read("1,1E+05\n", {.text_ids = true}), "1>1E+05");
}

}  // namespace
}  // namespace apsp2::client
