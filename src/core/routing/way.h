// What routing is made of. Vertices go by their positions, and lengths are in the call's Scale.
#pragma once

#include <functional>

#include "core/search/cost_search.h"

namespace apsp2 {

// No route is longer, so that no sum overflows.
inline constexpr Length kLongestRoute = (Length{1} << kMostLengthBits) - 1;

// One edge, taken in one direction.
struct Way {
  Length length;  // kFar if it is closed.
  int64_t edge;   // 0 if the result has no edge ids.
  Vertex head;
  bool is_reversed = false;  // It leads from its row's target to its source.
  bool is_edge = true;       // Otherwise it joins two nodes that stand for one place.

  static Way link_to(Vertex head) { return {0, 0, head, false, false}; }
  bool is_open() const { return length != kFar<Length>; }
  bool is_same(const Way& other) const { return head == other.head && edge == other.edge; }
};

inline Length length_along(const Way& way, Direction /*direction*/) {
  return way.length;
}

struct Route {
  Vertex start;
  Length length = 0;
  std::vector<Way> ways{};

  Vertex vertex_at(size_t step) const { return step == 0 ? start : ways[step - 1].head; }
  void add(const Way& way) {
    ways.push_back(way);
    length += way.length;
  }
};

using WayLists = Lists<Way>;
using LoadedSearch = Dijkstra<MemoryArcs<WayLists>, Length>;

// A graph in memory, with the ways that leave each node.
struct LoadedWays {
  MemoryClaim claim;
  WayLists lists{};

  static uint64_t bytes(uint64_t nodes, uint64_t ways) {
    return nodes * sizeof(uint64_t) + ways * sizeof(Way);
  }
};

// Runs work that reads nothing from the store, always with the same pool of `count` threads.
struct Threads {
  unsigned count;
  std::function<void(const std::function<void(Workers&)>&)> run;
};

}  // namespace apsp2
