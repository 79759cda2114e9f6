#include "reading.h"
#include "samples.h"

namespace apsp2::client {
namespace {

TEST(Matrices, ThatAreSquareHaveOneKindOfVertex) {
  EXPECT_EQ(read(kSquareMatrix), "ash>elm=4 elm>oak=0.5");
  EXPECT_EQ(direction(kSquareMatrix), Direction::kUndirected);
  for (const char* file : {"0 1 0\n0 0 1\n1 0 0\n", ",1,2,3\n1,0,1,0\n2,0,0,1\n3,1,0,0\n",
                           "sep=;\nRing\n\nid;1;2;3\n1;;1;\n2;;;1\n3;1;;\n"}) {
    EXPECT_EQ(read(file), "1>2 2>3 3>1") << file;
    EXPECT_EQ(direction(file), Direction::kDirected) << file;
  }
  for (const char* file : {"a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n"})
    EXPECT_EQ(read(file), "a>b b>c") << file;
  EXPECT_EQ(read(",node1,node2\nnode1,0,3\nnode2,0,0\n"), "node1>node2=3");
  EXPECT_EQ(direction(",a,b\na,0,3\nb,0,0\n"), Direction::kUnstated);
}

TEST(Matrices, MayHaveNamesOnOneSideOrNumbersForNames) {
  EXPECT_EQ(read("ash,0,2,5\nelm,2,0,\noak,5,,0\n"), "ash>elm=2 ash>oak=5");
  EXPECT_EQ(read(",0,1,2\n0,0,2,0\n1,0,0,3\n2,4,0,0\n"), "0>1=2 1>2=3 2>0=4");
  EXPECT_EQ(read("ash,7,2\nelm,0,0\n", {.header = false, .format = "matrix"}),
            "ash>ash=7 ash>elm=2");
  EXPECT_EQ(read("10,20\n0,1\n1,0\n", {.header = true, .format = "matrix"}), "10>20");
  EXPECT_THAT(read("ash,0,2,3\nelm,1,0,0\n", {.header = false, .format = "matrix"}),
              refused("columns of the matrix have no names"));
}

TEST(Matrices, MayHaveTwoKindsOfVertex) {
  EXPECT_EQ(read(",tea,ale\nann,0,1\nbo,1,1\ncy,1,0\n"), "ann>ale bo>tea bo>ale cy>tea");
  EXPECT_EQ(read(",0,1,2\n0,0,1,0\n1,1,0,0\n"), "L0>R1 L1>R0");
  EXPECT_EQ(read("0 5 0\n2 0 0\n", {.format = "matrix"}), "L1>R2=5 L2>R1=2");
}

TEST(Matrices, DoNotMakeVerticesOfTotals) {
  const std::string file = ",ash,elm\nash,0,2\nelm,2,0\nTotal,2,2\n";
  EXPECT_THAT(read(file), refused("\"Total\", which looks like totals"));
  EXPECT_EQ(read(file, {.text_ids = true}), "ash>elm=2 elm>ash=2 Total>ash=2 Total>elm=2");
  EXPECT_THAT(read(",a,b,All\na,0,1,1\nb,1,0,1\nAll,1,1,2\n"), refused("totals"));
}

TEST(Matrices, NameABadCellUnasked) {
  EXPECT_THAT(read(",a,b,c\na,0,1,0\nb,#REF!,0,1\nc,0,1,0\n"),
              refused_at(3, "\"#REF!\" is not a number"));
  EXPECT_THAT(read(",tea,ale\nann,0,1\nbo,1,1\ncy,ca. 1,0\n"), refused_at(4, "not a number"));
}

TEST(Matrices, AreNotMadeOfEdgesOrOfBrokenRows) {
  EXPECT_THAT(read(",rider,driver\n0,10,11\n1,11,12\n"), refused("--columns"));
  EXPECT_THAT(read("rider,driver,paid\n2,1,1\n0,0,1\n"), refused("--columns"));
  EXPECT_EQ(read("2,3,1\n3,0,1\n0,0,1\n0,0,0\n"), "2>3=1 3>0=1 0>0=1 0>0=0");
  const std::string either = "0 1 5\n1 0 4\n2 1 0\n";
  EXPECT_THAT(read(either), refused("--format matrix"));
  EXPECT_THAT(read("a b c\n" + either), refused("--format matrix"));
  const ReadOptions matrix = {.format = "matrix"};
  EXPECT_EQ(read(either, matrix), "1>2=1 1>3=5 2>1=1 2>3=4 3>1=2 3>2=1");
  EXPECT_EQ(read("a b c\n" + either, matrix), "a>b=1 a>c=5 b>a=1 b>c=4 c>a=2 c>b=1");
  for (const ReadOptions& options : {ReadOptions(), matrix})
    EXPECT_THAT(read("\"a\"b,c\n,1,0\n,0,1\n", options), refused_at(1, "quote"));
  EXPECT_THAT(read(",a,b\na,0,1\nb,1\n", matrix), refused_at(3, "2 cells"));
  EXPECT_THAT(read(",a,b\na,0,1\nb,x,0\n", matrix), refused_at(3, "not a number"));
  EXPECT_THAT(read(",a,b\na,0,1\na,1,0\n", matrix), refused_at(3, "second row"));
}

}  // namespace
}  // namespace apsp2::client
