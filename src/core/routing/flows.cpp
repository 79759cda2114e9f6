#include "core/routing/flows.h"

#include <cmath>

namespace apsp2 {

FlowGraph::FlowGraph(RuledGraph& graph, const WayLists& all_ways, bool has_trips, unsigned threads)
    : lists(all_ways),
      limit(graph.limit()),
      counts_hops(!graph.stored().metric().has_costs),
      claim_(graph.stored().claim()) {
  const uint64_t size = lists.size();
  const uint64_t ways = lists.items.size();
  const uint64_t free_ways = std::ranges::count(lists.items, 0, &Way::length);
  const uint64_t search = counts_hops ? size * 12 : LoadedSearch::memory_bytes(size);
  claim_.set(size * 8 + ways * 4 + free_arc_bytes(size, ways, free_ways, threads) +
             threads * (search + size * (free_ways > 0 ? 104 : 36) + ways * 12));
  if (!counts_hops) searched.emplace(graph, lists);
  if (!counts_hops && has_trips) reversed.emplace(graph.reversed(lists));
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

// As HopTracer does, but with the ways' indexes and a limit. Writing before testing spares branches
// that cannot be predicted.
void Flows::trace_hops(Vertex source) {
  const uint64_t* starts = graph_.heads.starts.data();
  const Vertex* head_of = graph_.heads.items.data();
  Distance* hops = hops_.data();
  Vertex* order = traced_.order.data();
  Vertex* heads = traced_.heads.data();
  uint64_t* ways = traced_ways_.data();
  size_t size = 1;
  uint64_t count = 0;
  order[0] = source;
  hops[source] = 0;
  for (size_t at = 0; at < size; ++at) {
    workers_.poll_at(at + 1);
    const Vertex v = order[at];
    const Distance next = hops[v] + 1;
    const uint64_t first = count;
    const uint64_t end = next <= graph_.limit ? starts[v + 1] : 0;
    for (uint64_t way = starts[v]; way < end; ++way) {
      ways[count] = way;
      count += hops[head_of[way]] >= next ? 1 : 0;
    }
    for (uint64_t index = first; index < count; ++index) {
      const Vertex head = order[size] = heads[index] = head_of[ways[index]];
      size += std::exchange(hops[head], next) == kUnreachable ? 1 : 0;
    }
    traced_.ends[at] = count;
  }
  traced_.size = size;
  for (const Vertex v : std::span(order, size)) hops[v] = kUnreachable;
}

// Most of what a search has settled is on no trip's route. Lists the rest in `queue_`.
template <class Search, class L>
void Flows::keep_what_leads_to(std::span<const Trip> trips, const WayLists& reversed,
                               const Search& search, L radius) {
  queue_.clear();
  const auto keep = [&](Vertex v) {
    if (std::exchange(is_kept_[v], 1) == 0) queue_.push_back(v);
  };
  for (const Trip& trip : trips) is_kept_[trip.target] = 0;
  for (const Trip& trip : trips) keep(trip.target);
  keep(traced_.order[0]);
  for (size_t at = 0; at < queue_.size(); ++at) {
    workers_.poll_at(at + 1);
    const L there = search.length_to(queue_[at]);
    if (there > radius) continue;
    for (const Way& way : reversed[queue_[at]]) {
      if (way.is_open() && is_tight<L>(search.length_to(way.head), way.length, there))
        keep(way.head);
    }
  }
  size_t size = 0;
  for (const Vertex v : std::span(traced_.order.data(), traced_.size)) {
    traced_.order[size] = v;
    size += is_kept_[v];
  }
  traced_.size = size;
}

template <class Ways, class Search, class L>
void Flows::list_tight_ways(const Ways& lists, const Search& search, L radius) {
  uint64_t count = 0;
  for (size_t at = 0; at < traced_.size; ++at) {
    workers_.poll_at(at + 1);
    const Vertex v = traced_.order[at];
    const L here = search.length_to(v);
    for (uint64_t index = lists.starts[v]; index < lists.starts[v + 1]; ++index) {
      const Vertex head = traced_.heads[count] = lists.items[index].head;
      const L there = search.length_to(head);
      traced_ways_[count] = index;
      const bool counts = is_tight<L>(here, lists.items[index].length, there) && there <= radius;
      count += counts && head != v ? is_kept_[head] : 0;
    }
    traced_.ends[at] = count;
  }
}

// Stops just beyond the last vertex that takes an amount.
void Flows::trace_costs(const SearchedWays& ways, Vertex source, std::span<const Trip> trips) {
  WaySearch& search = search_ ? *search_ : search_.emplace(ways, workers_);
  size_t targets = 0;
  is_kept_.resize(graph_.lists.size(), graph_.reversed ? 0 : 1);
  for (const Trip& trip : trips) targets += std::exchange(is_kept_[trip.target], 1) == 0 ? 1 : 0;
  Length radius = graph_.limit;
  traced_.size = 0;
  search.run(source, radius, [&](Vertex v, Length length) {
    if (length > radius) return false;
    traced_.order[traced_.size++] = v;
    if (targets > 0 && is_kept_[v] != 0 && --targets == 0)
      radius = std::min(radius, length + (length >> (kTiedBits - 1)));
    return true;
  });
  search.inspect([&]<class Search>(const auto& lists, const Search& done) {
    using L = typename Search::Sum;
    const auto within = static_cast<L>(std::min<Length>(radius, kFar<L> - 1));
    if (graph_.reversed) keep_what_leads_to(trips, graph_.reversed->lists, done, within);
    list_tight_ways(lists, done, within);
  });
  for (const Vertex v : queue_) is_kept_[v] = 0;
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
  for (const Trip& trip : listed) amounts_[trip.target] += trip.amount;
  graph_.searched ? trace_costs(*graph_.searched, source, listed) : trace_hops(source);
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
