// The candidates are the routes that go by a shortest route to some edge, and by a shortest route
// from it: the single-via paths of Abraham, Delling, Goldberg and Werneck. Two searches give them
// all, and they are tried cheapest first.
#include <map>

#include "core/base/ties.h"
#include "core/routing/alternatives.h"

namespace apsp2 {
namespace {

// The shortest routes from one root.
class Tree {
 public:
  Tree(const WayLists& lists, Vertex root, RuledGraph& graph)
      : lists_(lists),
        claim_(graph.stored().claim(LoadedSearch::memory_bytes(lists.size()) +
                                    lists.size() * sizeof(Vertex))),
        search_(lists, graph.alone()),
        parents_(lists.size(), kNoVertex) {
    search_.run(
        {&root, 1}, kForward, graph.limit(),
        [](Vertex, Length) { return LoadedSearch::Then::kGoOn; },
        [&](Vertex from, Vertex to, LoadedSearch::Way how) {
          if (how != LoadedSearch::Way::kTied) parents_[to] = from;
        });
  }

  Length length_to(Vertex v) const { return search_.length_to(v); }
  Vertex parent(Vertex v) const { return parents_[v]; }
  const Way& way_to(Vertex v) const {
    const Length length = length_to(v) - length_to(parent(v));
    return *std::ranges::find_if(
        lists_[parent(v)], [&](const Way& way) { return way.head == v && way.length == length; });
  }

 private:
  const WayLists& lists_;
  MemoryClaim claim_;
  LoadedSearch search_;
  std::vector<Vertex> parents_;
};

// The routes that have been given.
class Chosen {
 public:
  explicit Chosen(RuledGraph& graph) : claim_(graph.stored().claim()) {}

  uint64_t count() const { return sizes_.size(); }

  void add(const Route& route) {
    constexpr uint64_t kBytesPerUse = 96;
    claim_.add(route.ways.size() * kBytesPerUse);
    for (size_t step = 0; step < route.ways.size(); ++step)
      users_.emplace(edge_at(route, step), sizes_.size());
    sizes_.push_back(route.ways.size());
  }

  bool differ_from(const Route& route, double max_overlap) const {
    std::vector<Length> lengths(count());
    std::vector<size_t> steps(count());
    for (size_t step = 0; step < route.ways.size(); ++step) {
      const auto [first, end] = users_.equal_range(edge_at(route, step));
      for (auto user = first; user != end; ++user) {
        lengths[user->second] += route.ways[step].length;
        ++steps[user->second];
      }
    }
    const double most = with_ties(max_overlap * static_cast<double>(route.length));
    for (size_t other = 0; other < count(); ++other) {
      if (static_cast<double>(lengths[other]) > most || steps[other] == sizes_[other]) return false;
    }
    return true;
  }

 private:
  using EdgeName = std::tuple<Vertex, Vertex, int64_t>;

  static EdgeName edge_at(const Route& route, size_t step) {
    const Vertex tail = route.vertex_at(step);
    const Way& way = route.ways[step];
    return {std::min(tail, way.head), std::max(tail, way.head), way.edge};
  }

  MemoryClaim claim_;
  std::multimap<EdgeName, size_t> users_;
  std::vector<size_t> sizes_;
};

class ViaRoutes {
 public:
  ViaRoutes(RuledGraph& graph, const WayLists& lists, Vertex start, Vertex target)
      : graph_(graph),
        start_(start),
        target_(target),
        reversed_(graph.reversed(lists)),
        from_start_(lists, start, graph),
        to_target_(reversed_.lists, target, graph),
        claim_(graph.stored().claim(lists.size() * sizeof(uint32_t) + lists.items.size() * 96)),
        marks_(lists.size(), 0) {
    for (Vertex v = 0; v < lists.size(); ++v) {
      graph.alone().poll_at(v);
      for (const Way& way : lists[v]) offer(v, way);
    }
  }

  std::optional<Route> next() {
    while (!queue_.empty()) {
      graph_.stored().poll();
      const auto [tail, way] = vias_[queue_.pop().vertex];
      if (!passes_twice(tail, way->head)) return route_by(tail, *way);
    }
    return std::nullopt;
  }

 private:
  // A route goes by the first of its ways that is not in the start's tree, or else by its last.
  void offer(Vertex v, const Way& way) {
    const Length length = from_start_.length_to(v) + way.length + to_target_.length_to(way.head);
    if (length > graph_.limit()) return;
    if (way.head != target_ && from_start_.parent(way.head) == v &&
        &from_start_.way_to(way.head) == &way)
      return;
    queue_.push(length, vias_.size());
    vias_.emplace_back(v, &way);
  }

  bool passes_twice(Vertex tail, Vertex head) {
    ++round_;
    for (Vertex v = tail; v != kNoVertex; v = from_start_.parent(v)) marks_[v] = round_;
    for (Vertex v = head; v != kNoVertex; v = to_target_.parent(v)) {
      if (marks_[v] == round_) return true;
    }
    return false;
  }

  Route route_by(Vertex tail, const Way& via) const {
    Route route{start_};
    for (Vertex v = tail; v != start_; v = from_start_.parent(v)) route.add(from_start_.way_to(v));
    std::ranges::reverse(route.ways);
    route.add(via);
    for (Vertex v = via.head; v != target_; v = to_target_.parent(v)) {
      Way way = to_target_.way_to(v);
      way.head = to_target_.parent(v);
      route.add(way);
    }
    return route;
  }

  RuledGraph& graph_;
  Vertex start_;
  Vertex target_;
  LoadedWays reversed_;
  Tree from_start_;
  Tree to_target_;
  MemoryClaim claim_;
  std::vector<std::pair<Vertex, const Way*>> vias_;
  LengthQueue<Length> queue_;
  std::vector<uint32_t> marks_;
  uint32_t round_ = 0;
};

}  // namespace

void distinct_routes(RuledGraph& graph, const Alternatives& wanted, double max_overlap,
                     const RouteVisitor& visit) {
  const Vertex start = wanted.shortest.start;
  const Vertex target = wanted.shortest.vertex_at(wanted.shortest.ways.size());
  visit(wanted.shortest);
  if (start == target) return;
  LoadedWays loaded = graph.load();
  WayLists& lists = loaded.lists;
  for (Way& way : std::span(lists.items).subspan(lists.starts[start], lists[start].size())) {
    if (wanted.bans_direct_ways && way.head == target) way.length = kFar<Length>;
  }
  ViaRoutes candidates(graph, lists, start, target);
  Chosen chosen(graph);
  chosen.add(wanted.shortest);
  while (chosen.count() < wanted.count) {
    const std::optional<Route> route = candidates.next();
    if (!route) return;
    if (!chosen.differ_from(*route, max_overlap)) continue;
    visit(*route);
    chosen.add(*route);
  }
}

}  // namespace apsp2
