// Compression other than gzip, archives and workbooks.
#include "reading.h"
#include "samples.h"

namespace apsp2::client {
namespace {

using testing::HasSubstr;

std::string numbered_edges(int count) {
  std::string file;
  for (int i = 0; i < count; ++i) file += std::to_string(i) + "," + std::to_string(i * 7) + "\n";
  return file;
}

TEST(Compression, OfEveryKindIsReadAndChecked) {
  const std::string file = numbered_edges(30'000);
  const std::string edges = read(file);
  for (const char* filter : {"bzip2", "xz", "zstd", "lz4"}) {
    const std::string bytes = compressed(filter, file);
    EXPECT_TRUE(read(bytes) == edges) << filter;
    EXPECT_EQ(read(compressed(filter, "1,2\n") + compressed(filter, "2,3\n")), "1>2 2>3") << filter;

    for (const size_t kept : {size_t{12}, bytes.size() / 2, bytes.size() - 1})
      EXPECT_THAT(read(bytes.substr(0, kept)).substr(0, 200), refused("cut short"))
          << filter << kept;
  }
}

TEST(Compression, MayBePaddedWithZeros) {
  for (const char* filter : {"gzip", "bzip2", "xz", "zstd", "lz4"}) {
    std::string bytes = packed("ustar", filter, {{"e.csv", "1,2\n"}});
    bytes.resize(10 * 10240);
    EXPECT_EQ(read(bytes), "1>2") << filter;
  }
  for (const char* filter : {"gzip", "zstd"})
    EXPECT_THAT(read(compressed(filter, "1,2\n") + std::string(9, '\0') + "more"), refused(filter));
}

TEST(Compression, MayHoldNothing) {
  EXPECT_THAT(read(compressed("xz", "")), refused("no edges"));
}

TEST(Compression, HasLimits) {
  const std::string blank(kFreeExpansionBytes + (8 << 20), ' ');
  EXPECT_THAT(read(compressed("zstd", "<graphml>" + blank)), refused("250 times"));
  std::string file = "1,2\n";
  for (int i = 0; i < kMaxWrappers; ++i) file = compressed("gzip", file);
  EXPECT_EQ(read(file), "1>2");
  EXPECT_THAT(read(compressed("gzip", file)), refused("3 times"));
  EXPECT_THAT(read(packed("ustar", "zstd", Members(kMaxArchiveMembers + 1, {"a", ""}))),
              refused("10,000 files"));
}

TEST(Archives, RefuseAHugeMemberByItsDeclaredSize) {
  std::string tar = packed("ustar", nullptr, {{"a.csv", "1,2\n"}});
  // A sparse member: the pax header declares far more than is stored.
  const std::string record = "35 GNU.sparse.realsize=99999999999\n";
  std::string header = packed("ustar", nullptr, {{"h", record}}).substr(0, 1024);
  header[156] = 'x';
  unsigned sum = 0;
  header.replace(148, 8, 8, ' ');
  for (const unsigned char byte : header.substr(0, 512)) sum += byte;
  std::snprintf(&header[148], 7, "%06o", sum % 0777777);
  EXPECT_THAT(read(header + tar), refused("250 times"));
}

TEST(Archives, GiveTheirOneGraph) {
  const Members konect = {{"net/README.net", "x"}, {"net/meta.net", "x"}, {"net/out.net", kKonect}};
  EXPECT_EQ(read(packed("ustar", "bzip2", konect)), read(kKonect));
  const std::string zip = packed(
      "zip", nullptr, {{"__MACOSX/._g.sif", "x"}, {"about.txt", "5,6"}, {"g.sif", "a x b c"}});
  EXPECT_EQ(read(zip), "a>b a>c");
  EXPECT_THAT(remarks(zip), HasSubstr("also has \"about.txt\""));
  EXPECT_EQ(read(zip, {.member = "about.txt"}), "5>6");
  EXPECT_EQ(read(packed("zip", nullptr, {{"e.gz", compressed("gzip", "1,2")}})), "1>2");
  const std::string large = numbered_edges(100'000);
  EXPECT_TRUE(read(packed("zip", nullptr, {{"e.csv", large}})) == read(large));
}

TEST(Archives, AreNotGuessedAt) {
  const std::string zip = packed("zip", nullptr, {{"d/a.csv", "1,2"}, {"d/b.csv", "3,4"}});
  EXPECT_THAT(read(zip), refused(R"("d/a.csv", "d/b.csv"; choose one with --member)"));
  EXPECT_EQ(read(zip, {.member = "b.csv"}), "3>4");
  EXPECT_THAT(read(zip, {.member = "c.csv"}), refused("no one file"));
  EXPECT_THAT(read("1,2", {.member = "c.csv"}), refused("not an archive"));
  EXPECT_THAT(read(packed("zip", nullptr, {{"mimetype", ""}, {"content.xml", ""}})),
              refused("OpenDocument"));
}

TEST(Archives, ThatAreDamagedAreRefused) {
  std::string zip = packed("zip", nullptr, {{"e.csv", numbered_edges(1000)}});
  EXPECT_THAT(read(zip.substr(0, zip.size() / 2)), refused("cut short"));
  zip[zip.size() / 2] ^= 1;
  EXPECT_THAT(read(zip).substr(0, 200), refused(""));
}

TEST(Workbooks, AreReadAsTheirCells) {
  const std::string file = workbook({{"Boats", kSheetRows}});
  EXPECT_EQ(read(file), "Oslo, S>12 12>a_x0041_");
  EXPECT_EQ(read(file, {.cost_column = "km"}), "Oslo, S>12=1.5 12>a_x0041_=");
  EXPECT_THAT(remarks(file), HasSubstr("sheet \"Boats\"; columns 2 and 3; title on line 1"));
}

TEST(Workbooks, ChooseTheirSheet) {
  const std::string pair = "<row><c><v>1</v></c><c><v>2</v></c></row>";
  EXPECT_EQ(read(workbook({{"Nodes", kSheetRows}, {"Edges", pair}})), "1>2");
  EXPECT_EQ(read(workbook({{"Nodes", kSheetRows}, {"Ties", pair}})), "1>2");
  EXPECT_EQ(read(workbook({{"Cover", "<row><c><v>2020</v></c></row>"}, {"Data", pair}})), "1>2");
  const std::string file = workbook({{"Empty", ""}, {"A", pair}, {"B", kSheetRows}});
  EXPECT_EQ(read(file), "1>2");
  EXPECT_THAT(remarks(file), HasSubstr("also has \"B\""));
  EXPECT_EQ(read(file, {.sheet = "b"}), "Oslo, S>12 12>a_x0041_");
  EXPECT_THAT(read(file, {.sheet = "C"}), refused(R"("Empty", "A", "B")"));
}

TEST(Workbooks, NameTheRowOfAFault) {
  const auto with_row_7 = [](const std::string& cells) {
    return read(
        workbook({{"S", "<row><c><v>1</v></c><c><v>2</v></c></row><row r='7'><c><v>2</v></c>" +
                            cells + "</row>"}}));
  };
  EXPECT_THAT(with_row_7(""), refused_at(7, "column 2 is empty"));
  EXPECT_THAT(with_row_7("<c t='e'><v>#N/A</v></c>"), refused_at(7, "missing value"));
  EXPECT_THAT(with_row_7("<c><v>1.23456789012346E+17</v></c>"), refused_at(7, "lost digits"));
  EXPECT_THAT(with_row_7("<c t='s'><v>4</v></c>"), refused_at(7, "lacks"));
  EXPECT_THAT(with_row_7("<c r='ZZZZZZZZZZZZZZZZ7'/>"), refused_at(7, "out of order"));
}

TEST(Workbooks, GiveTheValueThatACellShows) {
  const auto beside_text = [](const std::string& cell) {
    return read(workbook({{"S", "<row><c t='str'><v>x</v></c>" + cell + "</row>"}}));
  };
  EXPECT_EQ(beside_text("<c><v>2.0000001E7</v></c>"), "x>20000001");
  EXPECT_EQ(beside_text("<c><v>1.234567890123456E15</v></c>"), "x>1234567890123456");
  EXPECT_EQ(beside_text("<c t='str'><v>2E7</v></c>"), "x>2E7");
  EXPECT_EQ(beside_text("<c t='str'><v>_xD83D__xDE8B__xD83D_</v></c>"), "x>\U0001F68B_xD83D_");
  EXPECT_THAT(beside_text("<c t='e'><v>#REF!</v></c>"), refused("cell B1 holds \"#REF!\""));
}

TEST(Workbooks, MayNameTheirPartsFreely) {
  const auto package = [](const std::string& main) {
    return packed(
        "zip", nullptr,
        {{"[Content_Types].xml", "<Types/>"},
         {"_rels/.rels", "<R><Relationship Type='x/officeDocument' Target='/a/Main.xml'/></R>"},
         {"a/main.xml", main},
         {"a/_rels/main.xml.rels", "<R><Relationship Id='1' Target='./../b/sheet.xml'/></R>"},
         {"B/Sheet.xml",
          "<w><sheetData><row><c><v>1</v></c><c><v>2</v></c></row></sheetData></w>"}});
  };
  EXPECT_EQ(read(package("<workbook><sheets><sheet name='S' r:id='1'/></sheets></workbook>")),
            "1>2");
  EXPECT_THAT(read(package("<document/>")), refused("only xlsx"));
}

TEST(Workbooks, CannotMultiplyASharedString) {
  const std::string rows = repeated("<row><c t='s'><v>0</v></c></row>", 1000);
  EXPECT_THAT(read(workbook({{"S", rows}}, "<si><t>" + std::string(100'000, 'x') + "</t></si>")),
              refused("250 times"));
}

}  // namespace
}  // namespace apsp2::client
