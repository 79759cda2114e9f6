#include "core/routing/turns.h"

namespace apsp2 {
namespace {

uint64_t child_key(uint32_t state, uint32_t symbol) {
  return uint64_t{state} << 32 | symbol;
}

uint64_t hash_of(const RoutePlace& place) {
  return scramble(scramble(scramble(place.edge) + (uint64_t{place.leg} << 32 | place.previous)) +
                  (uint64_t{place.state} << 32 | place.vertex));
}

Length saturated_sum(Length a, Length b) {
  return std::min(a + b, kFar<Length>);
}

}  // namespace

// A level at a time, so that each state's fallback is finished before it.
RestrictionMatcher::RestrictionMatcher(RuledGraph& graph)
    : claim_(graph.stored().claim()), states_(1, {0, 0}) {
  constexpr uint64_t kBytesPerEdge = 224;
  std::vector<std::pair<const Restriction*, uint32_t>> unfinished;
  for (const Restriction& restriction : graph.restrictions()) {
    claim_.add(restriction.edges.size() * kBytesPerEdge);
    unfinished.emplace_back(&restriction, 0);
  }
  for (size_t level = 0, steps = 0; !unfinished.empty(); ++level) {
    for (auto& [restriction, state] : unfinished) {
      graph.alone().poll_at(++steps);
      const int64_t edge = restriction->edges[level];
      const uint32_t symbol = symbols_.find_or_add(edge, symbols_.size());
      const uint32_t fallback = state == 0 ? 0 : after(states_[state].fallback, edge);
      state = children_.find_or_add(child_key(state, symbol), states_.size());
      if (state == states_.size()) states_.push_back({states_[fallback].penalty, fallback});
      if (level + 1 < restriction->edges.size()) continue;
      Length& penalty = states_[state].penalty;
      penalty = saturated_sum(penalty, graph.scale().of_cost(restriction->cost));
    }
    std::erase_if(unfinished, [&](const auto& at) { return at.first->edges.size() == level + 1; });
  }
}

uint32_t RestrictionMatcher::after(uint32_t state, int64_t edge) const {
  const uint32_t symbol = symbols_.find(edge);
  if (symbol == FlatMap::kAbsent) return 0;
  for (;; state = states_[state].fallback) {
    const uint32_t child = children_.find(child_key(state, symbol));
    if (child != FlatMap::kAbsent) return child;
    if (state == 0) return 0;
  }
}

Vertex Turns::node_of(const RoutePlace& place) {
  constexpr uint64_t kBytesPerPlace = 144;
  for (uint64_t key = hash_of(place);; ++key) {
    const Vertex node = nodes_.find_or_add(key, size());
    if (node == size()) break;
    if (places_[node] == place) return node;
  }
  if (size() % 1024 == 0) {
    if (size() >= 4 * kMaxVertices) throw std::bad_alloc();
    graph_.stored().poll();
    claim_.set(size() * kBytesPerPlace);
  }
  places_.push_back(place);
  return size() - 1;
}

LoadedWays with_turns(RuledGraph& graph, const WayLists& lists, std::span<const Vertex> sources,
                      std::span<const Vertex> targets) {
  // A route that has arrived is in a leg of its own, which leads nowhere.
  constexpr uint32_t kArrived = 1;
  Turns turns(graph);
  FlatMap arrivals;
  for (const Vertex source : sources) turns.node_of({source});
  for (const Vertex target : targets)
    arrivals.find_or_add(target, turns.node_of({target, kArrived}));
  LoadedWays loaded{graph.stored().claim()};
  Array<Way>& ways = loaded.lists.items;
  for (Vertex node = 0; node < turns.size(); ++node) {
    graph.alone().poll_at(node);
    const RoutePlace place = turns.place(node);
    if (place.leg != kArrived) {
      // An array that grows is there twice for a moment.
      loaded.claim.set(2 * LoadedWays::bytes(node, ways.size() + lists[place.vertex].size()));
      const uint32_t arrival = arrivals.find(place.vertex);
      if (arrival != FlatMap::kAbsent) ways.push_back(Way::link_to(arrival));
      for (const Way& way : lists[place.vertex]) turns.follow(place, way, ways);
    }
    loaded.lists.close();
  }
  return loaded;
}

}  // namespace apsp2
