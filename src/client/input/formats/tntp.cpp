// TNTP, the format of the Transportation Networks collection: lines such as "<NUMBER OF LINKS> 76",
// and then a row for each arc. A tilde starts a comment, and the last above the arcs names their
// columns.
#include "client/input/bytes/input_error.h"
#include "client/input/formats/parsers.h"
#include "client/input/values/ids.h"
#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

using Words = std::vector<std::string>;

// "Free Flow Time (min)" is free_flow_time.
std::string plain_name(std::string_view name) {
  std::string plain;
  for (const std::string& word : split(lowercase(name.substr(0, name.find('(')))))
    plain.append(plain.empty() ? "" : "_").append(word);
  return plain;
}

// The names are for people to read, and often do not line up. Then the usual order counts.
Words column_names(std::string_view comment, size_t width) {
  for (const std::string_view separators : {std::string_view("\t"), kBlanks}) {
    Words names = split(trim(comment, "~; \t"), separators);
    std::ranges::transform(names, names.begin(), plain_name);
    std::erase(names, "");
    if (names.size() == width && !is_number(names[0])) return names;
  }
  Words names =
      split("init_node term_node capacity length free_flow_time b power speed toll link_type");
  names.resize(width);
  return names;
}

class Tntp {
 public:
  explicit Tntp(Collector& graph) : graph_(graph) {}

  void read(const Line& line) {
    const std::string_view text = trim(line.text);
    if (text.starts_with('<')) return read_metadata(text);
    if (text.starts_with('~')) {
      comment_ = text;
    } else if (const Words values = split(text, " \t;"); !values.empty()) {
      read_arc(line.number, values);
    }
  }

  void finish() {
    if (vertices_) graph_.declare_vertices(*vertices_);
    if (declared_arcs_ && *declared_arcs_ != arcs_) {
      const std::string mismatch = "the file declares " +
                                   counted(*declared_arcs_, "link", "links") + " but has " +
                                   grouped(arcs_);
      if (arcs_ < *declared_arcs_) throw InputError(mismatch);
      graph_.warn(mismatch);
    }
    if (first_through_ > 1) {
      graph_.warn("the vertices below " + std::to_string(first_through_) +
                  " are zones that no route should pass through, but here routes may");
    }
  }

 private:
  void read_metadata(std::string_view text) {
    const std::string key = lowercase(text.substr(0, text.find('>') + 1));
    const std::optional<std::int64_t> count = as_count(trim(text.substr(key.size())));
    if (key == "<number of nodes>") vertices_ = count;
    if (key == "<number of links>") declared_arcs_ = count;
    if (key == "<first thru node>") first_through_ = count.value_or(1);
  }

  void read_arc(std::uint64_t line, const Words& values) {
    if (lowercase(values[0]) == "origin")
      throw InputError(
          line, "this is TNTP's table of trips; the network is in the file that ends in _net.tntp");
    if (values.size() < 2 || !as_count(values[0]) || !as_count(values[1]))
      throw InputError(line, "expected the numbers of two nodes");
    if (arcs_++ == 0) names_ = column_names(comment_, values.size());
    if (values.size() != names_.size()) {
      throw InputError(line, "expected " + std::to_string(names_.size()) + " values but found " +
                                 std::to_string(values.size()));
    }
    for (size_t i = 2; i < values.size(); ++i) {
      if (!names_[i].empty()) graph_.add_attribute(names_[i], values[i]);
    }
    graph_.add_edge(line, values[0], values[1], Direction::kDirected);
  }

  Collector& graph_;
  std::optional<std::int64_t> vertices_;
  std::optional<std::int64_t> declared_arcs_;
  std::int64_t first_through_ = 1;
  std::int64_t arcs_ = 0;
  std::string comment_;
  Words names_;
};

}  // namespace

void parse_tntp(LineReader& lines, Collector& graph) {
  Tntp tntp(graph);
  for (Line line; lines.next(line);) tntp.read(line);
  tntp.finish();
}

bool starts_as_tntp(std::string_view start) {
  for (const std::string& line : split(start.substr(0, 4096), "\r\n")) {
    const std::string text = lowercase(trim(line));
    if (text.starts_with("<number of ")) return true;
    if (!text.empty() && text[0] != '~' && text[0] != '<') break;
  }
  return false;
}

}  // namespace apsp2::client
