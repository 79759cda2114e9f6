// A format is known by its content. Only SIF and adjacency lists, which have no mark, need the
// file's name. What is left is a table, of edges or as a matrix.
#include "client/input/open.h"

#include <algorithm>

#include "client/input/bytes/decoder.h"
#include "client/input/bytes/input_error.h"
#include "client/input/bytes/unpack.h"
#include "client/input/formats/json.h"
#include "client/input/formats/matrix_shape.h"
#include "client/input/formats/parsers.h"
#include "client/input/formats/workbook.h"
#include "client/input/formats/xml.h"
#include "client/input/table/table_reader.h"
#include "client/input/unsupported.h"
#include "client/input/values/ids.h"
#include "client/input/values/ways.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

using Words = std::vector<std::string>;

struct Format {
  std::string_view key;
  const char* name;
  void (*parse_text)(ByteStream, Collector&);
  void (*parse_lines)(LineReader&, Collector&);
};

constexpr std::string_view kTable = "table";
constexpr Format kFormats[] = {
    {"graphml", "GraphML", parse_graphml, nullptr},
    {"gexf", "GEXF", parse_gexf, nullptr},
    {"gml", "GML", parse_gml, nullptr},
    {"json", "JSON", parse_json, nullptr},
    {"pajek", "Pajek", nullptr, parse_pajek},
    {"dimacs", "DIMACS", nullptr, parse_dimacs},
    {"metis", "METIS", nullptr, parse_metis},
    {"tntp", "TNTP", nullptr, parse_tntp},
    {"matrix", "adjacency matrix", nullptr, parse_matrix},
    {"sif", "SIF", nullptr, parse_sif},
    {"adjlist", "adjacency list", nullptr, parse_adjacency_list},
    {"networkx", "NetworkX's edge list", nullptr, parse_attribute_list},
};

// The words of the first lines that are neither empty nor comments.
std::vector<Words> first_lines(std::string_view start, const ReadOptions& options) {
  constexpr size_t kLines = 1000;
  const std::string marks = options.comment_marks.value_or("#%");
  std::vector<Words> lines;
  for (const std::string& line : split(start, "\r\n")) {
    Words words = split(line);
    if (!words.empty() && marks.find(words[0][0]) == std::string::npos)
      lines.push_back(std::move(words));
    if (lines.size() == kLines) break;
  }
  return lines;
}

bool is_dimacs(const std::vector<Words>& lines) {
  const auto first = std::find_if(lines.begin(), lines.end(),
                                  [](const Words& words) { return words[0][0] != 'c'; });
  return first != lines.end() && first->size() >= 4 && first->front() == "p" &&
         !is_number((*first)[1]) && as_count(first->back());
}

bool has_sif_relations(const std::vector<Words>& lines) {
  const auto is_interaction = [](const Words& words) {
    return words.size() >= 3 && is_cytoscape_relation(words[1]);
  };
  return std::any_of(lines.begin(), lines.end(), is_interaction) &&
         std::all_of(lines.begin(), lines.end(), [&](const Words& words) {
           return words.size() == 1 || is_interaction(words);
         });
}

// Then it is a table, whose further columns are no neighbours.
bool has_sif_header(const std::vector<Words>& lines) {
  if (lines.empty() || lines[0].size() < 3) return false;
  const std::string relation = folded(lines[0][1]);
  return find_end_names(lines[0]) == Ends{0, 2} &&
         (relation.starts_with("interaction") || relation.starts_with("relation") ||
          relation.ends_with("type"));
}

bool asks_for_attributes(const ReadOptions& options) {
  Words names = options.keep;
  names.insert(names.end(), {options.cost_column, options.reverse_cost_column, options.id_column});
  if (options.direction_column != kNoDirectionColumn) names.push_back(options.direction_column);
  return std::ranges::any_of(
      names, [](const std::string& name) { return !name.empty() && !is_number(name); });
}

bool describes_a_table(const ReadOptions& options) {
  return !options.columns.empty() || options.delimiter || options.header;
}

// Empty for a table.
std::string detect_format(std::string_view start, const std::string& name,
                          const ReadOptions& options) {
  const bool is_whole_file = start.size() < kChunkBytes;
  if (start.starts_with(kByteOrderMark)) start.remove_prefix(kByteOrderMark.size());
  if (options.skip_lines == 0) {
    if (std::string root = xml_root(start); root == "graphml" || root == "gexf") return root;
    if (starts_as_gml(start)) return "gml";
  }
  for (std::uint64_t i = 0; i < options.skip_lines && !start.empty(); ++i)
    start.remove_prefix(std::min(start.find('\n'), start.size() - 1) + 1);
  const std::vector<Words> lines = first_lines(start, options);
  if (!lines.empty() && is_one_of(lowercase(lines[0][0]), {"*vertices", "*network", "*arcs",
                                                           "*edges", "*arcslist", "*edgeslist"}))
    return "pajek";
  if (is_dimacs(lines)) return "dimacs";
  if ((options.columns.empty() || wants_names(options.columns)) && starts_as_json(start))
    return "json";
  if (options.columns.empty()) refuse_text_formats(start, name);
  // Columns 1 and 3 would be only the first of a SIF line's edges.
  if (extension_of(name) == "sif" && options.columns == Words{"1", "3"} && options.header != true)
    return "sif";
  if (describes_a_table(options)) return "";
  if (extension_of(name) == "adjlist") return "adjlist";
  if (starts_as_tntp(start)) return "tntp";
  if (extension_of(name) == "metis" ||
      starts_as_metis(start, is_whole_file, extension_of(name) == "graph"))
    return "metis";
  if (extension_of(name) == "sif" ? !has_sif_header(lines) : has_sif_relations(lines)) return "sif";
  if (asks_for_attributes(options) && !lines.empty() && lines[0].size() > 2 &&
      lines[0][2].starts_with('{'))
    return "networkx";
  return "";
}

LineReader lines_of(ByteStream text, const ReadOptions& options) {
  LineReader lines(std::move(text));
  lines.skip_to(options.skip_lines + 1);
  return lines;
}

const Format* find_format(std::string_view key) {
  const Format* found = std::ranges::find(kFormats, key, &Format::key);
  return found == std::end(kFormats) ? nullptr : found;
}

void refuse_table_options(const Format& format, ReadOptions options) {
  if (format.key == "sif") return;
  if (format.key == "json") options.columns.clear();
  if (format.key == "matrix" ? options.columns.empty() : !describes_a_table(options)) return;
  throw InputError(std::string("the file is ") + (format.name[0] == 'a' ? "an " : "") +
                   format.name +
                   ", which has no columns or header to describe; leave out those options");
}

// `origin` names the sheet that the text was made from, if it was.
std::unique_ptr<EdgeSource> read_text(ByteStream text, std::string_view key,
                                      const ReadOptions& options, const std::string& origin = "") {
  const Format* format = find_format(key);
  std::optional<LineReader> lines;
  if (format == nullptr || format->parse_lines != nullptr) {
    lines = lines_of(std::exchange(text, ByteStream([] { return std::string(); })), options);
    if (key.empty() && starts_as_matrix(*lines, options)) format = find_format("matrix");
    if (format == nullptr) return std::make_unique<TableReader>(std::move(*lines), options, origin);
  }
  refuse_table_options(*format, options);
  auto graph = std::make_unique<Collector>(format->name, options);
  if (!origin.empty()) graph->describe(origin);
  lines ? format->parse_lines(*lines, *graph) : format->parse_text(std::move(text), *graph);
  graph->finish();
  return graph;
}

}  // namespace

std::vector<std::string> format_names() {
  std::vector<std::string> names = {std::string(kTable)};
  for (const Format& format : kFormats) names.emplace_back(format.key);
  return names;
}

OpenFile open_file(std::istream& in, const ReadOptions& options) {
  Unpacked unpacked = unpack(in, options.file_name, options.member);
  OpenFile file;
  file.member = unpacked.member;
  file.warnings = unpacked.warnings;
  if (unpacked.workbook) {
    Sheet sheet = read_sheet(*unpacked.workbook, options.sheet, file.warnings);
    ReadOptions as_csv = options;
    as_csv.delimiter = ',';
    if (!is_one_of(options.format, {"", "matrix"})) as_csv.format = kTable;
    file.edges =
        read_text(std::move(sheet.csv), as_csv.format, as_csv, "sheet " + excerpt(sheet.name));
    return file;
  }
  if (!options.sheet.empty()) throw InputError("the file is not a workbook; leave out --sheet");

  refuse_binary_formats(unpacked.bytes.peek(Archive::kTellingBytes));
  Text text = decode(std::move(unpacked.bytes), options.encoding);
  file.encoding_is_known = text.encoding_is_known;
  const std::string key = options.format.empty()
                              ? detect_format(text.utf8.peek(kChunkBytes), unpacked.name, options)
                              : options.format;
  file.edges = read_text(std::move(text.utf8), key, options);
  return file;
}

}  // namespace apsp2::client
