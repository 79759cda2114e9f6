// Delimiters, quotes, comments, titles, headers and columns.
#include "reading.h"

namespace apsp2::client {
namespace {

using testing::HasSubstr;

void expect_all_give(const std::string& edges, std::initializer_list<const char*> files) {
  for (const char* file : files) EXPECT_EQ(read(file), edges) << file;
}

TEST(Delimiters, AreDetected) {
  expect_all_give("1>2 2>3", {"1;2\n2;3\n", "1\t2\n2\t3\n", "1|2\n2|3\n", "  1   2 \n2\t3\n",
                              "1, 2\n2 ,3\n", "1\t\t2\n2\t\t3\n", "1,2,\n2,3,\n", "1,2\n2,3,,\n",
                              ",1,2\n,2,3\n", "sep=:\n1:2\n2:3\n", "```csv\n1,2\n2,3\n```\n"});
  EXPECT_EQ(read("1:2\n", {.delimiter = ':'}), "1>2");
}

TEST(Delimiters, AreNotTakenFromInsideFields) {
  EXPECT_EQ(read("New York,San Jose\nSan Jose,El Paso\n"), "New York>San Jose San Jose>El Paso");
  EXPECT_EQ(read("Doe, J\tRoe, K\nRoe, K\tPoe, E\n"), "Doe, J>Roe, K Roe, K>Poe, E");
  EXPECT_EQ(read("from;to\na,b;c\n"), "a,b>c");
  for (const char* file :
       {"1;2;0,5\n2;3;1,5\n", "1 2 0,5\n2 3 1,5\n", "1 2 {}\n2 3 {'a': 1, 'b': 2}\n"}) {
    EXPECT_EQ(read(file, {.columns = {"1", "2"}}), "1>2 2>3") << file;
  }
  EXPECT_THAT(read("a,b;c\nc,d;e\n"), refused_at(1, "--delimiter"));
}

TEST(Delimiters, KeepEmptyColumnsInPlace) {
  EXPECT_EQ(read("1\t\t2\t9\n2\t\t3\t9\n", {.columns = {"1", "3"}}), "1>2 2>3");
}

TEST(Quotes, WorkAsInCsv) {
  EXPECT_EQ(read("from,to\n\"a,b\" , \"say \"\"hi\"\"\"\n\" c\",5\" disk\n"),
            "a,b>say \"hi\"  c>5\" disk");
  EXPECT_EQ(read("from,to\n\"a\n\n# b\",\"#c\"\n"), "a\n\n# b>#c");
  EXPECT_EQ(read("from to\n\"a b\" \"c\"\n"), "a b>c");
}

TEST(BrokenRows, NameTheLineAndTheCause) {
  EXPECT_THAT(read("1,2\n\"2,3\n3,4\n"), refused_at(2, "never closed"));
  EXPECT_THAT(read("1,2\n\"2\"x,3\n"), refused_at(2, "closing quote"));
  EXPECT_THAT(read("1,2\n\n2,3,4\n"),
              refused_at(3, "expected 2 fields separated by commas but found 3"));
  EXPECT_THAT(read("1,2\n2;3\n3,4\n"), refused_at(2, "found 1"));
  EXPECT_THAT(read("from,to\n1,2,3\n2,3,4\n"), refused_at(2, "found 3"));
  EXPECT_THAT(read("from,to,km\n1,2,3\n2,3"), refused_at(3, "found 2"));
  EXPECT_THAT(read("1,2\n2,\n"), refused_at(2, "column 2 is empty"));
  EXPECT_THAT(read("1\n2\n"), refused_at(1, "two fields"));
}

TEST(BrokenRows, AreNotMistakenForTitles) {
  EXPECT_THAT(read("1\n2,3\n3,4\n"), refused_at(1, "found 1"));
  EXPECT_THAT(read(",2\n2,3\n3,4\n"), refused_at(1, "column 1 is empty"));
  EXPECT_THAT(read("ann\nann,bo\nbo,cy\n"), refused_at(1, "--skip 1"));
}

TEST(EmptyFiles, AreRefused) {
  for (const char* file : {"", "\n \n", "source,target\n", "# nothing\n"}) {
    EXPECT_THAT(read(file), HasSubstr("no edges")) << file;
  }
}

TEST(Comments, AndEmptyRowsAreSkipped) {
  expect_all_give(
      "1>2 2>3", {"# a \"b\n% c\n1 2\n  # d\n2 3\n", "1,2\n\n \n,\n2,3\n,,\n", "1,2\n#7,8\n2,3\n"});
  EXPECT_EQ(read(repeated("# licence\n", 5000) + "1 2\n"), "1>2");
  EXPECT_EQ(read("#source,target\na,b\n# b,z\nb,c\n"), "a>b b>c");
}

TEST(Comments, ThatCouldBeIdsAreRefused) {
  const std::string file = "from,to\nann,#rust\n#rust,#zig\n";
  EXPECT_THAT(read(file), refused_at(3, "--comments"));
  EXPECT_EQ(read(file, {.comment_marks = ""}), "ann>#rust #rust>#zig");
  EXPECT_EQ(read(file, {.comment_marks = "#"}), "ann>#rust");
}

TEST(Titles, AreSkipped) {
  expect_all_give("1>2 2>3",
                  {"My graph\nsource,target\n1,2\n2,3\n", "My graph,\n,\np,q\n1,2\n2,3\n",
                   "Roads, 2020\nfrom,to\n1,2\n2,3\n", "My graph\nsource target\n1 2\n2 3\n",
                   "Roads from A to B\n1 2\n2 3\n", "My graph\t\n\t\n1\t2\n2\t3\n"});
  expect_all_give("a>b", {"Roads\nfrom,to\na,b\n", "Roads,North\n\nfrom,to\na,b\n",
                          "Made by:,me\nfrom,to\na,b\n"});
  EXPECT_EQ(read("9 9\n1 2\n", {.skip_lines = 1}), "1>2");
}

TEST(Titles, ThatCouldBeEdgesAreRefused) {
  const std::string file = "go,from\nfrom,to\nto,be\n";
  EXPECT_THAT(read(file), refused_at(1, "--no-header or --skip 1"));
  EXPECT_EQ(read(file, {.header = false}), "go>from from>to to>be");
}

TEST(Headers, AreKnownByTheirNamesOrByTheRowsBelow) {
  expect_all_give("1>2 2>3", {"p,q\n1,2\n2,3\n", "Target,Source\n2,1\n3,2\n",
                              "id,From Node,To Node\n7,1,2\n8,2,3\n", ",src,dst\n0,1,2\n1,2,3\n",
                              "# id source target\n7 1 2\n8 2 3\n", "id_1,id_2,w\n1,2,7\n2,3,7\n"});
  EXPECT_EQ(read("node1,node2\nann,bo\n"), "ann>bo");
  EXPECT_EQ(read("who,whom,times\nann,bo,3\n", {.columns = {"1", "2"}}), "ann>bo");
}

TEST(Headers, AreNotMadeOfEdges) {
  EXPECT_EQ(read("ann,bo\nbo,cy\n"), "ann>bo bo>cy");
  EXPECT_EQ(read("ann,bo\n"), "ann>bo");
  EXPECT_EQ(read("JFK,LAX\nOSL,BGO\n"), "JFK>LAX OSL>BGO");
  EXPECT_EQ(read("node1,node2\nnode2,node10\n"), "node1>node2 node2>node10");
  EXPECT_EQ(read("x,1\n2,3\n"), "x>1 2>3");
  EXPECT_THAT(read("node1,node2\n" + repeated("node30,node4\n", 2000) + "node2,node4\n"),
              testing::StartsWith("node1>node2 node30>node4"));
  EXPECT_THAT(read("ann,bo\n" + repeated("cy,dee\n", 2000) + "bo,cy\n"),
              testing::StartsWith("ann>bo cy>dee"));
}

TEST(Headers, InDoubtAreRefused) {
  const std::string file = "person,friend\nann,bo\n";
  EXPECT_THAT(read(file), refused_at(1, "--header or --no-header"));
  EXPECT_EQ(read(file, {.header = true}), "ann>bo");
  EXPECT_EQ(read(file, {.header = false}), "person>friend ann>bo");
  EXPECT_THAT(read("node1,node2\n" + repeated("ann,bo\n", 2000) + "node2,node4\n"),
              refused_at(1, "--header"));
}

TEST(Columns, AreChosenByNumberOrName) {
  const std::string file = "Trips\nid,Rider,driver\n7,ann,bo\n";
  EXPECT_EQ(read(file, {.columns = {"rider", "driver"}}), "ann>bo");
  EXPECT_EQ(read(file, {.columns = {"3", "Rider"}}), "bo>ann");
  EXPECT_EQ(read("# id a b\n7 1 2\n", {.columns = {"a", "b"}}), "1>2");
}

TEST(Columns, AreNotGuessed) {
  EXPECT_THAT(read("0 0 1 0.5\n1 0 6 0.2\n"), refused_at(1, "--columns"));
  EXPECT_THAT(read("to,Weight\n1,2\n"), refused_at(1, "--columns 1,2"));
  EXPECT_EQ(read("to,Weight\n1,2\n", {.columns = {"1", "2"}}), "1>2");
  EXPECT_THAT(read("from,to,src,dst\n1,2,3,4\n"), refused_at(1, "--columns"));
  EXPECT_THAT(read("a,b\n1,2\n", {.columns = {"a", "c"}}), refused_at(1, "no column \"c\""));
  EXPECT_THAT(read("1,2\n", {.columns = {"0", "1"}}), refused_at(1, "no column \"0\""));
  EXPECT_THAT(read("1,2\n", {.columns = {"1", "3"}}), refused_at(1, "no column \"3\""));
  EXPECT_THAT(read("a,a,b\n1,2,3\n", {.columns = {"a", "b"}}), refused_at(1, "several columns"));
  EXPECT_THAT(read("1,2\n", {.columns = {"1", "1"}}), HasSubstr("twice"));
  EXPECT_THAT(read("1,2\n", {.columns = {"1"}}), HasSubstr("two columns"));
}

TEST(MatrixMarketFiles, GiveTheirEntries) {
  expect_all_give(
      "2>1 3>2", {"%%MatrixMarket matrix coordinate pattern symmetric\n% note\n\n3 3 2\n2 1\n3 2\n",
                  "%MatrixMarket MATRIX coordinate real general\n3 3 2\n2 1 .5\n3 2 -1e3\n"});
}

TEST(MatrixMarketFiles, AreCheckedAgainstTheirSize) {
  const std::string banner = "%%MatrixMarket matrix coordinate pattern general\n";
  EXPECT_THAT(read(banner + "3 3 2\n2 1\n"), refused_at(2, "declares 2 entries but has 1"));
  EXPECT_THAT(read(banner + "3 3 1\n4 1\n"), refused_at(3, "from 1 to 3"));
  EXPECT_EQ(read(banner + "3 4 1\n2 4\n"), "L2>R4");
  EXPECT_THAT(read(banner + "3 4 1\n4 2\n"), refused_at(3, "from 1 to 3"));
  EXPECT_THAT(read(banner + "2 1\n"), refused_at(2, "number of entries"));
  EXPECT_THAT(read("%%MatrixMarket matrix array real general\n1 1\n1\n"),
              refused_at(1, "coordinate"));
}

}  // namespace
}  // namespace apsp2::client
