// A vertex and its neighbours on each line. Cytoscape's SIF has a relation between them, and
// NetworkX's adjacency list has none.
#include <set>

#include "client/input/bytes/input_error.h"
#include "client/input/formats/parsers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

using Words = std::vector<std::string>;

template <typename Predicate>
bool any_near_start(LineReader& lines, Predicate holds) {
  size_t bytes = 0;
  for (size_t i = 0; bytes < kMaxLineBytes && i < 500 && lines.peek(i) != nullptr; ++i) {
    const std::string_view text = lines.peek(i)->text;
    if (!text.starts_with('#') && holds(text)) return true;
    bytes += text.size();
  }
  return false;
}

bool has_near_start(LineReader& lines, std::string_view marks) {
  return any_near_start(lines, [&](std::string_view text) {
    return text.find_first_of(marks) != std::string_view::npos;
  });
}

// A tab may also stand between a vertex and neighbours that have spaces between them. But every
// vertex starts a line, so a name with a space shows there.
std::string_view list_separators(LineReader& lines) {
  if (!has_near_start(lines, kBlanks)) return has_near_start(lines, ",") ? "," : kBlanks;
  const auto starts_with_long_name = [](std::string_view text) {
    const std::vector<std::string> words = split(text.substr(0, text.find('\t')));
    return words.size() > 1 && !is_digit(words[0][0]);
  };
  return has_near_start(lines, "\t") && any_near_start(lines, starts_with_long_name) ? "\t"
                                                                                     : kBlanks;
}

void add_edges(std::uint64_t line, const Words& names, size_t first_neighbour, Collector& graph) {
  if (names.size() > 1 && (names[1] == "{}" || names[1].starts_with("{'")))
    throw InputError(line, "NetworkX's multiline adjacency list is not supported");
  if (names.size() > 1 && names.size() <= first_neighbour)
    throw InputError(line, "expected a vertex, a relation and at least one more vertex");
  for (size_t i = first_neighbour; i < names.size(); ++i) {
    if (first_neighbour > 1) graph.add_attribute("relation", names[1]);
    graph.add_edge(line, std::string(trim(names[0])), std::string(trim(names[i])),
                   Direction::kUnstated);
  }
}

// Any line of a SIF file can change what the others mean, so all are seen before one is split.
class SifLines {
 public:
  explicit SifLines(LineReader& lines) {
    for (Line line; lines.next(line);) {
      const std::string_view text = trim(line.text);
      if (text.empty()) continue;
      spool_.put(std::to_string(line.number));
      spool_.put(text);
      if (text[0] != '#') see(text);
    }
  }

  bool next(std::uint64_t& line, Words& names) {
    std::string text;
    if (!spool_.take(text)) return false;
    line = std::stoull(text);
    spool_.take(text);
    // As in Cytoscape, a tab means that names may hold spaces.
    names = split(text, has_tabs_ ? "\t" : kBlanks);
    return true;
  }

  bool is_relation(const std::string& word) const {
    return is_cytoscape_relation(word) || relations_.contains(word);
  }

 private:
  void see(std::string_view text) {
    constexpr size_t kMostRelations = 1000;
    constexpr size_t kTellingBytes = 1000;
    const bool has_tab = text.find('\t') != std::string_view::npos;
    has_tabs_ |= has_tab;
    const Words names = split(text.substr(0, kTellingBytes), has_tab ? "\t" : kBlanks);
    if (names.size() > 2 && relations_.size() < kMostRelations) relations_.insert(names[1]);
  }

  Spool spool_;
  bool has_tabs_ = false;
  std::set<std::string> relations_;
};

}  // namespace

bool is_cytoscape_relation(std::string_view word) {
  return is_one_of(word, {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"});
}

// Cytoscape knows no comments, but other writers put them in. So a line that starts with # is an
// edge if it has a known relation.
void parse_sif(LineReader& lines, Collector& graph) {
  const std::optional<std::string>& marks = graph.options().comment_marks;
  SifLines sif(lines);
  std::uint64_t lone = 0;
  bool has_doubted = false;
  std::uint64_t line = 0;
  for (Words names; sif.next(line, names);) {
    const std::string& first = names[0];
    if (marks && marks->find(first[0]) != std::string::npos) continue;
    if (first[0] == '#' && marks != "") {
      if (names.size() < 3 || first.size() == 1 || first[1] == ' ' || first[1] == '#') continue;
      if (!sif.is_relation(names[1])) {
        if (!marks && !std::exchange(has_doubted, true))
          graph.warn("line " + std::to_string(line) +
                     " was taken for a comment, not for an edge of " + excerpt(first));
        continue;
      }
    }
    if (names.size() == 1) ++lone;
    add_edges(line, names, 2, graph);
  }
  if (lone > 0)
    graph.warn("lines that name a vertex and no edge were left out: " + std::to_string(lone));
}

void parse_adjacency_list(LineReader& lines, Collector& graph) {
  const std::string_view separators = list_separators(lines);
  for (Line line; lines.next(line);) {
    const std::string_view text = trim(line.text);
    if (!text.starts_with('#')) add_edges(line.number, split(text, separators), 1, graph);
  }
}

}  // namespace apsp2::client
