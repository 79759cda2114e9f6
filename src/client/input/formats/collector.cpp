#include "client/input/formats/collector.h"

#include <algorithm>
#include <utility>

#include "client/input/bytes/input_error.h"
#include "client/input/bytes/limits.h"
#include "client/input/values/ids.h"
#include "client/input/values/ways.h"
#include "client/text/numbers.h"
#include "client/text/text.h"

namespace apsp2::client {
namespace {

constexpr size_t kBytesPerLabel = 112;  // the hash table's own
constexpr size_t kAttributesListed = 20;
constexpr size_t kAttributesWatched = 100;
constexpr size_t kLongestName = 1000;

bool is_named(std::string_view name, std::string_view wanted) {
  return !wanted.empty() && name.size() == wanted.size() && lowercase(name) == lowercase(wanted);
}

}  // namespace

Collector::Collector(std::string format, const ReadOptions& options)
    : format_(std::move(format)), options_(options), cost_name_(options.cost_column) {
  if (options.direction_column != kNoDirectionColumn) way_name_ = options.direction_column;
  contents_.kept = options.keep;
  kept_counts_.resize(options.keep.size());
  draft_.kept.resize(options.keep.size());
}

void Collector::add_vertex(std::uint64_t line, const std::string& id, const std::string& label) {
  ++vertices_;
  if (label.empty() || !options_.use_labels) return;
  label_bytes_ += id.size() + label.size() + kBytesPerLabel;
  if (label_bytes_ > kMaxNameBytes)
    throw InputError(line, "the labels take more than the limit of 512 MiB; pass --no-labels");
  if (!labels_.emplace(id, label).second)
    throw InputError(line, "the vertex " + excerpt(id) + " is declared twice");
}

void Collector::add_attribute(std::string_view name, std::string_view value) {
  if (attribute_names_.size() < kAttributesListed &&
      std::find(attribute_names_.begin(), attribute_names_.end(), name) == attribute_names_.end())
    attribute_names_.emplace_back(name.substr(0, kLongestName));
  value = trim(value, kWhiteSpace);
  if (is_named(name, options_.id_column.empty() ? "id" : std::string_view(options_.id_column)))
    draft_.id = value;
  if (is_named(name, options_.reverse_cost_column)) draft_.reverse_cost = value;
  if (is_named(name, way_name_)) draft_way_ = value;
  for (size_t i = 0; i < options_.keep.size(); ++i) {
    if (!is_named(name, options_.keep[i])) continue;
    draft_.kept[i] = value;
    ++kept_counts_[i];
  }
  if (options_.cost_column.empty()) watch_for_costs(name, value);
  const bool is_cost = cost_name_.empty()
                           ? cost_likeness(name) >= std::max(1, cost_likeness(draft_cost_name_))
                           : is_named(name, cost_name_);
  if (!is_cost || value.empty()) return;
  draft_.cost = value;
  draft_cost_name_ = name;
}

void Collector::watch_for_costs(std::string_view name, std::string_view value) {
  if (value.empty()) return;
  auto seen = std::ranges::find(seen_attributes_, name, &SeenAttribute::name);
  if (seen == seen_attributes_.end()) {
    if (seen_attributes_.size() == kAttributesWatched || name.size() > kLongestName ||
        !may_name_costs(name))
      return;
    seen = seen_attributes_.insert(seen, {std::string(name), CostTrial(options_.decimal_comma)});
  }
  seen->value = value;
}

void Collector::try_costs(std::uint64_t line) {
  for (SeenAttribute& seen : seen_attributes_) {
    if (seen.value.empty()) continue;
    seen.trial.see(line, seen.value);
    seen.holds_moments = seen.holds_moments && is_moment(seen.value);
    seen.value.clear();
  }
}

void Collector::add_edge(std::uint64_t line, std::string source, std::string target,
                         Direction direction) {
  if (source.empty() || target.empty()) throw InputError(line, "an edge needs two ends");
  try_costs(line);
  Edge edge = std::exchange(draft_, {});
  draft_.kept.resize(edge.kept.size());
  edge.line = line;
  edge.source = std::move(source);
  edge.target = std::move(target);
  if (!way_name_.empty()) {
    ways_ += draft_way_.empty() ? 0 : 1;
    const Way way = require_way(line, std::exchange(draft_way_, {}));
    direction = way == Way::kBoth ? Direction::kUndirected : Direction::kDirected;
    if (way == Way::kBackward) std::swap(edge.source, edge.target);
  }
  if (cost_name_.empty()) cost_name_ = draft_cost_name_;
  if (first_bad_cost_.empty() && !edge.cost.empty() && !parse_cost(edge.cost))
    first_bad_cost_ = excerpt(edge.cost) + " on line " + std::to_string(line);
  ++edges_;
  arcs_ += direction == Direction::kDirected ? 1 : 0;
  two_way_edges_ += direction == Direction::kUndirected ? 1 : 0;
  costs_ += edge.cost.empty() ? 0 : 1;
  reverse_costs_ += edge.reverse_cost.empty() ? 0 : 1;
  ids_ += edge.id.empty() ? 0 : 1;
  put_edge(edge, spool_);
  spool_.put(std::string(1, static_cast<char>(direction)));
}

void Collector::direct_unstated_edges(Direction direction) {
  unstated_direction_ = direction;
  (direction == Direction::kDirected ? arcs_ : two_way_edges_) += edges_ - arcs_ - two_way_edges_;
}

void Collector::finish() {
  if (edges_ == 0) throw InputError("the " + format_ + " file has no edges");
  if (!contents_.declared_vertices && vertices_ > 0) contents_.declared_vertices = vertices_;
  if (arcs_ > 0 && unstated_direction_ == Direction::kUnstated)
    direct_unstated_edges(Direction::kUndirected);
  if (two_way_edges_ > 0) contents_.direction = Direction::kUndirected;
  if (arcs_ > 0) contents_.direction = Direction::kDirected;
  settle_labels();
  settle_values();
}

void Collector::settle_labels() {
  if (labels_.empty()) return;
  std::vector<std::string_view> sorted;
  sorted.reserve(labels_.size());
  for (const auto& [id, label] : labels_) sorted.push_back(label);
  std::sort(sorted.begin(), sorted.end());
  const auto twin = std::adjacent_find(sorted.begin(), sorted.end());
  if (twin == sorted.end() && labels_.size() >= contents_.declared_vertices) return;
  warn("the vertices keep their ids, since " +
       (twin == sorted.end() ? "some have no label" : "several have the label " + excerpt(*twin)));
  labels_.clear();
}

void Collector::settle_values() {
  const auto require = [&](const std::string& name, std::uint64_t count) {
    if (name.empty() || count > 0) return;
    throw InputError("no edge has the attribute " + excerpt(name) + "; they have " +
                     listed(attribute_names_));
  };
  require(options_.cost_column, costs_);
  require(options_.reverse_cost_column, reverse_costs_);
  require(options_.id_column, ids_);
  require(way_name_, ways_);
  for (size_t i = 0; i < kept_counts_.size(); ++i) require(options_.keep[i], kept_counts_[i]);
  contents_.has_reverse_cost = reverse_costs_ > 0;
  contents_.has_id = ids_ == edges_ || !options_.id_column.empty();
  contents_.has_cost = costs_ > 0;
  if (!first_bad_cost_.empty() && options_.cost_column.empty()) {
    contents_.has_cost = false;
    warn("the attribute " + excerpt(cost_name_) + " was left out, since " + first_bad_cost_ +
         " is not a number");
  }
  name_left_out_costs();
  if (contents_.has_cost && costs_ < edges_ && cost_name_ != unit_attribute_) {
    warn("the cost is 1 for " + counted(edges_ - costs_, "edge", "edges") + " without " +
         excerpt(cost_name_));
  }
}

void Collector::name_left_out_costs() {
  for (const SeenAttribute& seen : seen_attributes_) {
    const std::string& name = seen.name;
    const auto is_this = [&](const std::string& used) { return is_named(name, used); };
    if (!seen.trial.has_number() || is_this(cost_name_) || is_this(options_.id_column) ||
        is_this(options_.reverse_cost_column) || std::ranges::any_of(options_.keep, is_this))
      continue;
    const bool is_reverse = contents_.has_cost && is_this("reverse_cost") && way_name_.empty() &&
                            !contents_.has_reverse_cost;
    const bool is_likely =
        contents_.has_cost ? cost_likeness(name) > cost_likeness(cost_name_) : !seen.holds_moments;
    if (!is_reverse && !is_likely) continue;
    const char* option = is_reverse ? "--reverse-cost-column " : "--cost-column ";
    warn(seen.trial.warning("the attribute " + excerpt(name), option + shell_word(name)));
  }
}

bool Collector::next(Edge& edge) {
  if (std::exchange(owes_way_back_, false)) {
    edge = draft_;
    std::swap(edge.source, edge.target);
    return true;
  }
  if (!take_edge(spool_, edge)) return false;
  std::string stated;
  spool_.take(stated);
  auto direction = static_cast<Direction>(stated[0]);
  if (direction == Direction::kUnstated) direction = unstated_direction_;
  relabel(edge.line, edge.source);
  relabel(edge.line, edge.target);
  if (edge.cost.empty()) edge.cost = "1";
  if (!contents_.has_cost) edge.cost.clear();
  if (!contents_.has_id) edge.id.clear();
  owes_way_back_ = arcs_ > 0 && direction == Direction::kUndirected && edge.source != edge.target;
  if (owes_way_back_) draft_ = edge;
  return true;
}

void Collector::relabel(std::uint64_t line, std::string& id) const {
  if (!labels_.empty()) {
    const auto found = labels_.find(id);
    if (found == labels_.end())
      throw InputError(line, "the edge's end " + excerpt(id) + " is not a declared vertex");
    id = found->second;
  }
  if (options_.integer_ids) make_integer(line, id);
}

std::string Collector::description() const {
  std::string text = format_ + remarks_;
  if (!labels_.empty()) text += "; vertices by their labels";
  if (contents_.has_cost) text += "; costs from " + excerpt(cost_name_);
  if (arcs_ > 0 && two_way_edges_ > 0)
    text += "; " + counted(two_way_edges_, "undirected edge", "undirected edges") +
            " as a row each way";
  return text;
}

}  // namespace apsp2::client
