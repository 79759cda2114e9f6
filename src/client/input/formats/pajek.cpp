// Pajek: sections that start with an asterisk. Vertices are numbered from 1 and may have labels;
// arcs are directed and edges are not. A project file adds partitions and vectors, which are
// skipped.
#include <map>
#include <set>

#include "client/input/bytes/input_error.h"
#include "client/input/formats/entities.h"
#include "client/input/formats/parsers.h"
#include "client/input/values/costs.h"
#include "client/input/values/ids.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

using Words = std::vector<std::string>;

constexpr size_t kMaxRelations = 1000;
constexpr size_t kLongestName = 1000;

class Pajek {
 public:
  explicit Pajek(Collector& graph) : graph_(graph) {}

  void read(const Line& line) {
    const std::string_view text = trim(line.text);
    if (text.empty() || text[0] == '%' || text[0] == '#') return;
    line_ = line.number;
    if (text[0] == '*') return open_section(text);
    switch (section_) {
      case Section::kNone:
        throw InputError(line_, "expected a section, such as *Vertices");
      case Section::kVertices:
        return read_vertex(text);
      case Section::kPairs:
        return read_pair(split(text));
      case Section::kLists:
        return read_list(split(text));
      case Section::kMatrix:
        return read_cells(split(text));
      case Section::kOther:
        return;
    }
  }

  void finish() const {
    close_section();
    if (relations_.size() < 2) return;
    graph_.warn("the relations " + listed({relations_.begin(), relations_.end()}) +
                " were merged into one graph; with --keep relation, each row names its own");
  }

 private:
  enum class Section { kNone, kVertices, kPairs, kLists, kMatrix, kOther };

  void close_section() const {
    if (section_ == Section::kMatrix && (row_ != matrix_rows() || column_ != 0))
      throw InputError(line_, "the matrix ends before its last row");
  }

  void open_section(std::string_view text) {
    close_section();
    const Words words = split(lowercase(text));
    const std::string name = words[0].substr(0, words[0].find(':'));
    if (name == "*network") {
      section_ = Section::kNone;
    } else if (is_one_of(name, {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy",
                                "*description"})) {
      section_ = Section::kOther;
    } else if (name == "*vertices") {
      // A partition has such a line of its own.
      if (section_ != Section::kOther || vertices_ < 0) declare_vertices(words);
    } else if (is_one_of(name, {"*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix"})) {
      if (vertices_ < 0) throw InputError(line_, "expected *Vertices first");
      section_ = name == "*matrix"        ? Section::kMatrix
                 : name.ends_with("list") ? Section::kLists
                                          : Section::kPairs;
      const bool undirected = name.starts_with("*edges") || (name == "*matrix" && first_mode_ > 0);
      direction_ = undirected ? Direction::kUndirected : Direction::kDirected;
      row_ = column_ = 0;
      declare_relation(text);
    } else {
      throw InputError(line_, "Pajek's section " + excerpt(name) + " is not supported");
    }
  }

  void declare_vertices(const Words& words) {
    if (vertices_ >= 0) throw InputError(line_, "the file has several networks; keep one");
    const auto count = words.size() > 1 ? as_count(words[1]) : std::nullopt;
    if (!count) throw InputError(line_, "expected the number of vertices");
    vertices_ = *count;
    if (words.size() > 2) first_mode_ = std::min(as_count(words[2]).value_or(0), vertices_);
    graph_.declare_vertices(vertices_);
    section_ = Section::kVertices;
  }

  // As in *Arcs :2 "ferry". A relation without a name goes by its number.
  void declare_relation(std::string_view text) {
    const size_t colon = text.substr(0, text.find('"')).find(':');
    section_relation_.clear();
    if (colon == std::string_view::npos) return;
    const std::string_view rest = trim(text.substr(colon + 1));
    section_relation_ = rest.substr(0, rest.find_first_of(" \t\""));
    const std::string_view name = trim(rest.substr(section_relation_.size()), " \t\"");
    if (!name.empty() && relation_names_.size() < kMaxRelations)
      relation_names_[section_relation_.substr(0, kLongestName)] = name.substr(0, kLongestName);
  }

  void add_edge(std::string source, std::string target, const std::string& number) {
    const auto named = relation_names_.find(number);
    const std::string& relation = named != relation_names_.end() ? named->second : number;
    if (!relation.empty()) graph_.add_attribute("relation", relation);
    if (!relation.empty() && relations_.size() < kMaxRelations)
      relations_.insert(relation.substr(0, kLongestName));
    graph_.add_edge(line_, std::move(source), std::move(target), direction_);
  }

  // Some writers pad the numbers, and some count from 0.
  std::string vertex(const std::string& word) const {
    const auto number = as_count(as_plain_integer(word).value_or(""));
    if (number && *number <= vertices_) return std::to_string(*number);
    throw InputError(line_,
                     excerpt(word) + " is not a vertex from 1 to " + std::to_string(vertices_));
  }

  void read_vertex(std::string_view text) {
    const std::string number(text.substr(0, text.find_first_of(kBlanks)));
    const std::string_view rest = trim(text.substr(number.size()));
    std::string_view label = rest.substr(0, rest.find_first_of(kBlanks));
    if (rest.starts_with('"') || (rest.starts_with('\'') && rest.find('\'', 1) != rest.npos)) {
      // The closing quote is the one that ends a word.
      size_t end = 0;
      do {
        end = rest.find(rest[0], end + 1);
        if (end == std::string_view::npos) throw InputError(line_, "a quote is never closed");
      } while (end + 1 < rest.size() && kBlanks.find(rest[end + 1]) == std::string_view::npos);
      label = rest.substr(1, end - 1);
    }
    graph_.add_vertex(line_, vertex(number), expand_entities(label));
  }

  void read_pair(Words words) {
    std::string relation = section_relation_;
    if (words[0].ends_with(':')) {
      relation = words[0].substr(0, words[0].size() - 1);
      words.erase(words.begin());
    }
    if (words.size() < 2) throw InputError(line_, "an edge needs two ends");
    // Drawing options, such as "c Blue", may follow the ends in place of a weight.
    if (words.size() > 2 &&
        (parse_cost(words[2]) || is_missing_value(words[2]) || !is_letter(words[2][0])) &&
        words[2][0] != '[')
      graph_.add_attribute("weight", words[2]);
    add_edge(vertex(words[0]), vertex(words[1]), relation);
  }

  void read_list(const Words& words) {
    for (size_t i = 1; i < words.size(); ++i)
      add_edge(vertex(words[0]), vertex(words[i]), section_relation_);
  }

  // Of a two-mode network, the rows are the first mode and the columns the second.
  std::int64_t matrix_rows() const { return first_mode_ > 0 ? first_mode_ : vertices_; }

  void read_cells(const Words& cells) {
    for (const std::string& cell : cells) {
      const std::optional<double> value = parse_cost(cell);
      if (!value) throw InputError(line_, excerpt(cell) + " is not a number");
      if (row_ == matrix_rows() || first_mode_ == vertices_)
        throw InputError(line_, "the matrix has more cells than its vertices give");
      if (*value != 0) {
        if (*value != 1) graph_.add_attribute("weight", cell);
        add_edge(std::to_string(row_ + 1), std::to_string(first_mode_ + column_ + 1),
                 section_relation_);
      }
      if (++column_ < vertices_ - first_mode_) continue;
      column_ = 0;
      ++row_;
    }
  }

  Collector& graph_;
  std::uint64_t line_ = 0;
  Section section_ = Section::kNone;
  Direction direction_ = Direction::kUndirected;
  std::int64_t vertices_ = -1;
  std::int64_t first_mode_ = 0;
  std::int64_t row_ = 0;
  std::int64_t column_ = 0;
  std::string section_relation_;
  std::map<std::string, std::string> relation_names_;  // by number
  std::set<std::string> relations_;                    // that have an edge
};

}  // namespace

void parse_pajek(LineReader& lines, Collector& graph) {
  graph.imply_unit_costs("weight");
  Pajek pajek(graph);
  for (Line line; lines.next(line);) pajek.read(line);
  pajek.finish();
}

}  // namespace apsp2::client
