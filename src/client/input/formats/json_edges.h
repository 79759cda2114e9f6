#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "client/input/formats/collector.h"
#include "client/input/formats/json_item.h"
#include "client/input/formats/json_vertices.h"
#include "client/input/values/ways.h"

namespace apsp2::client {

// Makes edges of JSON objects. Unless the user names the keys of the ends, the first object does.
class JsonEdges {
 public:
  JsonEdges(Collector& graph, JsonVertices& vertices);

  bool has_ends(const JsonItem& item) const;
  bool has_any() const { return has_any_; }

  // `direction` is what the graph has said of itself so far.
  void add(const JsonItem& item, Direction direction);
  // For an object that is in no list, as in JSON Lines.
  void add_lone(const JsonItem& item);
  void finish();

 private:
  void choose_ends(const JsonItem& item);
  std::string read_end(const JsonItem& item, const std::string& key);
  std::optional<Way> way_of(const JsonItem& item, Direction direction);

  Collector& graph_;
  JsonVertices& vertices_;
  std::vector<std::string> ends_;  // their keys
  bool has_any_ = false;
  bool detects_ways_;
  std::optional<Way> fixed_way_;  // of every edge otherwise
  UnclearWays unclear_ways_;
};

}  // namespace apsp2::client
