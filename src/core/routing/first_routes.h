// Of tied routes, every function takes the same one: that which, wherever they part, goes on by the
// way that is listed first. A depth-first walk over the shortest routes finds it, whichever search
// has found their lengths.
#pragma once

#include "core/routing/way.h"

namespace apsp2 {

class FirstRoutes {
 public:
  // `admits(node, length)` must hold for the wanted routes, and only at a node's least length.
  // Calls `enter(previous, way)` for each node that `is_new`, until that is true. It comes to the
  // start by a link from itself.
  template <class WaysFrom, class Admits, class IsNew, class Enter>
  void walk(Vertex start, const Workers& workers, WaysFrom ways_from, Admits admits, IsNew is_new,
            Enter enter) {
    pending_.assign(1, {Way::link_to(start), 0, start});
    for (size_t step = 1; !pending_.empty(); ++step) {
      workers.poll_at(step);
      const auto [last, length, previous] = pending_.back();
      pending_.pop_back();
      if (!is_new(last.head)) continue;
      if (enter(previous, last)) return;
      const std::span<const Way> onward = ways_from(last.head);
      for (auto way = onward.rbegin(); way != onward.rend(); ++way) {
        if (admits(way->head, length + way->length))
          pending_.push_back({*way, length + way->length, last.head});
      }
    }
  }

  // For a search that has reached the goal.
  template <class WaysFrom, class Admits>
  Route route(Vertex start, Vertex goal, const Workers& workers, WaysFrom ways_from,
              Admits admits) {
    seen_.clear();
    Route found{start};
    std::vector<Way>& ways = found.ways;
    const auto is_new = [&](Vertex node) {
      const size_t size = seen_.size();
      return seen_.find_or_add(node, size) == size;
    };
    walk(start, workers, ways_from, admits, is_new, [&](Vertex previous, const Way& way) {
      while (!ways.empty() && ways.back().head != previous) ways.pop_back();
      if (way.head != start) ways.push_back(way);
      return way.head == goal;
    });
    require_intact(found.vertex_at(ways.size()) == goal, "an edge differs between its two ends");
    for (const Way& way : ways) found.length += way.length;
    return found;
  }

  // The most that a walk holds, on a graph of so many ways.
  static uint64_t memory_bytes(uint64_t ways) { return ways * sizeof(Pending); }

 private:
  struct Pending {
    Way way;
    Length length;
    Vertex previous;
  };

  std::vector<Pending> pending_;
  FlatMap seen_;
};

}  // namespace apsp2
