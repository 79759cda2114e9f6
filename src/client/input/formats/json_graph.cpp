// A graph in JSON: lists of nodes and edges (NetworkX, D3), Cytoscape's elements, or an object for
// each edge, in an array or one to a line.
#include "client/input/bytes/input_error.h"
#include "client/input/bytes/refusal.h"
#include "client/input/formats/json_edges.h"
#include "client/input/formats/json_vertices.h"
#include "client/input/formats/parsers.h"
#include "client/input/values/ways.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

// What an open object or array is to the graph.
enum class Role { kTop, kWrapper, kVertices, kEdges, kElements, kData, kItem, kOther };

class JsonGraph : public JsonVisitor {
 public:
  explicit JsonGraph(Collector& graph) : graph_(graph), edges_(graph, vertices_) {}

  void visit(const JsonValue& value) override {
    const Role role = open_.empty() ? start_top(value) : role_within(open_.back(), value);
    if (value.has_members() && role != Role::kItem) open_.push_back(role);
  }

  void close() override {
    if (open_.back() == Role::kItem) {
      if (item_.close_member()) return;
      open_.pop_back();
      item_.end();
      return take_item(open_.back());
    }
    const Role role = open_.back();
    open_.pop_back();
    if (!open_.empty() && !holds_lists_) top_.close_member();
    if (role == Role::kTop && !holds_lists_) take_top_as_edge();
  }

  void finish() {
    edges_.finish();
    if (direction_ != Direction::kUnstated) graph_.direct_unstated_edges(direction_);
    vertices_.give_to(graph_);
  }

 private:
  Role start_top(const JsonValue& value) {
    if (!value.has_members()) throw InputError(value.line, "expected a JSON object or array");
    if (holds_lists_ && !is_array_)
      throw InputError(value.line, "the file has several graphs; keep one");
    is_array_ = holds_lists_ = value.kind == JsonKind::kArray;
    top_.start(value.line);
    direction_ = Direction::kUnstated;
    return is_array_ ? Role::kElements : Role::kTop;
  }

  Role role_within(Role parent, const JsonValue& value) {
    if (parent == Role::kItem) {
      item_.add(value);
      return Role::kItem;
    }
    if (parent == Role::kVertices || parent == Role::kEdges || parent == Role::kElements ||
        parent == Role::kData)
      return start_item(parent, value);
    if (parent == Role::kTop) top_key_ = value.key;
    if (top_key_ == "features" && value.key == "geometry" && !holds_lists_) refuse(kGeoJson);
    const Role role = parent == Role::kOther ? Role::kOther : role_by_key(value);
    holds_lists_ |= role != Role::kOther && role != Role::kWrapper;
    // Until a list comes, the object at the top may be one edge of many.
    if (!holds_lists_) top_.add(value);
    return role;
  }

  Role role_by_key(const JsonValue& value) {
    const std::string key = lowercase(value.key);
    if (key == "directed" && !value.has_members() && direction_ == Direction::kUnstated &&
        !value.text.empty())
      direction_ =
          parse_way(value.text) == Way::kForward ? Direction::kDirected : Direction::kUndirected;
    // Its heads and tails would be read the wrong way round.
    if (key == "_subgraph_cnt") refuse(kGraphvizJson);
    if (!value.has_members() || (!holds_lists_ && edges_.has_ends(top_))) return Role::kOther;
    if (key == "osm3s") refuse(kOpenStreetMap);
    if (key == "features" && is_geojson()) refuse(kGeoJson);
    if (is_one_of(key, {"nodes", "vertices"})) return Role::kVertices;
    if (value.kind == JsonKind::kObject)
      return is_one_of(key, {"graph", "elements", "data", "network"}) ? Role::kWrapper
                                                                      : Role::kOther;
    if (is_one_of(key, {"edges", "links", "relationships"})) {
      had_edges_before_list_ = edges_.has_any();
      return Role::kEdges;
    }
    if (key == "data" && !holds_lists_) return Role::kData;
    return key == "elements" ? Role::kElements : Role::kOther;
  }

  Role start_item(Role list, const JsonValue& value) {
    if (list == Role::kEdges && had_edges_before_list_)
      throw InputError(value.line, "the file has several lists of edges; keep one");
    item_.start(value.line);
    item_key_ = value.key;
    if (value.kind == JsonKind::kObject) {
      open_.push_back(Role::kItem);
      return Role::kItem;
    }
    // pandas has its rows in "data", but NetworkX the graph's own attributes, as pairs.
    if (list == Role::kData) return Role::kOther;
    if (list != Role::kVertices)
      throw InputError(value.line,
                       R"(expected an object for each edge, such as {"source": 1, "target": 2})");
    const std::string key = "id";
    if (!value.has_members()) item_.add({value.line, key, value.kind, value.text});
    vertices_.add(item_, item_key_);
    return Role::kOther;
  }

  void take_item(Role list) {
    if (list == Role::kVertices || (list == Role::kElements && is_cytoscapes_vertex())) {
      vertices_.add(item_, item_key_);
    } else {
      edges_.add(item_, direction_);
    }
  }

  bool is_cytoscapes_vertex() const {
    const std::string group = item_.text_of({"group"});
    if (is_one_of(group, {"nodes", "edges"})) return group == "nodes";
    return item_.has_data() && item_.find("id") != nullptr && !edges_.has_ends(item_) &&
           item_.text_of({"source", "target"}).empty();
  }

  bool is_geojson() const {
    const std::string type = top_.text_of({"type"});
    return type == "FeatureCollection" ||
           (type == "Feature" && top_.find("geometry.type") != nullptr) ||
           (!type.empty() && top_.find("coordinates") != nullptr && !edges_.has_ends(top_));
  }

  void take_top_as_edge() {
    top_.end();
    if (is_geojson()) refuse(kGeoJson);
    // Its "directed" is that of the one edge.
    direction_ = Direction::kUnstated;
    edges_.add_lone(top_);
  }

  Collector& graph_;
  std::vector<Role> open_;
  JsonItem top_;
  std::string top_key_;  // of the member that is being read
  JsonItem item_;
  std::string item_key_;
  JsonVertices vertices_;
  JsonEdges edges_;
  Direction direction_ = Direction::kUnstated;
  bool is_array_ = false;
  bool holds_lists_ = false;
  bool had_edges_before_list_ = false;
};

}  // namespace

void parse_json(ByteStream text, Collector& graph) {
  JsonGraph visitor(graph);
  parse_json_values(std::move(text), graph.options().skip_lines, visitor);
  visitor.finish();
}

}  // namespace apsp2::client
