#include "client/input/unsupported.h"

#include <set>
#include <string>
#include <utility>

#include "client/input/bytes/refusal.h"
#include "client/input/bytes/unpack.h"
#include "client/input/formats/xml.h"
#include "client/input/table/end_names.h"
#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

using namespace std::string_view_literals;
using Named = std::pair<std::string_view, const char*>;

bool is_dot(std::string_view text) {
  while (text.starts_with("//") || text.starts_with("/*") || text.starts_with('#')) {
    const std::string_view closing = text.starts_with("/*") ? "*/" : "\n";
    const size_t end = text.find(closing);
    if (end == text.npos) return false;
    text = trim(text.substr(end + closing.size()), kWhiteSpace);
  }
  const size_t brace = text.substr(0, 100).find('{');
  const std::vector<std::string> words = split(lowercase(text.substr(0, brace)), kWhiteSpace);
  return brace != text.npos && !words.empty() &&
         is_one_of(words[0], {"graph", "digraph", "strict"});
}

bool is_rdf(std::string_view text) {
  const std::string_view line = trim(text.substr(0, text.find_first_of("\r\n")));
  return line.starts_with("@prefix ") || (line.starts_with('<') && line.ends_with(" ."));
}

std::vector<std::string> first_words(std::string_view text) {
  return split(lowercase(text.substr(0, text.find_first_of("\r\n"))), ",;\" \t");
}

// GTFS's stop_times.txt or stops.txt, of which no two columns are an edge.
bool is_timetable(std::string_view text) {
  const std::vector<std::string> names = first_words(text);
  const auto has = [&](const char* name) { return std::ranges::count(names, name) > 0; };
  return has("stop_id") && (has("stop_lat") || (has("trip_id") && has("stop_sequence"))) &&
         !find_end_names(names);
}

// "# v" and then a line for each neighbour, of which one comes up as such a v too.
bool is_lgl(std::string_view text) {
  if (!text.starts_with("# ")) return false;
  std::set<std::string> heads;
  std::set<std::string> neighbours;
  for (const std::string& line : split(text.substr(0, text.rfind('\n')), "\r\n")) {
    const std::vector<std::string> words = split(line);
    if (words.empty()) continue;
    if (words.size() > 2) return false;
    if (words[0] == "#" && !neighbours.empty()) heads.insert(words.back());
    if (words[0] != "#") neighbours.insert(words[0]);
  }
  // Numbered sections of a list of edges would look the same.
  return std::ranges::any_of(heads, [&](const std::string& head) {
    return !is_number(head) && neighbours.contains(head);
  });
}

}  // namespace

void refuse_binary_formats(std::string_view start) {
  static constexpr Named kMarks[] = {
      {"ARROW1\0"sv, "Arrow"},
      {"\x93NUMPY", "a NumPy array"},
      {"\x89HDF", "HDF5"},
      {"MATLAB 5.0 MAT", "a MATLAB file"},
      {"MATLAB 7.3 MAT", "a MATLAB file"},
      {"SQLite format 3\0"sv, "an SQLite database"},
      {"\xE2\x9B\xBE gt", "graph-tool's binary format"},
      {"\x80\x04\x95", "a Python pickle"},
      {"\x80\x05\x95", "a Python pickle"},
      {"RDX3\n", "R data"},
      {"X\n\0\0\0"sv, "R data"},
      {"%PDF-", "a PDF"},
      {"\x89PNG", "a picture"},
      {"7z\xBC\xAF", "a 7-Zip archive"},
      {"Rar!\x1A", "a RAR archive"},
  };
  for (const auto& [mark, format] : kMarks) {
    if (start.starts_with(mark)) refuse({format});
  }
  if (start.starts_with("PAR1\x15")) refuse(kParquet);
  if (start.starts_with("\0\0\0"sv) && start.find("\x0A\x09OSMHeader") == 4) refuse(kOpenStreetMap);
  if (start.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(
        "the file is an xls workbook or an encrypted one, which is not supported; "
        "save the sheet as xlsx or CSV");
  }
}

void refuse_text_formats(std::string_view start, std::string_view name) {
  static constexpr Named kOpenings[] = {
      {"version https://git-lfs", "a Git LFS pointer and not the data"},
      {"nodedef>", "GDF"},
      {"leda.graph", "LEDA"},
      {"(tlp ", "Tulip"},
      {"dl n=", "UCINET DL"},
      {"dl n =", "UCINET DL"},
      {"dl\n", "UCINET DL"},
      {"dl\r", "UCINET DL"},
      {"*node data", "VNA"},
      {">>graph6<<", "graph6"},
      {">>sparse6<<", "sparse6"},
      {"33d32945 stp", "SteinLib"},
  };
  static constexpr Named kExtensions[] = {{"tgf", "Trivial Graph Format"},
                                          {"lgl", "LGL"},
                                          {"g6", "graph6"},
                                          {"s6", "sparse6"},
                                          {"tsp", "TSPLIB"}};
  const std::string_view text = trim(start, kWhiteSpace);
  const std::string opening = lowercase(text.substr(0, 32));
  for (const auto& [mark, format] : kOpenings) {
    if (opening.starts_with(mark)) refuse({format});
  }
  for (const auto& [extension, format] : kExtensions) {
    if (extension_of(name) == extension) refuse({format});
  }
  if (is_dot(text)) refuse(kDot);
  if (text.starts_with("\x1E{") && text.find("\"Feature\"") != text.npos) refuse(kGeoJson);
  if (is_rdf(text)) refuse({"RDF"});
  if (is_timetable(text)) refuse(kGtfs);
  if (extension_of(name) == "tntp" && first_words(text) == split("node x y")) refuse(kTntpNodes);
  if (is_lgl(text)) refuse({"LGL"});
  const std::string root = xml_root(text);
  if (root == "html") refuse({"a web page"});
  if (root == "osm") refuse(kOpenStreetMap);
  if (text.starts_with("<?xml") || is_one_of(root, {"graph", "gxl"}))
    refuse({("XML with the root " + excerpt(root)).c_str()});
}

}  // namespace apsp2::client
