#include "core/routing/flows.h"

#include <cmath>

#include "core/search/breadth_first.h"

namespace apsp2 {

FlowGraph::FlowGraph(RuledGraph& graph, const WayLists& all_ways, unsigned threads)
    : lists(all_ways),
      limit(graph.limit()),
      counts_hops(!graph.stored().metric().has_costs),
      claim_(graph.stored().claim()) {
  const uint64_t size = lists.size();
  const uint64_t ways = lists.items.size();
  const uint64_t free_ways = std::ranges::count(lists.items, 0, &Way::length);
  const uint64_t search = counts_hops ? size * 12 : LoadedSearch::memory_bytes(size);
  claim_.set(size * 8 + ways * 4 + free_arc_bytes(size, ways, free_ways, threads) +
             threads * (search + size * (free_ways > 0 ? 96 : 28) + ways * 12));
  if (!counts_hops && free_ways == 0) return;
  Lists<Vertex> listed;
  for (Vertex v = 0; v < size; ++v) {
    graph.alone().poll_at(v);
    for (const Way& way : lists[v]) {
      if (counts_hops) listed.add(way.is_open() ? way.head : v);
      if (!counts_hops && way.length == 0 && way.head != v) listed.add(way.head);
    }
    listed.close();
  }
  if (counts_hops) {
    heads = std::move(listed);
  } else {
    groups.emplace(std::move(listed), graph.alone());
  }
}

Flows::Flows(const FlowGraph& graph, const Workers& workers)
    : graph_(graph),
      workers_(workers),
      traced_(graph.lists.size(), graph.lists.items.size()),
      traced_ways_(graph.lists.items.size() + 1),
      counts_(graph.groups ? graph.groups->node_count() : graph.lists.size()),
      amounts_(counts_.size(), 0) {
  if (graph.counts_hops) hops_.assign(graph.lists.size(), kUnreachable);
  if (!graph.groups) return;
  free_routes_.emplace(*graph.groups, graph.lists.items.size(), workers);
  place_of_.resize(graph.lists.size());
  branches_.resize(counts_.size());
}

// `tight_head(v)(index)` gives the head of a way from v, and whether it is on a shortest route.
// Writing before testing spares a branch that cannot be predicted.
template <class TightHead>
void Flows::list_tight_ways(TightHead tight_head) {
  const uint64_t* starts = graph_.lists.starts.data();
  Vertex* heads = traced_.heads.data();
  uint64_t* ways = traced_ways_.data();
  uint64_t count = 0;
  for (size_t at = 0; at < traced_.size; ++at) {
    workers_.poll_at(at + 1);
    const Vertex v = traced_.order[at];
    const auto from_here = tight_head(v);
    for (uint64_t index = starts[v], end = starts[v + 1]; index < end; ++index) {
      const auto [head, is_tight] = from_here(index);
      heads[count] = head;
      ways[count] = index;
      count += is_tight ? 1 : 0;
    }
    traced_.ends[at] = count;
  }
}

void Flows::trace_hops(Vertex source) {
  Distance* hops = hops_.data();
  for (const Vertex v : queue_) hops[v] = kUnreachable;
  queue_.assign(1, source);
  hops[source] = 0;
  flood(
      MemoryArcs(graph_.heads, workers_), kForward, queue_, 0,
      [hops](Vertex v, Distance found) { return lower(hops[v], found); },
      [&](Vertex, Distance found) { return found < graph_.limit; });
  traced_.size = queue_.size();
  std::ranges::copy(queue_, traced_.order.begin());
  list_tight_ways([hops, heads = graph_.heads.items.data()](Vertex v) {
    return [hops, heads, next = hops[v] + 1](uint64_t index) {
      return std::pair(heads[index], hops[heads[index]] == next);
    };
  });
}

// Stops just beyond the last of so many vertices that take an amount.
void Flows::trace_costs(Vertex source, size_t targets) {
  LoadedSearch& search = search_ ? *search_ : search_.emplace(graph_.lists, workers_);
  Length radius = graph_.limit;
  traced_.size = 0;
  const auto settle = [&](Vertex v, Length length) {
    if (length > radius) return LoadedSearch::Then::kStop;
    traced_.order[traced_.size++] = v;
    if (amounts_[v] > 0 && --targets == 0)
      radius = std::min(radius, length + (length >> (kTiedBits - 1)));
    return LoadedSearch::Then::kGoOn;
  };
  search.run({&source, 1}, kForward, radius, settle, [](Vertex, Vertex, auto) {});
  list_tight_ways([&](Vertex v) {
    return [&, v, here = search.length_to(v)](uint64_t index) {
      const Way& way = graph_.lists.items[index];
      const Length there = search.length_to(way.head);
      return std::pair(way.head,
                       is_tight(here, way.length, there) && there <= radius && way.head != v);
    };
  });
}

// A double cannot count the routes across a grid of 500 by 500, but it can hold their logarithm.
void Flows::count_routes(const RouteGraph& routes) {
  const auto count_all = [&](double none, double one, auto add) {
    for (const Vertex node : std::span(routes.order.data(), routes.size)) counts_[node] = none;
    counts_[routes.order[0]] = one;
    for (size_t at = 0; at < routes.size; ++at) {
      workers_.poll_at(at + 1);
      const double count = counts_[routes.order[at]];
      if (count > 1e280) return false;
      for (const Vertex head : routes.heads_at(at)) counts_[head] = add(counts_[head], count);
    }
    return true;
  };
  counts_are_logarithms_ = !count_all(0, 1, std::plus());
  if (!counts_are_logarithms_) return;
  count_all(-kNoCost, 0, [](double a, double b) {
    return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b)));
  });
}

double Flows::share(Vertex tail, Vertex head) const {
  return counts_are_logarithms_ ? std::exp(counts_[tail] - counts_[head])
                                : counts_[tail] / counts_[head];
}

// `loads` is empty unless the routes are those that were traced.
void Flows::carry_back(const RouteGraph& routes, std::span<double> loads) {
  for (size_t at = routes.size; at-- > 0;) {
    workers_.poll_at(at + 1);
    const Vertex node = routes.order[at];
    double passing = 0;
    for (const Vertex& head : routes.heads_at(at)) {
      const double flow = share(node, head) * amounts_[head];
      passing += flow;
      if (!loads.empty()) loads[traced_ways_[&head - routes.heads.data()]] += flow;
    }
    amounts_[node] += passing;
  }
}

void Flows::sum_up_trees(const FreeGroups& groups, const RouteGraph& routes) {
  for (const Vertex hub : std::span(routes.order.data(), routes.size)) {
    if (hub < groups.vertex_count() || groups.node(hub).hub != hub) continue;
    const Vertex end = groups.node(hub).end;
    for (Vertex entry = hub + 1; entry < end; ++entry)
      branches_[entry] = {0, amounts_[groups.node(entry).member]};
  }
  for (const Vertex entry : std::span(routes.order.data(), routes.size)) {
    if (entry >= groups.vertex_count() && groups.node(entry).hub != entry)
      branches_[entry].entering_share = share(entry, groups.node(entry).hub);
  }
  for (const Vertex hub : std::span(routes.order.data(), routes.size)) {
    if (hub < groups.vertex_count() || groups.node(hub).hub != hub) continue;
    for (Vertex entry = groups.node(hub).end - 1; entry > hub + 1; --entry) {
      Branch& parent = branches_[groups.node(entry).parent];
      parent.entering_share += branches_[entry].entering_share;
      parent.leaving_amount += branches_[entry].leaving_amount;
    }
  }
}

// Where a route enters a tree says nothing of where it leaves. So a way of the tree takes the share
// that enters on one side of it, times the amount that leaves on the other.
void Flows::load_free_routes(const FreeGroups& groups, const RouteGraph& routes,
                             std::span<double> loads) {
  sum_up_trees(groups, routes);
  const auto within_tree = [&](Vertex from, Vertex to) {
    const Branch& all = branches_[groups.node(from).hub + 1];
    if (groups.node(from).parent == to)
      return branches_[from].entering_share * (all.leaving_amount - branches_[from].leaving_amount);
    return (all.entering_share - branches_[to].entering_share) * branches_[to].leaving_amount;
  };
  for (size_t at = 0; at < traced_.size; ++at) place_of_[traced_.order[at]] = at;
  for (size_t at = 0; at < routes.size; ++at) {
    workers_.poll_at(at + 1);
    const Vertex v = routes.order[at];
    if (v >= groups.vertex_count()) continue;
    // These are some of the traced heads, in their order.
    std::span<const Vertex> kept = routes.heads_at(at);
    for (const Vertex& head : traced_.heads_at(place_of_[v])) {
      double& load = loads[traced_ways_[&head - traced_.heads.data()]];
      const Vertex entry = groups.entry_of[head];
      if (entry != head && groups.group_of[head] == groups.group_of[v]) {
        load += within_tree(groups.entry_of[v], entry);
      } else if (!kept.empty() && kept.front() == entry) {
        load += share(v, entry) * amounts_[entry];
        kept = kept.subspan(1);
      }
    }
  }
}

void Flows::add(Vertex source, std::optional<std::span<const Trip>> trips,
                std::span<double> loads) {
  const std::span<const Trip> listed = trips.value_or(std::span<const Trip>());
  size_t targets = 0;
  for (const Trip& trip : listed) {
    targets += amounts_[trip.target] == 0 && trip.amount > 0 ? 1 : 0;
    amounts_[trip.target] += trip.amount;
  }
  graph_.counts_hops ? trace_hops(source) : trace_costs(source, targets);
  const std::span<const Vertex> reached(traced_.order.data(), traced_.size);
  if (!trips) {
    for (const Vertex v : reached.subspan(1)) amounts_[v] = 1;
  }
  const RouteGraph& routes = free_routes_ ? free_routes_->ordered(traced_) : traced_;
  count_routes(routes);
  carry_back(routes, graph_.groups ? std::span<double>() : loads);
  if (graph_.groups) load_free_routes(*graph_.groups, routes, loads);
  for (const Vertex node : std::span(routes.order.data(), routes.size)) amounts_[node] = 0;
  for (const Trip& trip : listed) amounts_[trip.target] = 0;
}

}  // namespace apsp2
