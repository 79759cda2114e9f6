// Files that could pass for another graph. Each loads rightly, or warns, or is refused with no hint
// that would misread it.
#include "reading.h"

namespace apsp2::client {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(Periods, AreNoEnds) {
  EXPECT_EQ(read("node1,node2,start,end\n1,2,2020-01-01,2020-02-01\n2,3,2020-01-05,\n"), "1>2 2>3");
  EXPECT_EQ(read("caller,callee,start,end\nann,bo,09:00,09:05\n"), "ann>bo");
  EXPECT_EQ(read("person1,person2,from,to\nann,bo,2001,2005\n"), "ann>bo");
  EXPECT_THAT(read("who,whom,from,to\nann,bo,1/2/2020,3/2/2020\n"), refused("--columns"));
}

TEST(Periods, NeedBothTheirValuesAndOtherEnds) {
  EXPECT_EQ(read("from,to,km\n2001,2005,3\n"), "2001>2005");
  EXPECT_EQ(read("from,to\n2020-01-01,2020-01-02\n"), "2020-01-01>2020-01-02");
  EXPECT_EQ(read("driver1,driver2,from,to\nann,bo,10.0.0.1,10.0.0.2\n"), "10.0.0.1>10.0.0.2");
}

TEST(DoubtfulNames, GetAWarning) {
  EXPECT_THAT(remarks("tail,head,km\n1,2,5\n"), HasSubstr("for direction, pass --columns 1,2"));
  EXPECT_THAT(remarks("child,parent\n1,2\n"), HasSubstr("for direction, pass --columns 1,2"));
  EXPECT_THAT(remarks("clerk,boss,phone1,phone2\nann,bo,55,56\n"),
              HasSubstr("\"phone1\" was loaded as source"));
  for (const char* file : {"head,kind,tail\n1,x,2\n", "target,source\n1,2\n",
                           "id,year,stop1,stop2\n1,2,3,4\n", "id,gene_a,gene_b\n1,2,3\n"}) {
    EXPECT_THAT(remarks(file), AllOf(HasSubstr("header on line 1"), Not(HasSubstr("warning"))));
  }
}

TEST(Hints, OfferNoEdgeAsATitle) {
  EXPECT_THAT(read("0 1 2\n1 2\n2 3\n3 0\n"), AllOf(refused("--format"), Not(HasSubstr("--skip"))));
  EXPECT_THAT(read("% asym posweighted\n1 2\n2 3 5\n3 1 2\n"),
              AllOf(refused_at(2, "expected 3 fields"), Not(HasSubstr("--"))));
}

TEST(Hints, OfferNoCostAsANeighbour) {
  for (const char* file : {"a b 1.5\nb c\nc d 2\n", "1 2 0.5\n2 3\n3 4 2\n", "a b 1.5\nb c\nc d\n"})
    EXPECT_THAT(read(file), AllOf(refused("cost"), Not(HasSubstr("--")))) << file;
}

TEST(NumberedColumns, AreAHeaderAboveWordsOrBesideAnIndex) {
  EXPECT_EQ(read("0,1\nann,bo\nbo,cy\n"), "ann>bo bo>cy");
  EXPECT_EQ(read("0,1,2\nann,bo,0.5\nbo,cy,2\n"), "ann>bo=0.5 bo>cy=2");
  EXPECT_EQ(read(",0,1\n0,10,11\n1,11,12\n"), "10>11 11>12");
  EXPECT_EQ(read(",0,1\n0,10,11\n1,11,12\n", {.columns = {"3", "2"}}), "11>10 12>11");
  EXPECT_EQ(read("0,1\n1,2\n"), "0>1 1>2");
  EXPECT_EQ(read("0,1\n1,x\n"), "0>1 1>x");
}

TEST(Rules, UnderAHeaderAreNoEdge) {
  EXPECT_EQ(read("| source | target |\n|---|:--:|\n| 1 | 2 |\n"), "1>2");
  EXPECT_EQ(read("source,target\n------,------\n1,2\n"), "1>2");
  EXPECT_EQ(read(" source | target\n--------+--------\n 1 | 2\n"), "1>2");
}

TEST(Marks, AroundEveryPairAreRefused) {
  for (const char* file : {"(1, 2)\n(2, 3)\n", "1: 2\n2: 3\n", "('A', 'B')\n('B', 'C')\n"})
    EXPECT_THAT(read(file), refused_at(1, "remove them")) << file;
  EXPECT_EQ(read("from,to\n(a),(b)\n"), "(a)>(b)");
  EXPECT_EQ(read("from,to\nfe80::,fe80::1\nfe80::1,fe80::2\n"), "fe80::>fe80::1 fe80::1>fe80::2");
}

TEST(OtherFormats, AreKnownThoughTheyHaveTwoColumns) {
  EXPECT_EQ(read("5 5\n2 5\n1 3\n2 4\n3 5\n4 1\n"), "1>2 1>5 2>3 3>4 4>5");
  EXPECT_EQ(read("5 5\n1 2\n2 3\n3 4\n4 5\n5 1\n"), "1>2 2>3 3>4 4>5 5>1");
  EXPECT_THAT(read("# a\nb 1.5\nc 2\n# b\nc 3\n"), refused("is LGL"));
  EXPECT_EQ(read("# 1\n1 2\n# 2\n2 3\n"), "1>2 2>3");
  EXPECT_THAT(read("*Arcs 2\n1 2\n2 3\n"), refused_at(1, "*Vertices"));
}

TEST(FewCounts, WithALoneVertexGetAWarning) {
  EXPECT_THAT(remarks("6 5\n1 2\n2 3\n3 4\n4 5\n2 4\n"), HasSubstr("pass --skip 1"));
}

TEST(Sif, WithAHeaderIsATable) {
  const ReadOptions sif = {.file_name = "g.sif"};
  EXPECT_EQ(read("source\tinteraction\ttarget\na\tpp\tb\n", sif), "a>b");
  EXPECT_EQ(
      read("PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tPUBMED\nA2M\tbinds\tAPP\t12\n", sif),
      "A2M>APP");
  EXPECT_EQ(read("gene1\tbinds\tgene2\tgene3\n", sif), "gene1>gene2 gene1>gene3");
}

TEST(AdjacencyLists, HaveOneOfThreeSeparators) {
  const ReadOptions list = {.file_name = "g.adjlist"};
  EXPECT_EQ(read("New York\tBoston\nBoston\tLos Angeles\nLos Angeles\n", list),
            "New York>Boston Boston>Los Angeles");
  EXPECT_EQ(read("a\tb c\nb\tc\n", list), "a>b a>c b>c");
  EXPECT_EQ(read("# by hand\n1,2,3\n2,3\n", list), "1>2 1>3 2>3");
}

TEST(Attributes, InBracesAreKeptOnRequest) {
  const std::string file =
      "0 1 {'note': 'a, b: {', 'weight': 4, 'id': 7}\n"
      "1 2 {'at': (1, 2), 'weight': np.float64(0.5), 'id': 8}\n";
  EXPECT_EQ(read(file), "0>1 1>2");
  EXPECT_THAT(remarks(file), HasSubstr("--cost-column"));
  EXPECT_EQ(read(file, {.cost_column = "weight"}), "0>1=4#7 1>2=0.5#8");
  EXPECT_THAT(read(file, {.cost_column = "km"}), refused(R"("note", "weight", "id", "at")"));
  EXPECT_THAT(read(file + "2 3 {'weight': 1\n", {.cost_column = "weight"}),
              refused_at(3, "braces"));
}

TEST(LeftOutCosts, AreNamed) {
  EXPECT_THAT(remarks("graph [ edge [ source 1 target 2 length 500 ]"
                      " edge [ source 2 target 3 weight 5 ] ]"),
              HasSubstr("--cost-column weight"));
  EXPECT_THAT(remarks("% sym posweighted\n1 2 5\n", {.columns = {"1", "2"}}),
              HasSubstr("--cost-column 3"));
}

TEST(Types, OfGephiGiveTheDirection) {
  const std::string file = "Source,Target,Type\n1,2,Directed\n";
  EXPECT_EQ(direction(file), Direction::kDirected);
  EXPECT_EQ(direction("Source,Target,Type\n1,2,Undirected\n"), Direction::kUndirected);
  EXPECT_EQ(direction("Source,Target,Type\n1,2,rail\n"), Direction::kUnstated);
  EXPECT_EQ(read(file + "2,3,Undirected\n"), "1>2 2>3 3>2");
}

TEST(DirectionColumns, GiveATwoWayRowItsWayBack) {
  const std::string file = "from,to,one_way,km\n1,2,no,4\n2,3,YES,5\n3,4,-1,6\n4,4,,7\n";
  EXPECT_EQ(read(file, {.cost_column = "km"}), "1>2=4 2>3=5 4>3=6 4>4=7 2>1=4");
  EXPECT_EQ(direction(file), Direction::kDirected);
  EXPECT_EQ(read(file, {.direction_column = "none"}), "1>2 2>3 3>4 4>4");
  EXPECT_EQ(read("from_node_id,to_node_id,dir_flag\n1,2,-1\n"), "2>1");
  EXPECT_EQ(read("from,to,directed\n1,2,0\n2,3,false\n"), "1>2 2>3");
  EXPECT_EQ(direction("from,to,directed\n1,2,0\n"), Direction::kUndirected);
  EXPECT_EQ(read("from,to,directed\n1,1E+05,0\n2,3,1\n"), "2>3 1>100000 100000>1");
  EXPECT_EQ(read("from,to,flow\n1,2,both\n2,3,TF\n", {.direction_column = "flow"}), "1>2 3>2 2>1");
  EXPECT_EQ(read("graph [ edge [ source 1 target 2 up 1 ] edge [ source 2 target 3 ] ]",
                 {.direction_column = "up"}),
            "1>2 2>3 3>2");
}

TEST(DirectionColumns, AreNotAppliedTwiceOrGuessedAt) {
  const std::string osmnx = "u,v,key,osmid,oneway\n1,2,0,9,False\n2,1,0,9,False\n2,3,0,8,True\n";
  EXPECT_EQ(read(osmnx), "1>2 2>1 2>3");
  EXPECT_EQ(direction(osmnx), Direction::kDirected);
  EXPECT_EQ(read("from,to,oneway,a,b\n1,2,0,3,4\n2,3,1,5,-1\n",
                 {.cost_column = "a", .reverse_cost_column = "b"}),
            "1>2=3/4 2>3=5/-1");
  EXPECT_THAT(remarks("from,to,oneway\n1,2,#N/A\n"), HasSubstr("is no direction"));
  const std::string unclear = "from,to,oneway\n1,2,1\n2,3,2\n";
  EXPECT_THAT(remarks(unclear), HasSubstr("\"2\" on line 3 is no direction"));
  EXPECT_THAT(read(unclear, {.direction_column = "3"}), refused_at(3, "no direction"));
  EXPECT_THAT(remarks("from,to,oneway\n" + repeated("1,2,1\n", 600) + "2,3,2\n"),
              HasSubstr("unclear leads both ways: 1 row, the first with \"2\" on line 602"));
}

TEST(SecondHeaders, OfTypesOrUnitsAreNoEdge) {
  for (const std::string second : {"int,int,float", "<int>,<int>,", ",,km", "no.,no.,km"}) {
    const std::string file = "from,to,far\n" + second + "\n1,2,4\n2,3,5\n";
    EXPECT_EQ(read(file, {.cost_column = "far"}), "1>2=4 2>3=5") << second;
    EXPECT_THAT(remarks(file), HasSubstr("line 2 was taken for the columns' types")) << second;
  }
  EXPECT_EQ(read("from,to\nstring,string\nann,bo\n"), "ann>bo");
  EXPECT_EQ(read("from,to\nint,long\nlong,float\n"), "int>long long>float");
  EXPECT_EQ(read("from,to,km\nx,y,NA\n1,2,3\n"), "x>y 1>2");
}

TEST(LeftOutCosts, UnderOtherNamesAreNamedOnlyIfTheyWouldLoad) {
  EXPECT_THAT(remarks("from,to,line,Time (s)\n1,2,7,30\n"), HasSubstr("--cost-column 4"));
  EXPECT_THAT(remarks("graph [ edge [ source 1 target 2 dist 5 ] ]"),
              HasSubstr("--cost-column dist"));
  for (const char* file :
       {"from,to,time\n1,2,09:30\n", "from,to,time\n1,2,1300000000\n", "from,to,weight\n1,2,low\n",
        "graph [ edge [ source 1 target 2 dist \"far\" ] ]"})
    EXPECT_THAT(remarks(file), AllOf(Not(""), Not(HasSubstr("--cost-column")))) << file;
}

TEST(LeftOutCosts, ThatWouldNotLoadAreNamedWithTheirFault) {
  for (const auto& [file, fault] : std::vector<std::pair<std::string, std::string>>{
           {"from,to,km\n" + repeated("1,2,3\n", 600) + "2,3,far\n", "line 602: the cost \"far\""},
           {"from;to;km\n1;2;1,250\n", "--decimal-comma"},
           {"from,to,km\n1,2,NaN\n2,3,4\n", "line 2: the cost \"NaN\""},
           {"{\"u\": 1, \"v\": 2, \"km\": 4}\n{\"u\": 2, \"v\": 3, \"km\": NaN}",
            "line 2: the cost"}}) {
    EXPECT_THAT(remarks(file), AllOf(HasSubstr("\"km\" was left out"), HasSubstr(fault),
                                     Not(HasSubstr("--cost-column"))));
  }
}

TEST(Hints, OfferIntegerIdsOnlyIfAllWouldConvert) {
  EXPECT_THAT(read("1,2.0\n2,NaN\n"), AllOf(refused_at(2, "NaN"), Not(HasSubstr("--integer-ids"))));
}

TEST(Years, AreNoCosts) {
  const std::string file = "1,2,1999\n1,3,2004\n";
  EXPECT_EQ(read(file), "1>2 1>3");
  EXPECT_THAT(remarks(file), HasSubstr("looks like years"));
  EXPECT_EQ(read(file, {.cost_column = "3"}), "1>2=1999 1>3=2004");
  EXPECT_THAT(remarks(file, {.cost_column = "3"}), Not(HasSubstr("left out")));
  EXPECT_EQ(read("1,2,19991231\n1,3,20040229\n"), "1>2 1>3");
  EXPECT_EQ(read("1,2,1999\n1,3,204\n"), "1>2=1999 1>3=204");
}

TEST(FailedFormulas, AreNoVertices) {
  EXPECT_THAT(read("from,to\nann,bo\n#SPILL!,bo\n"), refused_at(3, "column 1 holds \"#SPILL!\""));
  EXPECT_EQ(read("from,to,note\nann,bo,#N/A\n"), "ann>bo");
  EXPECT_EQ(read("from,to\nann,#N/A\n", {.text_ids = true}), "ann>#N/A");
}

TEST(Sif, IsReadAsCytoscapeDoes) {
  const ReadOptions sif = {.file_name = "g.sif"};
  EXPECT_EQ(read("# made by hand\n#7 binds b\na binds b\n", sif), "#7>b a>b");
  EXPECT_THAT(remarks("#made by hand\na binds b\n", sif), HasSubstr("line 1 was taken for a"));
  EXPECT_EQ(read("#7 cuts b\n", {.comment_marks = "", .file_name = "g.sif"}), "#7>b");
  EXPECT_EQ(read(repeated("my lone gene\n", 700) + "my gene\tpp\tb\n", sif), "my gene>b");
}

TEST(Pajek, SaysWhatItLeavesOutOrMerges) {
  EXPECT_THAT(remarks("*Vertices 2\n*Arcs\n1 2 3\n2 1 nan\n"), HasSubstr("\"nan\" on line 4"));
  EXPECT_THAT(remarks("*Vertices 2\n*Arcs :1 \"Bus\"\n*Arcs :2 \"Tram\"\n*Arcs\n1: 1 2\n2: 2 1\n"),
              HasSubstr("\"Bus\", \"Tram\" were merged"));
  EXPECT_THAT(remarks("*Vertices 2\n*Arcs :1\n1 2\n*Edges :1\n2 1\n"), Not(HasSubstr("merged")));
}

TEST(SkewMatrices, MirrorTheirEntriesWithTheOtherSign) {
  const std::string file =
      "%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 2\n2 1 -7\n3 2 .5\n";
  EXPECT_EQ(read(file), "2>1=-7 1>2=7 3>2=0.5 2>3=-0.5");
  EXPECT_EQ(direction(file), Direction::kDirected);
}

}  // namespace
}  // namespace apsp2::client
