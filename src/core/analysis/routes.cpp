// An arc is on a shortest route if it lowers the length that is left by its own. Labels give that
// length for any vertex; otherwise a search from both ends does. The routes are then listed depth
// first, and dead ends in cycles of no cost are blocked, as in Johnson's listing of circuits.
#include "core/analysis/routes.h"

#include <unordered_set>

namespace apsp2 {
namespace {

class RouteLister {
 public:
  RouteLister(StoredGraph& graph, const StoredPart& part, std::function<Length(Vertex)> left_from,
              Length shortest)
      : graph_(graph), part_(part), left_from_(std::move(left_from)), shortest_(shortest) {}

  void list(Vertex from, Vertex to, uint64_t most, const Router::RouteVisitor& visit) {
    enter(from, shortest_);
    for (uint64_t step = 1; !frames_.empty() && most > 0; ++step) {
      if (step % 256 == 0) graph_.poll();
      if (frames_.back().vertex == to) {
        graph_.poll();
        visit(steps_);
        --most;
        leading_frames_ = frames_.size();
        leave();
      } else if (!go_on()) {
        leave();
      }
    }
  }

 private:
  struct Frame {
    Vertex vertex;
    uint32_t next_arc;
    Length left;
  };

  void enter(Vertex v, Length left) {
    frames_.push_back({v, 0, left});
    steps_.push_back({part_.first + v, {}, {}, graph_.metric().cost_of(shortest_ - left)});
  }

  // Takes the top frame's next arc that is on a shortest route.
  bool go_on() {
    Frame& top = frames_.back();
    const StoredGraph::Adjacency adjacency = graph_.adjacency(part_, top.vertex);
    const std::span<const CostArc<Length>> arcs = graph_.arcs(part_, adjacency);
    const Vertex last = frames_.size() > 1 ? frames_[frames_.size() - 2].vertex : kNoVertex;
    for (; top.next_arc < arcs.size(); ++top.next_arc) {
      const Vertex head = arcs[top.next_arc].head;
      const Length length = arcs[top.next_arc].length[kForward];
      if (head == last || length > top.left || left_from_(head) != top.left - length) continue;
      // Only an arc of no cost can close a cycle.
      if (length == 0) blocked_.insert(top.vertex);
      if (!blocked_.empty() && blocked_.contains(head)) continue;
      const uint64_t arc = adjacency.first_arc + top.next_arc++;
      if (graph_.metric().has_edge_ids) steps_.back().edge = graph_.edge_id(arc);
      steps_.back().cost = graph_.metric().cost_of(length);
      enter(head, top.left - length);
      return true;
    }
    return false;
  }

  // A dead end stays one until a vertex that led somewhere is off the route again.
  void leave() {
    const Vertex v = frames_.back().vertex;
    frames_.pop_back();
    steps_.pop_back();
    if (frames_.size() >= leading_frames_) {
      blocked_.insert(v);
      dead_ends_.push_back(v);
      return;
    }
    leading_frames_ = frames_.size();
    blocked_.erase(v);
    for (const Vertex dead_end : dead_ends_) blocked_.erase(dead_end);
    dead_ends_.clear();
  }

  StoredGraph& graph_;
  StoredPart part_;
  std::function<Length(Vertex)> left_from_;
  Length shortest_;
  std::vector<Frame> frames_;
  std::vector<RouteStep> steps_;
  size_t leading_frames_ = 0;  // So many of the first frames have led to the target.
  std::unordered_set<Vertex> blocked_;
  std::vector<Vertex> dead_ends_;
};

}  // namespace

Router::Router(StoredResult& result)
    : result_(result),
      hops_(result),
      walker_(result),
      sides_{StoredSearch(result), StoredSearch(result)} {}

// Goes on until each shortest route has a vertex whose lengths both sides know.
Length Router::search_both_ends(const StoredPart& part, Vertex from, Vertex to) {
  for (const Direction side : kDirections) {
    sides_[side].arcs.select(part);
    sides_[side].start({side == kForward ? &from : &to, 1}, side, result_.metric().longest());
  }
  return meet(sides_, from, kFar<Length>, [](Length shortest) { return shortest + 1; }).length;
}

// Tells the backward side the lengths of the forward side's vertices on the shortest routes.
void Router::extend_to_start(Length shortest) {
  const StoredSearch& forward = sides_[kForward];
  StoredSearch& backward = sides_[kBackward];
  std::vector<Vertex> pending;
  for (const Vertex v : forward.reached()) {
    if (forward.length_to(v) + backward.length_to(v) == shortest) pending.push_back(v);
  }
  while (!pending.empty()) {
    backward.arcs.step(backward.reached().size());
    const Vertex v = pending.back();
    pending.pop_back();
    const Length here = forward.length_to(v);
    for (const CostArc<Length>& arc : backward.arcs.at(v, kBackward)) {
      const Length length = forward.length_to(arc.head);
      if (length + arc.length[kBackward] == here && backward.offer(arc.head, shortest - length)) {
        pending.push_back(arc.head);
      }
    }
  }
}

void Router::for_each_route(Vertex from, Vertex to, uint64_t most, const RouteVisitor& visit) {
  result_.part_at(to);
  const StoredPart part = result_.part_at(from);
  if (!part.holds(to)) return;
  Guide guide = [&](Vertex v) { return result_.distances().guiding_length(part.first + v, to); };
  Length shortest = guide(from - part.first);
  if (shortest == kFar<Length>) {
    const bool has_all_pairs = result_.metric().has_costs && part.sources == part.size &&
                               result_.metric().max_cost == kNoCost;
    if (!has_all_pairs) shortest = search_both_ends(part, from - part.first, to - part.first);
    if (shortest == kFar<Length>) return;
    extend_to_start(shortest);
    guide = [&](Vertex v) { return sides_[kBackward].length_to(v); };
  }
  RouteLister(result_, part, std::move(guide), shortest)
      .list(from - part.first, to - part.first, most, visit);
}

std::vector<Vertex> Router::path(Vertex from, Vertex to) {
  if (!result_.metric().has_costs) return hops_.path(from, to);
  std::vector<Vertex> path;
  for_each_route(from, to, 1, [&](std::span<const RouteStep> steps) {
    for (const RouteStep& step : steps) path.push_back(step.vertex);
  });
  return path;
}

std::vector<Costed> Router::reach(Vertex from, Cost max_cost) {
  std::vector<Costed> reached;
  if (result_.metric().has_costs) {
    walker_.walk(from, kForward, max_cost, reached);
    // The start comes before the others at no cost.
    std::ranges::stable_sort(reached, {},
                             [&](const Costed& at) { return at.vertex == from ? -1 : at.cost; });
  } else if (max_cost >= 0) {
    const auto hops = static_cast<Distance>(std::min<Cost>(max_cost, kNoLimit));
    for (const Reached& at : hops_.within(from, hops)) {
      reached.push_back({at.vertex, static_cast<Cost>(at.distance)});
    }
  }
  return reached;
}

}  // namespace apsp2
