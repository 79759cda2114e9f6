#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "client/input/formats/collector.h"
#include "client/input/formats/json_item.h"

namespace apsp2::client {

// The vertices of a JSON graph. An edge gives its ends by their ids or, as in D3, by their places
// in the list. Only the whole file tells which, so the vertices wait in a spool.
class JsonVertices {
 public:
  // `key` is the item's own, if the list is an object.
  void add(const JsonItem& item, const std::string& key);
  void see_end(const JsonItem::Field& end);
  void give_to(Collector& graph);

 private:
  bool has_number_that_is_no_id() const;

  Spool spool_;
  size_t count_ = 0;
  bool has_ids_ = false;
  bool ends_could_be_places_ = true;
  std::vector<bool> is_end_;  // by number
  std::vector<bool> is_id_;
};

}  // namespace apsp2::client
