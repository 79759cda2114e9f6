// An arc is on a shortest route if it lowers the length that is left by its own. Labels give that
// length for any vertex; otherwise a search from both ends does. The routes are then listed depth
// first, and dead ends in cycles of no cost are blocked, as in Johnson's listing of circuits.
// Routes that are longer but tie are judged by the lengths from the start, as betweenness judges
// them, so a second listing goes back from the target.
#include "core/analysis/routes.h"

#include <unordered_set>

#include "core/base/ties.h"

namespace apsp2 {
namespace {

// Forward it takes the arcs of the very shortest routes, and backward all the tight ones.
class RouteLister {
 public:
  RouteLister(StoredGraph& graph, const StoredPart& part, Direction direction,
              std::function<Length(Vertex)> left_from, Length shortest)
      : graph_(graph),
        part_(part),
        direction_(direction),
        left_from_(std::move(left_from)),
        shortest_(shortest) {}

  // Backward, it leaves out the routes that it gives forward. Returns what is left of `most`.
  uint64_t list(Vertex from, Vertex to, uint64_t most, const Router::RouteVisitor& visit) {
    frames_.push_back({from, 0, shortest_, 0});
    for (uint64_t step = 1; !frames_.empty() && most > 0; ++step) {
      if (step % 256 == 0) graph_.poll();
      if (frames_.back().vertex == to) {
        graph_.poll();
        if (direction_ == kForward || frames_.back().gone != shortest_) {
          visit(steps());
          --most;
        }
        leading_frames_ = frames_.size();
        leave();
      } else if (!go_on()) {
        leave();
      }
    }
    return most;
  }

 private:
  struct Frame {
    Vertex vertex;
    uint32_t next_arc;
    Length left;
    Length gone;
  };

  // Takes the top frame's next arc that is on a shortest route.
  bool go_on() {
    Frame& top = frames_.back();
    const std::span<const CostArc<Length>> arcs =
        graph_.arcs(part_, graph_.adjacency(part_, top.vertex));
    const Vertex last = frames_.size() > 1 ? frames_[frames_.size() - 2].vertex : kNoVertex;
    while (top.next_arc < arcs.size()) {
      const CostArc<Length>& arc = arcs[top.next_arc++];
      const Length length = arc.length[direction_];
      if (arc.head == last || length > top.left + (top.left >> kTiedBits)) continue;
      const Length left = left_from_(arc.head);
      if (direction_ == kForward ? left + length != top.left : !is_tight(left, length, top.left))
        continue;
      // Among the very shortest routes, only an arc of no cost can close a cycle.
      if (length == 0 || direction_ == kBackward) blocked_.insert(top.vertex);
      if (!blocked_.empty() && blocked_.contains(arc.head)) continue;
      frames_.push_back({arc.head, 0, left, top.gone + length});
      return true;
    }
    return false;
  }

  // Of the arc by which the route leads from one frame to the other.
  int64_t edge_id(const Frame& tail, const Frame& head) {
    const StoredGraph::Adjacency adjacency = graph_.adjacency(part_, tail.vertex);
    if (direction_ == kForward) return graph_.edge_id(adjacency.first_arc + tail.next_arc - 1);
    const std::span<const Vertex> heads = graph_.neighbors(part_, adjacency);
    const auto found = std::ranges::find(heads, head.vertex);
    require_intact(found != heads.end(), "an edge is listed at only one of its ends");
    return graph_.edge_id(adjacency.first_arc + (found - heads.begin()));
  }

  std::span<const RouteStep> steps() {
    const Metric& metric = graph_.metric();
    const size_t last = frames_.size() - 1;
    const auto frame = [&](size_t step) -> const Frame& {
      return frames_[direction_ == kForward ? step : last - step];
    };
    const auto total = [&](size_t step) {
      return direction_ == kForward ? frame(step).gone : frames_[last].gone - frame(step).gone;
    };
    steps_.clear();
    for (size_t step = 0; step <= last; ++step) {
      if (step % 256 == 255) graph_.poll();
      steps_.push_back({part_.first + frame(step).vertex, {}, {}, metric.cost_of(total(step))});
      if (step == last) break;
      if (metric.has_edge_ids) steps_.back().edge = edge_id(frame(step), frame(step + 1));
      steps_.back().cost = metric.cost_of(total(step + 1) - total(step));
    }
    return steps_;
  }

  // A dead end stays one until a vertex that led somewhere is off the route again.
  void leave() {
    const Vertex v = frames_.back().vertex;
    frames_.pop_back();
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
  Direction direction_;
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

void Router::list_near_ties(const StoredPart& part, Vertex from, Vertex to, Length shortest,
                            uint64_t most, const RouteVisitor& visit) {
  Guide guide = [&](Vertex v) {
    return result_.distances().guiding_length(part.first + from, part.first + v);
  };
  if (!result_.distances().guides_every_pair(part)) {
    // Each free arc of a route may start a little farther out than it ends.
    const Length radius = shortest + (shortest >> kTiedBits) * 2 * part.size;
    StoredSearch& forward = sides_[kForward];
    forward.arcs.select(part);
    forward.visit_all({&from, 1}, kForward, std::min(radius, result_.metric().longest()),
                      [](Vertex, Length) {});
    guide = [&](Vertex v) { return sides_[kForward].length_to(v); };
  }
  RouteLister(result_, part, kBackward, std::move(guide), shortest).list(to, from, most, visit);
}

void Router::for_each_route(Vertex from, Vertex to, uint64_t most, const RouteVisitor& visit) {
  result_.part_at(to);
  const StoredPart part = result_.part_at(from);
  if (!part.holds(to)) return;
  Guide guide = [&](Vertex v) { return result_.distances().guiding_length(part.first + v, to); };
  Length shortest = guide(from - part.first);
  if (shortest == kFar<Length>) {
    if (!result_.distances().guides_every_pair(part))
      shortest = search_both_ends(part, from - part.first, to - part.first);
    if (shortest == kFar<Length>) return;
    extend_to_start(shortest);
    guide = [&](Vertex v) { return sides_[kBackward].length_to(v); };
  }
  most = RouteLister(result_, part, kForward, std::move(guide), shortest)
             .list(from - part.first, to - part.first, most, visit);
  if (most > 0 && shortest >> kTiedBits > 0)
    list_near_ties(part, from - part.first, to - part.first, shortest, most, visit);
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
  max_cost = with_ties(max_cost);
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
