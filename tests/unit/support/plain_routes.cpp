#include "support/plain_routes.h"

#include <map>
#include <set>

namespace apsp2::test {

PlainRoutes::PlainRoutes(const ArcList& graph, const Rules& rules)
    : rules_(rules), arcs_(graph.size) {
  for (const Restriction& restriction : rules.restrictions)
    remembered_arcs_ = std::max(remembered_arcs_, restriction.edges.size());
  for (const Arc& arc : graph.arcs) {
    if (is_avoided(arc.from) || is_avoided(arc.to) ||
        std::ranges::count(rules.avoided_edges, arc.edge_id) > 0)
      continue;
    arcs_[arc.from].push_back(arc);
    if (!graph.kind.is_directed) arcs_[arc.to].push_back({arc.to, arc.from, arc.cost, arc.edge_id});
  }
}

bool PlainRoutes::is_avoided(Vertex v) const {
  return std::ranges::count(rules_.avoided_vertices, v) > 0;
}

Cost PlainRoutes::cost_of_last(std::span<const Arc> route) const {
  Cost cost = route.back().cost;
  for (const auto& [edges, penalty] : rules_.restrictions) {
    if (edges.size() <= route.size() &&
        std::ranges::equal(route.last(edges.size()), edges, {}, &Arc::edge_id))
      cost += penalty;
  }
  return cost;
}

// Dijkstra's search, in which routes are alike if they end with the same few arcs.
CostRow PlainRoutes::from(Vertex source) const {
  CostRow costs(arcs_.size(), kNoCost);
  std::multimap<Cost, Arcs> queue;
  if (!is_avoided(source)) queue.emplace(0, Arcs());
  std::set<std::vector<int64_t>> settled;
  while (!queue.empty() && queue.begin()->first <= rules_.max_cost * (1 + 1e-13)) {
    auto [cost, ending] = *queue.begin();
    queue.erase(queue.begin());
    const Vertex v = ending.empty() ? source : ending.back().to;
    if (ending.size() >= std::max<size_t>(remembered_arcs_, 2)) ending.erase(ending.begin());
    std::vector<int64_t> key = {v};
    if (remembered_arcs_ > 0) {
      for (const Arc& arc : ending) key.insert(key.end(), {arc.from, arc.edge_id});
    }
    if (!settled.insert(key).second) continue;
    costs[v] = std::min(costs[v], cost);
    for (const Arc& arc : arcs_[v]) {
      if (!ending.empty() && arc.edge_id == ending.back().edge_id) continue;
      Arcs longer = ending;
      longer.push_back(arc);
      const Cost added = cost_of_last(longer);
      if (added != kNoCost) queue.emplace(cost + added, longer);
    }
  }
  return costs;
}

std::vector<PlainRoutes::Arcs> PlainRoutes::simple_routes(Vertex from, Vertex to, Cost most) const {
  CostRow left(arcs_.size(), kNoCost);
  if (!is_avoided(to)) left[to] = 0;
  for (CostRow before; before != left;) {
    before = left;
    for (const Arcs& list : arcs_) {
      for (const Arc& arc : list)
        left[arc.from] = std::min(left[arc.from], arc.cost + left[arc.to]);
    }
  }
  std::vector<Arcs> found;
  Arcs route;
  const std::function<void(Vertex)> extend = [&](Vertex v) {
    if (left[v] == kNoCost || total_cost(route) + left[v] > most * (1 + 1e-13)) return;
    if (v == to) return found.push_back(route);
    for (const Arc& arc : arcs_[v]) {
      route.push_back(arc);
      if (std::ranges::count(route, arc.to, &Arc::from) == 0) extend(arc.to);
      route.pop_back();
    }
  };
  extend(from);
  return found;
}

Cost total_cost(std::span<const Arc> route) {
  Cost total = 0;
  for (const Arc& arc : route) total += arc.cost;
  return total;
}

}  // namespace apsp2::test
