// A format is known by its content. Only SIF and adjacency lists, which have no mark, go by the
// file's name. What is left is a table.
#include "client/input/open.h"

#include <algorithm>

#include "client/input/bytes/decoder.h"
#include "client/input/bytes/input_error.h"
#include "client/input/bytes/unpack.h"
#include "client/input/formats/parsers.h"
#include "client/input/formats/workbook.h"
#include "client/input/formats/xml.h"
#include "client/input/table/table_reader.h"
#include "client/input/unsupported.h"
#include "client/input/values/ids.h"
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
    {"pajek", "Pajek", nullptr, parse_pajek},
    {"dimacs", "DIMACS", nullptr, parse_dimacs},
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
  return std::ranges::any_of(
      std::array{options.cost_column, options.reverse_cost_column, options.id_column},
      [](const std::string& name) { return !name.empty() && !is_number(name); });
}

bool describes_a_table(const ReadOptions& options) {
  return !options.columns.empty() || options.delimiter || options.header;
}

std::string detect_format(std::string_view start, const std::string& name,
                          const ReadOptions& options) {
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
  if (options.columns.empty()) refuse_text_formats(start, name);
  // Columns 1 and 3 would be only the first of a SIF line's edges.
  if (extension_of(name) == "sif" && options.columns == Words{"1", "3"} && options.header != true)
    return "sif";
  if (describes_a_table(options)) return std::string(kTable);
  if (extension_of(name) == "adjlist") return "adjlist";
  if (extension_of(name) == "sif" ? !has_sif_header(lines) : has_sif_relations(lines)) return "sif";
  if (asks_for_attributes(options) && !lines.empty() && lines[0].size() > 2 &&
      lines[0][2].starts_with('{'))
    return "networkx";
  return std::string(kTable);
}

LineReader lines_of(ByteStream text, const ReadOptions& options) {
  LineReader lines(std::move(text));
  lines.skip_to(options.skip_lines + 1);
  return lines;
}

std::unique_ptr<EdgeSource> collect(const Format& format, ByteStream text,
                                    const ReadOptions& options) {
  if (describes_a_table(options) && format.key != "sif") {
    throw InputError(std::string("the file is ") + format.name +
                     ", which has no columns or header to describe; leave out those options");
  }
  auto graph = std::make_unique<Collector>(format.name, options);
  if (format.parse_text != nullptr) {
    format.parse_text(std::move(text), *graph);
  } else {
    LineReader lines = lines_of(std::move(text), options);
    format.parse_lines(lines, *graph);
  }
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
    file.edges = std::make_unique<TableReader>(lines_of(std::move(sheet.csv), options), as_csv,
                                               "sheet " + excerpt(sheet.name));
    return file;
  }
  if (!options.sheet.empty()) throw InputError("the file is not a workbook; leave out --sheet");

  refuse_binary_formats(unpacked.bytes.peek(Archive::kTellingBytes));
  Text text = decode(std::move(unpacked.bytes), options.encoding);
  file.encoding_is_known = text.encoding_is_known;
  const std::string key = options.format.empty()
                              ? detect_format(text.utf8.peek(kChunkBytes), unpacked.name, options)
                              : options.format;
  const auto format = std::find_if(std::begin(kFormats), std::end(kFormats),
                                   [&](const Format& known) { return known.key == key; });
  if (format == std::end(kFormats)) {
    file.edges = std::make_unique<TableReader>(lines_of(std::move(text.utf8), options), options);
  } else {
    file.edges = collect(*format, std::move(text.utf8), options);
  }
  return file;
}

}  // namespace apsp2::client
