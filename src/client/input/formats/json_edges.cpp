#include "client/input/formats/json_edges.h"

#include <algorithm>
#include <utility>

#include "client/input/bytes/input_error.h"
#include "client/input/table/direction_column.h"
#include "client/input/table/end_names.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

// After a simulation, D3 has each end as the whole vertex.
const JsonItem::Field* find_end(const JsonItem& item, const std::string& key) {
  if (const auto* end = item.find(key)) return end;
  if (const auto* end = item.find(key + ".id")) return end;
  return item.find(key + ".index");
}

bool is_single_value(const JsonItem::Field& field) {
  return !field.text.empty() && !field.is_array && field.key.find('.') == std::string::npos;
}

[[noreturn]] void refuse_other_shape() {
  throw InputError(
      "the JSON has no object for each edge, as NetworkX's node_link_data and pandas' "
      "to_json(orient='records') write them");
}

}  // namespace

JsonEdges::JsonEdges(Collector& graph, JsonVertices& vertices)
    : graph_(graph),
      vertices_(vertices),
      ends_(graph.options().columns),
      detects_ways_(graph.options().direction_column.empty() &&
                    graph.options().reverse_cost_column.empty()) {
  if (!ends_.empty() && (ends_.size() != 2 || ends_[0] == ends_[1]))
    throw InputError("--columns takes two keys, as in --columns rider,driver");
}

bool JsonEdges::has_ends(const JsonItem& item) const {
  if (!ends_.empty()) return find_end(item, ends_[0]) && find_end(item, ends_[1]);
  return find_end(item, "source") && find_end(item, "target");
}

void JsonEdges::choose_ends(const JsonItem& item) {
  const std::vector<std::string> keys = item.keys();
  if (has_ends(item)) {
    ends_ = {"source", "target"};
  } else if (const std::optional<Ends> found = find_end_names(keys)) {
    ends_ = {keys[(*found)[0]], keys[(*found)[1]]};
    graph_.describe("source " + excerpt(ends_[0]) + " and target " + excerpt(ends_[1]));
  } else if (std::ranges::count_if(item.fields(), is_single_value) >= 2) {
    throw InputError(item.line(), "cannot tell which keys are the edge's ends: " + listed(keys) +
                                      "; if this object is an edge, name two with --columns");
  } else {
    refuse_other_shape();
  }
}

void JsonEdges::add_lone(const JsonItem& item) {
  if (ends_.empty()) choose_ends(item);
  // Then these are whole columns, and no edge.
  if (const auto* source = find_end(item, ends_[0]); source != nullptr && source->is_array)
    refuse_other_shape();
  add(item, Direction::kUnstated);
}

void JsonEdges::add(const JsonItem& item, Direction direction) {
  if (ends_.empty()) choose_ends(item);
  if (!std::exchange(has_any_, true) && detects_ways_ && is_from_osmnx(item.keys())) {
    detects_ways_ = false;
    fixed_way_ = Way::kForward;
  }
  std::string source = read_end(item, ends_[0]);
  std::string target = read_end(item, ends_[1]);
  for (const JsonItem::Field& field : item.fields()) {
    if (field.key != ends_[0] && field.key != ends_[1]) graph_.add_attribute(field.key, field.text);
  }
  const std::optional<Way> way = detects_ways_ ? way_of(item, direction) : fixed_way_;
  if (way == Way::kBackward) std::swap(source, target);
  graph_.add_edge(item.line(), std::move(source), std::move(target),
                  !way                ? Direction::kUnstated
                  : way == Way::kBoth ? Direction::kUndirected
                                      : Direction::kDirected);
}

std::string JsonEdges::read_end(const JsonItem& item, const std::string& key) {
  const JsonItem::Field* end = find_end(item, key);
  if (end == nullptr)
    throw InputError(item.line(),
                     "the edge has no " + excerpt(key) + "; it has " + listed(item.keys()));
  if (end->text == "NaN" && !graph_.options().text_ids)
    throw InputError(item.line(),
                     "the edge's end is NaN, a missing value; correct it, or pass --text-ids to "
                     "keep every id as written");
  vertices_.see_end(*end);
  return end->text;
}

// In a graph that states its direction, as OSMnx's do, "oneway" only describes the street.
std::optional<Way> JsonEdges::way_of(const JsonItem& item, Direction direction) {
  for (const JsonItem::Field& field : item.fields()) {
    const bool gives_way =
        direction == Direction::kUnstated ? names_a_way(field.key) : field.key == "directed";
    if (gives_way && !field.text.empty()) return unclear_ways_.read(item.line(), field.text);
  }
  return std::nullopt;
}

void JsonEdges::finish() {
  if (!has_any_) refuse_other_shape();
  if (const std::string warning = unclear_ways_.warning(); !warning.empty()) graph_.warn(warning);
}

}  // namespace apsp2::client
