// A small file of each format, and ways to pack one. The fuzzer starts from these too.
#pragma once

#include <archive.h>
#include <archive_entry.h>

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace apsp2::client {

constexpr const char* kGraphml = R"(<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="k" for="edge" attr.name="length"><default>9</default></key>
  <key id="c" for="edge" attr.name="lanes"/>
  <key id="n" for="node" attr.name="name"/>
  <graph edgedefault="directed">
    <node id="quay"><data key="n">The Quay</data></node><node id="B&amp;B"/><node id="fort"/>
    <edge id="7" source="quay" target="B&amp;B"><data key="c">2</data><data key="k"> 0.5 </data></edge>
    <edge id="8" source="B&amp;B" target="fort"><data key="c">1</data></edge>
  </graph>
</graphml>)";

constexpr const char* kGexf =
    R"(<gexf xmlns:viz="v" version="1.3"><graph defaultedgetype="directed">
  <attributes class="edge"><attribute id="0" title="toll"><default>4</default></attribute></attributes>
  <nodes><node id="a" label="Ash"><viz:size value="3"/></node><node id="b" label="Birch"/>
    <node id="c" label="Cedar"/></nodes>
  <edges><edge source="a" target="b"><attvalues><attvalue for="0" value="6"/></attvalues></edge>
    <edge source="b" target="c" weight="2.5"/></edges>
</graph></gexf>)";

constexpr const char* kGml = R"(Creator "a [test]"
# made by hand
graph [
  edge [ source 5 target 6 weight 1.5E1 graphics [ weight 3 Line [ point [ x 0 ] ] ] ]
  node [ id 5 label "K&#246;ln &amp; B&uuml;hl" ]
  node [ id 6 label "R&D" ] node [ id 7 label "x y" ]
  edge [source 6 target 7 weight 2]
  directed 1
])";

constexpr const char* kPajek = R"(% a comment
*Network harbour
*Vertices 3
 1 "east dock" 0.1 0.2 ic Red
 2 crane
 3 "gate &#34;B&#34;"
*Arcs :1 "tows"
 1 2 0.5 c Blue
*Edges
 2 3 c Red
*Partition kinds
*Vertices 3
1
1
2
)";

constexpr const char* kPajekMatrix = "*Vertices 5 2\n*Matrix\n1 0 0\n0 3\n1\n";
constexpr const char* kDimacs = "c a triangle\nc\np sp 3 3\nc arcs\na 1 2 8\na 2 3 0\na 3 1 44\n";
constexpr const char* kSif = "RAD5 pp RAD18 UBC13\nlonely\nUBC13 pd MMS2\n";
constexpr const char* kKonect = "% bip posweighted\n% 3 2 2\n1 1 4 99\n1 2\t.5 99\n2 1 1 99\n";

constexpr const char* kNodeLink = R"({"directed": true, "graph": {"edges": 2, "name": "quays"},
  "nodes": [{"id": "pier"}, {"id": "K\u00f6ln", "name": "other"}, {"id": 7}, {"id": "lone"}],
  "links": [{"source": "pier", "target": "Köln", "weight": 1.5e0, "oneway": false, "toll": NaN},
            {"via": [1, {"a": "\""}], "target": 7.0, "source": "Köln", "weight": 3}]})";
constexpr const char* kCytoscape = R"({"data": [["name", "x"]], "elements": {
  "edges": [{"data": {"id": "9", "source": "51", "target": "52"}, "selected": false}],
  "nodes": [{"data": {"id": "51", "name": "RAD5"}, "position": {"x": -1}},
            {"data": {"id": "52", "name": "UBC13"}}]}})";
constexpr const char* kJsonLines =
    "{\"from\": 1, \"to\": 2, \"oneway\": true}\n{\"oneway\": 0, \"to\": 3, \"from\": 2}\n";
constexpr const char* kMetis = "% a path\n4 2 011 2\n1 1 2 7\n1 1 1 7 4 9\n1 1\n0 0 2 9\n";
constexpr const char* kTntp =
    "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n"
    "~ \tInit node \tTerm node \tCapacity \tLength (ft)\tFree Flow Time (min)\t;\n"
    "\t1\t2\t500\t6\t0.5\t;\n\t2\t3\t500\t8\t1.5;\n";
constexpr const char* kSquareMatrix = ",ash,elm,oak\nash,0,4,\noak,,0.5,0\nelm,4,0,0.5\n";

constexpr const char* kSharedStrings =
    "<si><t>From</t></si><si><t>To</t></si><si><r><t>Oslo, </t></r><r><t>S</t></r>"
    "<rPh><t>no</t></rPh></si><si><t>a_x005F_x0041_</t></si>";
constexpr const char* kSheetRows = R"(
  <row r="1"><c r="B1" t="inlineStr"><is><t>Ferries</t></is></c></row>
  <row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c r="E3" t="str"><v>km</v></c></row>
  <row><c r="B4" t="s"><v>2</v></c><c r="C4"><f>6*2</f><v>12.0</v></c><c r="E4"><v>1.5</v></c></row>
  <row r="9"><c r="A9"/><c r="B9"><v>12</v></c><c r="C9" t="s"><v>3</v></c></row>)";

using Members = std::vector<std::pair<std::string, std::string>>;

// `format` and `filter` are libarchive's names, such as "zip", "ustar" or "raw", and "xz".
inline std::string packed(const char* format, const char* filter, const Members& members) {
  std::string bytes;
  archive* writer = archive_write_new();
  const auto require = [&](bool holds) {
    if (!holds) throw std::runtime_error(archive_error_string(writer));
  };
  require(archive_write_set_format_by_name(writer, format) == ARCHIVE_OK);
  require(filter == nullptr || archive_write_add_filter_by_name(writer, filter) == ARCHIVE_OK);
  archive_write_set_bytes_per_block(writer, 0);
  const auto append = [](archive*, void* out, const void* data, size_t size) -> la_ssize_t {
    static_cast<std::string*>(out)->append(static_cast<const char*>(data), size);
    return size;
  };
  require(archive_write_open(writer, &bytes, nullptr, append, nullptr) == ARCHIVE_OK);
  for (const auto& [path, content] : members) {
    archive_entry* entry = archive_entry_new();
    archive_entry_set_pathname(entry, path.c_str());
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, content.size());
    require(archive_write_header(writer, entry) == ARCHIVE_OK);
    require(content.empty() || archive_write_data(writer, content.data(), content.size()) >= 0);
    archive_entry_free(entry);
  }
  archive_write_free(writer);
  return bytes;
}

inline std::string compressed(const char* filter, const std::string& bytes) {
  return packed("raw", filter, {{"data", bytes}});
}

// Each sheet is its name and its <row> elements.
inline std::string workbook(const Members& sheets, const std::string& strings = kSharedStrings) {
  Members parts = {{"xl/text.xml", "<sst>" + strings + "</sst>"}};
  std::string list;
  std::string links = R"(<Relationship Id="s" Type="x/sharedStrings" Target="/xl/text.xml"/>)";
  for (const auto& [name, rows] : sheets) {
    const std::string id = std::to_string(parts.size());
    list.append("<sheet name='").append(name).append("' r:id='").append(id).append("'/>");
    links.append("<Relationship Id='").append(id).append("' Target='w/").append(id).append("'/>");
    parts.emplace_back("xl/w/" + id, "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
  }
  parts.emplace_back("xl/workbook.xml", "<workbook><sheets>" + list + "</sheets></workbook>");
  parts.emplace_back("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
  return packed("zip", nullptr, parts);
}

}  // namespace apsp2::client
