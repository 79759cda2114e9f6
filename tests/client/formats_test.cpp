// The formats that describe a graph and not a table.
#include "client/input/bytes/byte_stream.h"
#include "reading.h"
#include "samples.h"

namespace apsp2::client {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

std::string graphml(const std::string& inside, const std::string& keys = "") {
  return "<graphml>" + keys + "<graph edgedefault='undirected'>" + inside + "</graph></graphml>";
}

const std::string kEdge = "<edge source='a' target='b'/>";

TEST(Graphml, KeepsCostsIdsAndDirection) {
  EXPECT_EQ(read(kGraphml), "quay>B&B=0.5#7 B&B>fort=9#8");
  EXPECT_EQ(direction(kGraphml), Direction::kDirected);
  EXPECT_EQ(direction(graphml(kEdge)), Direction::kUndirected);
  EXPECT_EQ(read(kGraphml, {.cost_column = "lanes", .reverse_cost_column = "length"}),
            "quay>B&B=2/0.5#7 B&B>fort=1/9#8");
  EXPECT_THAT(read(kGraphml, {.cost_column = "toll"}), refused(R"("id", "length", "lanes")"));
  EXPECT_THAT(read(kGraphml, {.columns = {"1", "2"}}), refused("is GraphML"));
}

TEST(Graphml, GivesAnUndirectedEdgeAmongArcsBothWays) {
  const std::string file = graphml(kEdge + "<edge source='b' target='c' directed='true'/>");
  EXPECT_EQ(read(file), "a>b b>a b>c");
  EXPECT_EQ(direction(file), Direction::kDirected);
}

TEST(Graphml, UsesNamesWhereIdsAreMadeUp) {
  const std::string file = graphml(
      "<node id='n0'><data key='v'>Ann</data></node><node id='n1'><data key='v'>Bo</data></node>"
      "<edge source='n0' target='n1'/>",
      "<key id='v' for='node' attr.name='name'/>");
  EXPECT_EQ(read(file), "Ann>Bo");
  EXPECT_EQ(read(file, {.use_labels = false}), "n0>n1");
}

TEST(Graphml, UsesTheNamesOfYedAndCytoscape) {
  const auto drawn = [](const std::string& id, const std::string& name) {
    return "<node id='" + id + "'><data key='d'><y:ShapeNode><y:NodeLabel>" + name +
           "\n<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>";
  };
  EXPECT_EQ(read(graphml(drawn("n0", "Paris") + drawn("n0::n1", "Lyon") +
                         "<edge source='n0' target='n0::n1'/>")),
            "Paris>Lyon");
  const std::string named =
      "<node id='61'><data key='v'>TP53</data></node><node id='62'><data key='v'>MDM2</data></node>"
      "<edge source='61' target='62'/>";
  const std::string key = "<key id='v' for='node' attr.name='name'/>";
  EXPECT_EQ(read(graphml(named, key + "<key id='s' for='node' attr.name='SUID'/>")), "TP53>MDM2");
  EXPECT_EQ(read(graphml(named, key)), "61>62");
}

TEST(Graphml, FlattensNestedGraphsAndIgnoresDrawings) {
  EXPECT_EQ(read(graphml("<node id='g'><data key='y'><graph><edge source='x' target='y'/></graph>"
                         "</data><graph>" +
                         kEdge + "</graph></node>")),
            "a>b");
}

TEST(Graphml, RefusesWhatIsNoOneGraph) {
  EXPECT_THAT(read(graphml("<hyperedge/>")), refused("hyperedges"));
  EXPECT_THAT(read(graphml(kEdge, "<graph/>")), refused("several graphs"));
  EXPECT_THAT(read(graphml("\n<edge source='a'/>")), refused_at(2, "two ends"));
  EXPECT_THAT(read(graphml("<node id='a'/>")), refused("no edges"));
}

TEST(Costs, ThatAreNoNumbersAreLeftOutUnlessAskedFor) {
  const std::string file = "graph [ edge [ source 1 target 2 value \"strong\" ] ]";
  EXPECT_EQ(read(file), "1>2");
  EXPECT_THAT(remarks(file), HasSubstr("\"value\" was left out"));
  EXPECT_THAT(read(file, {.cost_column = "value"}), refused_at(1, "not a number"));
}

TEST(Costs, ThatAreMissingAreOneWithAWarning) {
  const std::string file = "graph [ edge [ source 1 target 2 ] edge [ source 2 target 3 cost 4 ] ]";
  EXPECT_EQ(read(file), "1>2=1 2>3=4");
  EXPECT_THAT(remarks(file), HasSubstr("the cost is 1 for 1 edge"));
}

TEST(Xml, NeverLoadsOrExpandsAnEntity) {
  const std::string body = graphml("<edge source='a&e;' target='b'/>");
  for (const std::string doctype : {"<!DOCTYPE graphml [<!ENTITY e SYSTEM 'neighbour.txt'>]>",
                                    "<!DOCTYPE graphml [<!ENTITY f 'x'><!ENTITY e '&f;&f;'>]>",
                                    "<!DOCTYPE graphml SYSTEM 'neighbour.dtd'>"}) {
    EXPECT_THAT(read(doctype + body), refused_at(1, "never loaded")) << doctype;
  }
  EXPECT_THAT(read(body), refused("undefined entity"));
  EXPECT_EQ(read("<!DOCTYPE graphml>" + graphml(kEdge)), "a>b");
}

TEST(Xml, HasLimits) {
  const auto nested = [](size_t depth) {
    return graphml(kEdge + repeated("<x>", depth) + repeated("</x>", depth));
  };
  EXPECT_EQ(read(nested(kMaxNesting - 2)), "a>b");
  EXPECT_THAT(read(nested(kMaxNesting - 1)), refused("limit of 100"));
  EXPECT_THAT(read(graphml("<x y='" + std::string(kMaxXmlParserBytes, 'z') + "'/>")),
              refused("limit of 16 MiB"));
  std::string names;
  for (int i = 0; i < 400'000; ++i) names += "<x a" + std::to_string(i) + "=''/>";
  EXPECT_THAT(read(graphml(names)), refused("limit of 16 MiB"));
  EXPECT_THAT(read(graphml("<edge source='a' target='b'><data key='k'>" +
                               std::string(kMaxLineBytes + 1, '1') + "</data></edge>",
                           "<key id='k'/>")),
              refused("limit of 1 MiB"));
}

TEST(Xml, MayBeOneLongLineInAnyEncoding) {
  EXPECT_EQ(read(graphml(repeated(kEdge, 50'000))).size(), 4 * 50'000 - 1);
  EXPECT_EQ(read("<?xml version='1.0' encoding='koi8-r'?>" +
                 graphml("<edge source='\xCD\xC9\xD2' target='b'/>")),
            "мир>b");
  EXPECT_EQ(read("\uFEFF\n<?xml version='1.0'?><!-- <gexf> -->" + graphml(kEdge)), "a>b");
}

TEST(Formats, RefuseEveryTruncation) {
  for (const std::string file : {kGraphml, kGexf, kGml, kNodeLink}) {
    for (size_t kept = file.find("source"); kept < file.size(); ++kept)
      EXPECT_THAT(read(file.substr(0, kept)), refused("")) << file.substr(0, kept);
  }
}

TEST(Gexf, HasLabelsWeightsAndAttributes) {
  EXPECT_EQ(read(kGexf), "Ash>Birch=1 Birch>Cedar=2.5");
  EXPECT_THAT(remarks(kGexf), Not(HasSubstr("warning")));
  EXPECT_EQ(direction(kGexf), Direction::kDirected);
  EXPECT_EQ(read(kGexf, {.cost_column = "toll", .use_labels = false}), "a>b=6 b>c=4");
}

TEST(Gml, TakesKeysInAnyOrder) {
  EXPECT_EQ(read(kGml), "Köln & Bühl>R&D=15 R&D>x y=2");
  EXPECT_EQ(direction(kGml), Direction::kDirected);
  EXPECT_EQ(direction("graph[edge[source 1 target 2]]"), Direction::kUndirected);
  EXPECT_EQ(read("graph,node\nnode,edge\n"), "graph>node node>edge");
}

TEST(Gml, NamesItsFaults) {
  EXPECT_THAT(read("graph [\nedge [ source 1 target ] ]"), refused_at(2, "has no value"));
  EXPECT_THAT(read("graph [\nedge [ source 1 source 2 ] ]"), refused_at(2, "second source"));
  EXPECT_THAT(read("graph [ ] graph [ ]"), refused("several graphs"));
  EXPECT_THAT(read("graph [" + repeated("x [", 100'000)), refused("limit of 100"));
  EXPECT_THAT(read("graph [ x \"" + std::string(2 * kMaxLineBytes, 'y')),
              refused("limit of 1 MiB"));
}

TEST(Labels, ServeOnlyIfTheyTellAllVerticesApart) {
  const auto file = [](const std::string& second) {
    return "graph [ node [ id 1 label \"Lee\" ] node [ " + second +
           " ] edge [ source 1 target 2 ] ]";
  };
  EXPECT_EQ(read(file("id 2 label \"Kim\"")), "Lee>Kim");
  EXPECT_EQ(read(file("id 2 label \"Lee\"")), "1>2");
  EXPECT_THAT(remarks(file("id 2 label \"Lee\"")), HasSubstr("several have the label \"Lee\""));
  EXPECT_EQ(read(file("id 2")), "1>2");
  EXPECT_THAT(read(file("id 3 label \"Kim\"")), refused("\"2\" is not a declared vertex"));
  EXPECT_THAT(read(file("id 1 label \"Kim\"")), refused("declared twice"));
}

TEST(Pajek, ReadsEverySection) {
  EXPECT_EQ(read("*Vertices 2\n1 'a b'\n2 't\n*Edges\n1 2\n"), "a b>'t");
  EXPECT_EQ(read(kPajek), "east dock>crane=0.5 crane>gate \"B\"=1 gate \"B\">crane=1");
  EXPECT_EQ(read("*vertices 3\r\n*Arcs\r\n*edges 2\r\n1 2\r\n2 3\r\n"), "1>2 2>3");
  EXPECT_EQ(direction("*vertices 3\n*Arcs\n*edges\n1 2\n"), Direction::kUndirected);
  EXPECT_EQ(read("*Vertices 3\n*Arcslist\n1 2 3\n2\n"), "1>2 1>3");
  EXPECT_EQ(read("*Vertices 2\n*Matrix\n0 1\n0 0\n"), "1>2");
  EXPECT_EQ(read(kPajekMatrix), "1>3=1 2>4=3 2>5=1");
  EXPECT_EQ(read_fully(kPajekMatrix).contents.declared_vertices, 5);
}

TEST(Pajek, NamesItsFaults) {
  EXPECT_THAT(read("*Vertices 2\n*Edges\n1 3\n"), refused_at(3, "from 1 to 2"));
  EXPECT_THAT(read("*Vertices 2\n*Matrix\n0 1\n0\n"), refused("before its last row"));
  EXPECT_THAT(read("*Vertices 1\n*Matrix\n0 1\n"), refused_at(3, "more cells"));
  EXPECT_THAT(read("*Vertices 2\n*Events\n"), refused_at(2, "not supported"));
  EXPECT_THAT(read(std::string(kPajek) + kPajek), refused("several networks"));
}

TEST(Dimacs, HasArcsOrEdges) {
  EXPECT_EQ(read(kDimacs), "1>2=8 2>3=0 3>1=44");
  EXPECT_EQ(direction(kDimacs), Direction::kDirected);
  EXPECT_EQ(read("p edge 3 2\nn 1 5\ne 1 2\ne 2 3\n"), "1>2 2>3");
  EXPECT_EQ(read(repeated("c----\n", 300) + "p col 2 1\ne 1 2\n"), "1>2");
  EXPECT_EQ(read("p tw 3 2\n1 2\n2 3\n"), "1>2 2>3");
  EXPECT_EQ(read("p tww 2 1\n1 2\n"), "1>2");
  EXPECT_EQ(read("p ocr 2 2 1\n1 4\n"), "1>4");
  EXPECT_EQ(read("p max 2 1\nn 1 s\na 1 2 50\n"), "1>2");
  EXPECT_EQ(read("p min 2 1\na 1 2 0 50 7\n"), "1>2=7");
}

TEST(Dimacs, IsCheckedAgainstItsFirstLine) {
  EXPECT_THAT(read("p sp 3 2\na 1 2 8\n"), refused_at(1, "declares 2 edges but has 1"));
  EXPECT_THAT(remarks("p edge 3 2\ne 1 2\n"), HasSubstr("declares 2 edges but has 1"));
  EXPECT_THAT(read("p sp 3 1\na 1 4 8\n"), refused_at(2, "from 1 to 3"));
  EXPECT_THAT(read("p sp 3 1\na 1 2\n"), refused_at(2, "\"cost\""));
  EXPECT_THAT(read("p cnf 3 1\n1 -2 0\n"), refused_at(1, "\"cnf\" is not supported"));
}

TEST(Metis, GivesEachEdgeOnce) {
  EXPECT_EQ(read(kMetis), "1>2=7 2>4=9");
  EXPECT_EQ(direction(kMetis), Direction::kUndirected);
  EXPECT_EQ(read("4 1\n\n3\n2\n"), "2>3");
  std::string ring = "9000 9000\n";
  for (int v = 0; v < 9000; ++v)
    ring += std::to_string((v + 1) % 9000 + 1) + " " + std::to_string((v + 8999) % 9000 + 1) + "\n";
  ASSERT_GT(ring.size(), kChunkBytes);
  EXPECT_EQ(read(ring).substr(0, 19), "1>2 1>9000 2>3 3>4 ");
}

TEST(Metis, IsCheckedAgainstItself) {
  const ReadOptions metis = {.file_name = "g.metis"};
  EXPECT_THAT(read("3 2\n2\n1 3\n", {.file_name = "g.graph"}), refused_at(1, "declares 2 edges"));
  EXPECT_THAT(read("3 1\n2\n3\n\n", metis), refused("both its ends"));
  EXPECT_THAT(read("2 1 1\n2 5\n1 6\n", metis), refused("both its ends"));
  EXPECT_THAT(read("2 1 1\n2\n1 6\n", metis), refused_at(2, "weight"));
  EXPECT_THAT(read("2 1\n3\n1\n", metis), refused_at(2, "from 1 to 2"));
  EXPECT_THAT(read("2 1\n2\n1\n1\n", metis), refused_at(4, "only 2 vertices"));
}

TEST(Tntp, HasArcsWithNamedValues) {
  EXPECT_EQ(read(kTntp), "1>2=6 2>3=8");
  EXPECT_EQ(direction(kTntp), Direction::kDirected);
  EXPECT_THAT(remarks(kTntp), HasSubstr("below 2 are zones"));
  EXPECT_EQ(read(kTntp, {.cost_column = "free_flow_time"}), "1>2=0.5 2>3=1.5");
  EXPECT_EQ(read("<NUMBER OF LINKS> 1\n1 2 500 6 ;\n"), "1>2=6");
  EXPECT_THAT(read("<NUMBER OF LINKS> 2\n1 2 500 6 ;\n"), refused("declares 2 links but has 1"));
  EXPECT_THAT(read("<NUMBER OF ZONES> 2\nOrigin 1\n2 : 5.0;\n"), refused_at(2, "_net.tntp"));
  EXPECT_THAT(read("Node\tX\tY\t;\n1\t5\t6\t;\n", {.file_name = "a_node.tntp"}),
              refused("_net.tntp"));
}

TEST(Formats, MayStillBeReadAsTables) {
  EXPECT_EQ(read(kDimacs, {.columns = {"2", "3"}, .comment_marks = "cp"}), "1>2 2>3 3>1");
  EXPECT_EQ(read("*Vertices 2\n*Edges\n1 2\n", {.skip_lines = 2}), "1>2");
  EXPECT_EQ(read("<a> <p> <b> .\n<b> <p> <c> .\n", {.columns = {"1", "3"}}), "<a>><b> <b>><c>");
  EXPECT_EQ(read("1 2\n", {.file_name = "x.tgf", .format = "table"}), "1>2");
}

TEST(Sif, GivesAnEdgeForEachTarget) {
  EXPECT_EQ(read(kSif), "RAD5>RAD18 RAD5>UBC13 UBC13>MMS2");
  EXPECT_THAT(remarks(kSif), HasSubstr("no edge were left out: 1"));
  const std::string tabs = "my gene\tbinds to\tb\tc d\n";
  EXPECT_EQ(read(tabs, {.file_name = "a/NET.SIF.gz"}), "my gene>b my gene>c d");
  EXPECT_EQ(read(tabs, {.columns = {"1", "3"}, .file_name = "net.sif"}), "my gene>b my gene>c d");
  EXPECT_THAT(read("a pp b\nb pp\n", {.format = "sif"}), refused_at(2, "one more vertex"));
}

TEST(AdjacencyLists, NeedTheirName) {
  const std::string file = "# by NetworkX\n1 2 3 4\n2 3 4\n3 4 5\n4\n";
  EXPECT_EQ(read(file, {.file_name = "g.adjlist"}), "1>2 1>3 1>4 2>3 2>4 3>4 3>5");
  EXPECT_THAT(read("0 2\n1 {}\n2 {}\n", {.format = "adjlist"}), refused_at(2, "multiline"));
  EXPECT_THAT(read(file), AllOf(refused("--format"), Not(HasSubstr("--columns"))));
}

TEST(UnsupportedFormats, AreNamedWithNoHintThatWouldMisreadThem) {
  for (const auto& [file, name] : Members{
           {R"({"type": "FeatureCollection", "features": [{}]})", "ogr2ogr"},
           {R"({"features": [{}], "type": "FeatureCollection"})", "GeoJSON"},
           {R"({"type": "Feature", "geometry": {"type": "Point"}})", "GeoJSON"},
           {R"({"features": [{"geometry": {}, "cut": ")", "GeoJSON"},
           {"\x1E{\"type\": \"Feature\"}", "GeoJSON"},
           {R"({"_subgraph_cnt": 0, "edges": [{"tail": 0, "head": 1}]})", "gv2gml"},
           {R"({"osm3s": {}, "elements": []})", "OpenStreetMap"},
           {std::string(3, '\0') + "\x0E\x0A\x09OSMHeader", "osm2gmns"},
           {"trip_id,arrival_time,stop_id,stop_sequence\n1,8:00,a,1\n", "gtfs2gmns"},
           {packed("zip", nullptr, {{"stops.txt", ""}, {"stop_times.txt", ""}}), "GTFS"},
           {"stop_id,stop_name,stop_lat,stop_lon\n1,a,0.5,0.5\n", "GTFS"},
           {"# note\ngraph {\n a -- b\n}", "DOT"},
           {"// note\ndigraph {\n a -> b\n}", "gv2gml"},
           {"<?xml version='1.0'?>\n<osm>\n</osm>", "osm2pgrouting"},
           {"<!DOCTYPE html>\n<html>", "web page"},
           {"<a> <p> <b> .\n", "RDF"},
           {"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12\n", "Git LFS"},
           {"nodedef>name VARCHAR,label VARCHAR\na,b\n", "GDF"},
           {"DL n=3\n1 2\n", "UCINET"},
           {"PAR1\x15\x04", "duckdb"},
           {"\xD0\xCF\x11\xE0", "xls"}}) {
    EXPECT_THAT(read(file), AllOf(refused(name), Not(HasSubstr("--columns")))) << file;
  }
  EXPECT_THAT(read("1 a\n2 b\n#\n1 2\n", {.file_name = "g.tgf"}), refused("Trivial Graph Format"));
  EXPECT_EQ(read("{A-1},{B-2}\n{B-2},{C-3}\n"), "{A-1}>{B-2} {B-2}>{C-3}");
  EXPECT_EQ(read("[a],[b]\n[b],<c>\n"), "[a]>[b] [b]><c>");
}

}  // namespace
}  // namespace apsp2::client
