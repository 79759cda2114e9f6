#include "client/input/formats/json_vertices.h"

#include "client/input/values/ids.h"

namespace apsp2::client {
namespace {

// False for text that is no possible place. The labels' limit allows fewer vertices than this.
bool mark(std::vector<bool>& marks, std::string_view text) {
  constexpr size_t kMostPlaces = 1 << 23;
  const size_t number = as_count(text).value_or(kMostPlaces);
  if (number >= kMostPlaces) return false;
  if (number >= marks.size()) marks.resize(number + 1);
  marks[number] = true;
  return true;
}

std::string id_of(const JsonItem& item) {
  std::string id = item.text_of({"id", "key"});
  // For Cytoscape, NetworkX writes a tuple as the id "(0, 1)", but as the end [0, 1].
  const JsonItem::Field* value = item.find("value");
  const bool is_tuple = item.has_data() && id.starts_with('(') && value && value->is_array;
  return is_tuple ? value->text : id;
}

}  // namespace

void JsonVertices::add(const JsonItem& item, const std::string& key) {
  const std::string id = key.empty() ? id_of(item) : key;
  const std::string name = item.text_of({"name", "label"});
  ++count_;
  has_ids_ |= !id.empty();
  mark(is_id_, id);
  spool_.put(std::to_string(item.line()));
  spool_.put(id.empty() ? name : id);
  // Cytoscape's ids are serial numbers, where those of other writers are the names.
  spool_.put(item.has_data() && !id.empty() ? name : "");
}

void JsonVertices::see_end(const JsonItem::Field& end) {
  ends_could_be_places_ = ends_could_be_places_ && end.is_number && mark(is_end_, end.text);
}

bool JsonVertices::has_number_that_is_no_id() const {
  for (size_t end = 0; end < is_end_.size(); ++end) {
    if (is_end_[end] && (end >= is_id_.size() || !is_id_[end])) return true;
  }
  return false;
}

void JsonVertices::give_to(Collector& graph) {
  const bool lacks_ids = count_ > 0 && ends_could_be_places_ && has_number_that_is_no_id();
  const bool by_place = lacks_ids && is_end_.size() <= count_;
  if (lacks_ids && !by_place)
    graph.warn(
        "the vertices keep the numbers that the edges give them, since these are neither all ids "
        "of nodes nor places in their list, counted from 0");
  if (by_place && has_ids_)
    graph.warn(
        "the edges' ends were read as places in the list of nodes, since they are not its ids");
  std::string line;
  std::string id;
  std::string label;
  for (size_t place = 0; spool_.take(line) && spool_.take(id) && spool_.take(label); ++place)
    graph.add_vertex(std::stoull(line), by_place ? std::to_string(place) : id,
                     by_place ? id : label);
}

}  // namespace apsp2::client
