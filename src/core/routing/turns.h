// With restrictions, a search runs over nodes that also say how a route has come to its vertex: by
// which edge, and how far into a restriction. As in pgRouting, a route does not turn back along the
// edge that it came by, which would get round nearly every restriction.
#pragma once

#include "core/routing/ruled_graph.h"

namespace apsp2 {

// Aho and Corasick's automaton, over edge ids. A state is the longest start of a restriction with
// which a route ends, and 0 is the empty one.
class RestrictionMatcher {
 public:
  explicit RestrictionMatcher(RuledGraph& graph);

  uint32_t after(uint32_t state, int64_t edge) const;
  // Of all the restrictions that end on coming to the state. kFar if one forbids it.
  Length penalty(uint32_t state) const { return states_[state].penalty; }

 private:
  struct State {
    Length penalty;
    uint32_t fallback;  // The state of its longest proper ending.
  };

  MemoryClaim claim_;
  FlatMap symbols_;
  FlatMap children_;  // By state and symbol.
  std::vector<State> states_;
};

struct RoutePlace {
  Vertex vertex;
  uint32_t leg = 0;
  uint32_t state = 0;
  Vertex previous = kNoVertex;  // With `edge`, the way that it may not go back.
  int64_t edge = 0;

  bool operator==(const RoutePlace&) const = default;
  bool is_turning_back(const Way& way) const { return way.head == previous && way.edge == edge; }
};

// Numbers the places as a search comes to them.
class Turns {
 public:
  explicit Turns(RuledGraph& graph)
      : graph_(graph), matcher_(graph), claim_(graph.stored().claim()) {}

  Vertex size() const { return places_.size(); }
  Vertex node_of(const RoutePlace& place);
  RoutePlace place(Vertex node) const { return places_[node]; }
  // Takes a way from the place's vertex. Appends it, with its penalty and with a node as its head,
  // unless it is forbidden.
  template <class Ways>
  void follow(const RoutePlace& from, Way way, Ways& out) {
    if (!way.is_open() || (way.is_edge && from.is_turning_back(way))) return;
    RoutePlace to{way.head, from.leg};
    if (way.is_edge)
      to = {way.head, from.leg, matcher_.after(from.state, way.edge), from.vertex, way.edge};
    way.length += matcher_.penalty(to.state);
    if (way.length > kLongestRoute) return;
    way.head = node_of(to);
    out.push_back(way);
  }

 private:
  RuledGraph& graph_;
  RestrictionMatcher matcher_;
  MemoryClaim claim_;
  FlatMap nodes_;  // By a hash of the place, or by the next free number after it.
  std::vector<RoutePlace> places_;
};

// All the places that the sources reach. Node i is source i, and the targets follow them in order.
// Neither list has a repeat.
LoadedWays with_turns(RuledGraph& graph, const WayLists& lists, std::span<const Vertex> sources,
                      std::span<const Vertex> targets);

}  // namespace apsp2
