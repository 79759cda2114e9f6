// DIMACS: a line "p PROBLEM VERTICES EDGES", then "a" for each arc or "e" for each edge. PACE's
// files have the same first line above bare pairs.
#include "client/input/bytes/input_error.h"
#include "client/input/formats/parsers.h"
#include "client/input/values/ids.h"
#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

using Words = std::vector<std::string>;

struct Problem {
  std::uint64_t line;
  std::int64_t vertices;
  std::uint64_t edges;
  Words attributes;  // the values after an edge's ends
};

Problem read_problem(std::uint64_t line, Words words) {
  const std::string kind = words.size() > 1 ? words[1] : "";
  if (!is_one_of(kind, {"sp", "edge", "edges", "col", "clq", "max", "min", "asn", "mat", "tw", "td",
                        "ds", "cep", "tww", "vc", "ocr"}))
    throw InputError(line, "the DIMACS problem " + excerpt(kind) + " is not supported");
  // PACE's problem of crossings counts the vertices of each side, and numbers them through.
  if (kind == "ocr" && words.size() >= 5) {
    constexpr std::int64_t kMost = std::int64_t{1} << 60;
    const std::int64_t left = as_count(words[2]).value_or(kMost);
    const std::int64_t right = as_count(words[3]).value_or(kMost);
    if (left < kMost && right < kMost) words = {"p", kind, std::to_string(left + right), words[4]};
  }
  if (words.size() != 4 || !as_count(words[2]) || !as_count(words[3]))
    throw InputError(line, "expected the numbers of vertices and edges");
  return {line, *as_count(words[2]), static_cast<std::uint64_t>(*as_count(words[3])),
          kind == "max"   ? Words{"capacity"}
          : kind == "min" ? Words{"low", "capacity", "cost"}
                          : Words{"cost"}};
}

void read_edge(std::uint64_t line, Words words, const Problem& problem, Collector& graph) {
  const Direction direction = words[0] == "a" ? Direction::kDirected : Direction::kUndirected;
  if (words[0] == "a" || words[0] == "e") words.erase(words.begin());
  const size_t full = 2 + problem.attributes.size();
  if (words.size() != full && (words.size() != 2 || direction == Direction::kDirected))
    throw InputError(line, "expected two vertices and " + listed(problem.attributes));
  for (size_t i = 0; i < 2; ++i) {
    const auto number = as_count(words[i]);
    if (number && *number <= problem.vertices) continue;
    throw InputError(
        line, excerpt(words[i]) + " is not a vertex from 1 to " + std::to_string(problem.vertices));
  }
  for (size_t i = 2; i < words.size(); ++i) {
    if (!is_number(words[i])) throw InputError(line, excerpt(words[i]) + " is not a number");
    graph.add_attribute(problem.attributes[i - 2], words[i]);
  }
  graph.add_edge(line, words[0], words[1], direction);
}

}  // namespace

void parse_dimacs(LineReader& lines, Collector& graph) {
  std::optional<Problem> problem;
  std::uint64_t edges = 0;
  bool has_arcs = false;
  for (Line line; lines.next(line);) {
    const Words words = split(line.text);
    // "n" and "v" describe vertices, and "d" and "x" how the graph was made.
    if (words.empty() || is_one_of(words[0].substr(0, 1), {"c", "#", "%"}) ||
        is_one_of(words[0], {"n", "v", "d", "x"}))
      continue;
    if (words[0] == "p") {
      if (problem) throw InputError(line.number, "the file has several graphs; keep one");
      problem = read_problem(line.number, words);
      graph.declare_vertices(problem->vertices);
      continue;
    }
    if (!problem) throw InputError(line.number, "expected a line such as \"p sp 4 5\" first");
    read_edge(line.number, words, *problem, graph);
    has_arcs |= words[0] == "a";
    ++edges;
  }
  if (!problem || edges == problem->edges) return;
  const std::string mismatch = "the file declares " + counted(problem->edges, "edge", "edges") +
                               " but has " + grouped(edges);
  // The colouring benchmarks disagree on whether an edge counts once or twice.
  if (has_arcs || (2 * edges != problem->edges && edges != 2 * problem->edges))
    throw InputError(problem->line, mismatch);
  graph.warn(mismatch);
}

}  // namespace apsp2::client
