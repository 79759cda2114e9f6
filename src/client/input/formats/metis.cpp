// METIS: a line "VERTICES EDGES [FORMAT [WEIGHTS]]", and then a line for each vertex that lists its
// neighbours, so each edge stands twice. The format's three digits say whether a vertex has a size,
// whether it has weights, and whether a weight follows each neighbour.
#include <set>

#include "client/input/bytes/input_error.h"
#include "client/input/formats/parsers.h"
#include "client/input/formats/symmetry.h"
#include "client/input/values/ids.h"
#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

using Words = std::vector<std::string>;

class Metis {
 public:
  struct Arc {
    std::int64_t from;
    std::int64_t to;
    std::string weight;
  };

  // Returns the arcs of the line, if it has any.
  std::vector<Arc> read(const Line& line) {
    const Words words = split(line.text);
    if (words.empty() ? !has_header() || vertex_ == vertices_ : words[0][0] == '%') return {};
    if (has_header()) return read_vertex(line.number, words);
    read_header(line.number, words);
    return {};
  }

  // Empty lines at the end, for vertices without an edge, are often lost.
  void finish() const {
    if (!has_header()) return;
    if (arcs_ != 2 * edges_) {
      throw InputError(header_line_, "the file declares " + counted(edges_, "edge", "edges") +
                                         ", each to be listed at both ends, but lists " +
                                         counted(arcs_, "neighbour", "neighbours"));
    }
    if (!symmetry_.holds())
      throw InputError("METIS lists each edge alike at both its ends, and this file does not");
  }

  bool has_header() const { return header_line_ != 0; }
  std::int64_t vertices() const { return vertices_; }
  std::int64_t vertices_read() const { return vertex_; }

 private:
  void read_header(std::uint64_t line, const Words& words) {
    std::string format = words.size() > 2 ? words[2] : "";
    const auto weights = as_count(words.size() > 3 ? words[3] : "1");
    if (words.size() < 2 || words.size() > 4 || !as_count(words[0]) || !as_count(words[1]) ||
        format.size() > 3 || format.find_first_not_of("01") != std::string::npos || !weights)
      throw InputError(line, "expected the numbers of vertices and edges, and METIS's format");
    format.insert(0, 3 - format.size(), '0');
    header_line_ = line;
    vertices_ = as_count(words[0]).value_or(0);
    edges_ = as_count(words[1]).value_or(0);
    first_neighbour_ = format[1] == '1' ? std::max<std::int64_t>(*weights, 1) : 0;
    first_neighbour_ += format[0] == '1' ? 1 : 0;
    step_ = format[2] == '1' ? 2 : 1;
  }

  std::vector<Arc> read_vertex(std::uint64_t line, const Words& words) {
    if (vertex_++ == vertices_)
      throw InputError(line, "the file declares only " + counted(vertices_, "vertex", "vertices"));
    if (words.size() < first_neighbour_ || (words.size() - first_neighbour_) % step_ != 0)
      throw InputError(line, "a weight that the first line promises is missing");
    std::vector<Arc> arcs;
    for (size_t i = first_neighbour_; i < words.size(); i += step_) {
      const std::int64_t to = as_count(words[i]).value_or(0);
      if (to < 1 || to > vertices_ || to == vertex_) {
        throw InputError(line, excerpt(words[i]) + " is not another vertex from 1 to " +
                                   std::to_string(vertices_));
      }
      arcs.push_back({vertex_, to, step_ == 2 ? words[i + 1] : ""});
      const std::optional<double> weight = step_ == 2 ? parse_decimal(words[i + 1]) : 1.0;
      if (!weight) throw InputError(line, excerpt(words[i + 1]) + " is not a number");
      symmetry_.see(vertex_, to, *weight);
    }
    arcs_ += arcs.size();
    return arcs;
  }

  std::uint64_t header_line_ = 0;
  std::int64_t vertices_ = 0;
  std::uint64_t edges_ = 0;
  size_t first_neighbour_ = 0;
  size_t step_ = 1;
  std::int64_t vertex_ = 0;
  std::uint64_t arcs_ = 0;
  Symmetry symmetry_;
};

}  // namespace

void parse_metis(LineReader& lines, Collector& graph) {
  Metis metis;
  for (Line line; lines.next(line);) {
    for (const auto& [from, to, weight] : metis.read(line)) {
      if (from > to) continue;
      if (!weight.empty()) graph.add_attribute("weight", weight);
      graph.add_edge(line.number, std::to_string(from), std::to_string(to), Direction::kUndirected);
    }
  }
  metis.finish();
  graph.declare_vertices(metis.vertices());
}

// A table of edges under its counts starts the same way, but its rows do not list each other.
bool starts_as_metis(std::string_view start, bool is_whole_file, bool is_named_so) {
  if (!is_whole_file) start = start.substr(0, start.rfind('\n') + 1);
  LineReader lines(ByteStream([&start] { return std::string(std::exchange(start, {})); }));
  Metis metis;
  std::set<std::pair<std::int64_t, std::int64_t>> arcs;
  std::set<size_t> degrees;
  try {
    for (Line line; lines.next(line);) {
      const std::vector<Metis::Arc> listed = metis.read(line);
      for (const Metis::Arc& arc : listed) {
        if (arc.to < arc.from && !arcs.contains({arc.to, arc.from})) return false;
        arcs.emplace(arc.from, arc.to);
      }
      if (!listed.empty()) degrees.insert(listed.size());
    }
    // No table has such rows, so its faults are best told as those of METIS.
    if (is_named_so && degrees.size() > 1) return true;
    if (is_whole_file) metis.finish();
  } catch (const InputError&) {
    return false;
  }
  bool has_twins = false;
  for (const auto& [from, to] : arcs) {
    if (to > metis.vertices_read()) continue;
    if (!arcs.contains({to, from})) return false;
    has_twins = true;
  }
  return has_twins;
}

}  // namespace apsp2::client
