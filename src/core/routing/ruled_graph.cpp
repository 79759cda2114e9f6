#include "core/routing/ruled_graph.h"

namespace apsp2 {
namespace {

CostSpan further_costs(const SpareArcs* spare, const Rules& rules) {
  CostSpan span = spare != nullptr ? spare->cost_span() : CostSpan{};
  for (const Restriction& restriction : rules.restrictions) {
    if (restriction.cost != kNoCost) span.include(restriction.cost);
  }
  return span;
}

}  // namespace

RuledGraph::RuledGraph(StoredResult& result, const Rules& rules, bool has_true_distances,
                       int32_t finer_digits)
    : result_(result),
      rules_(rules),
      spare_(result.spare_arcs()),
      scale_(result.metric(), further_costs(spare_, rules), finer_digits),
      limit_(scale_.longest_within(rules.max_cost)),
      has_guide_(has_true_distances &&
                 (result.reading() == Reading::kTiles || result.reading() == Reading::kLongRows)),
      alone_(1, [&result] { result.poll(); }),
      claim_(result.claim((rules.avoided_edges.size() + rules.avoided_vertices.size()) * 80)) {
  size_t steps = 0;
  const auto fill = [&](FlatMap& set, const auto& keys) {
    for (const uint64_t key : keys) {
      alone_.poll_at(++steps);
      set.find_or_add(key, 0);
    }
  };
  fill(avoided_edges_, rules.avoided_edges);
  fill(avoided_vertices_, rules.avoided_vertices);
}

Length RuledGraph::stored_length(Vertex from, Vertex to) {
  if (result_.metric().has_costs) {
    const Length length = result_.distances().guiding_length(from, to);
    return length == kFar<Length> ? length : scale_.of_stored(length);
  }
  const Value hops = result_.distances().between(from, to);
  return hops == kNoValue ? kFar<Length> : scale_.of_stored(hops);
}

int64_t RuledGraph::edge_between(Vertex from, Vertex to) {
  const StoredPart& part = result_.part_at(from);
  const StoredGraph::Adjacency adjacency = result_.adjacency(part, from - part.first);
  const std::span<const Vertex> heads = result_.neighbors(part, adjacency);
  const auto found = std::ranges::find(heads, to - part.first);
  require_intact(found != heads.end(), "an edge is listed at only one of its ends");
  return result_.edge_id(adjacency.first_arc + (found - heads.begin()));
}

void RuledGraph::read(Vertex v, Direction direction, bool tells_rows) {
  const Metric& metric = result_.metric();
  const StoredPart& part = result_.part_at(v);
  const StoredGraph::Adjacency adjacency = result_.adjacency(part, v - part.first);
  // With direction, an arc's id is stored only at its tail.
  const bool has_ids = metric.has_edge_ids && (direction == kForward || !metric.is_directed);
  if (has_ids) result_.read_edge_ids(adjacency, ids_);
  const std::span<const CostArc<Length>> arcs = result_.arcs(part, adjacency);
  ways_.resize(arcs.size());
  size_t count = 0;
  for (size_t index = 0; index < arcs.size(); ++index) {
    const Length length = arcs[index].length[direction];
    if (length == kFar<Length>) continue;
    ways_[count++] = {
        scale_.of_stored(length), has_ids ? ids_[index] : 0, part.first + arcs[index].head,
        tells_rows && spare_ != nullptr && !spare_->follows_row(adjacency.first_arc + index)};
  }
  ways_.resize(count);
  if (metric.has_edge_ids && !has_ids && avoided_edges_.size() > 0) {
    for (Way& way : ways_) way.edge = edge_between(way.head, v);
  }
  if (spare_ != nullptr) add_spare(v, metric.is_directed ? direction : kForward);
}

void RuledGraph::add_spare(Vertex v, Direction direction) {
  const auto [first, end] = spare_->indexes_at(v);
  for (uint64_t index = first; index < end; ++index) {
    alone_.poll_at(index + 1);
    const SpareArc arc = spare_->arc(index);
    if (arc.direction != direction) continue;
    ways_.push_back({scale_.of_cost(arc.cost), arc.edge_id, arc.other, arc.is_reversed != 0});
  }
}

std::span<const Way> RuledGraph::open_ways(Vertex v, Direction direction) {
  if (is_avoided(v)) return {};
  read(v, direction, false);
  if (has_closures() || spare_ != nullptr)
    std::erase_if(ways_, [&](const Way& way) { return is_closed(way); });
  return ways_;
}

std::span<const Way> RuledGraph::all_ways_from(Vertex v) {
  read(v, kForward, true);
  return ways_;
}

LoadedWays RuledGraph::load_open() {
  uint64_t most = spare_ != nullptr ? spare_->count() : 0;
  result_.for_each_part([&](const StoredPart& part) { most += result_.arc_count(part); });
  LoadedWays loaded{result_.claim(LoadedWays::bytes(size(), most))};
  WayLists& lists = loaded.lists;
  lists.reserve(size(), most);
  for (Vertex v = 0; v < size(); ++v) {
    alone_.poll_at(v);
    for (const Way& way : all_ways_from(v)) lists.add(way);
    require_intact(lists.items.size() <= most, "a vertex's edges are out of range");
    lists.close();
  }
  return loaded;
}

void RuledGraph::close(WayLists& lists) const {
  if (!has_closures()) return;
  for (Vertex v = 0; v < lists.size(); ++v) {
    alone_.poll_at(v);
    for (Way& way : std::span(lists.items).subspan(lists.starts[v], lists[v].size())) {
      if (is_avoided(v) || is_closed(way)) way.length = kFar<Length>;
    }
  }
}

LoadedWays RuledGraph::load() {
  LoadedWays loaded = load_open();
  close(loaded.lists);
  return loaded;
}

LoadedWays RuledGraph::reversed(const WayLists& lists) const {
  return {result_.claim(LoadedWays::bytes(lists.size(), lists.items.size())),
          WayLists::grouped(lists.size(), [&](auto emit) {
            for (Vertex v = 0; v < lists.size(); ++v) {
              alone_.poll_at(v);
              for (Way way : lists[v]) {
                const Vertex head = std::exchange(way.head, v);
                emit(head, way);
              }
            }
          })};
}

}  // namespace apsp2
