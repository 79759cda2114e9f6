// Of tied routes, every function takes the same one: that which, wherever they part, goes on by the
// way that is listed first. A depth-first walk over the shortest routes finds it, whichever search
// has found their lengths.
#pragma once

#include "core/routing/way.h"

namespace apsp2 {

class FirstRoutes {
 public:
  // `admits(node, length)` must hold for the wanted routes, and only at a node's least length.
  // `is_new(node)` marks it. Calls `enter(ways)` with the route to each node, until that is true.
  template <class WaysFrom, class Admits, class IsNew, class Enter>
  void walk(Vertex start, const Workers& workers, WaysFrom ways_from, Admits admits, IsNew is_new,
            Enter enter) {
    pending_.assign(1, {Way::link_to(start), 0, 0});
    for (size_t step = 1; !pending_.empty(); ++step) {
      workers.poll_at(step);
      const auto [last, length, depth] = pending_.back();
      pending_.pop_back();
      if (!is_new(last.head)) continue;
      ways_.resize(depth);
      if (depth > 0) ways_.back() = last;
      if (enter(last.head, std::span<const Way>(ways_))) return;
      const std::span<const Way> onward = ways_from(last.head);
      for (auto way = onward.rbegin(); way != onward.rend(); ++way) {
        if (admits(way->head, length + way->length))
          pending_.push_back({*way, length + way->length, depth + 1});
      }
    }
  }

  // For a search that has reached the goal.
  template <class WaysFrom, class Admits>
  Route route(Vertex start, Vertex goal, const Workers& workers, WaysFrom ways_from,
              Admits admits) {
    std::optional<Route> found;
    seen_.clear();
    const auto is_new = [&](Vertex node) {
      const size_t size = seen_.size();
      return seen_.find_or_add(node, size) == size;
    };
    walk(start, workers, ways_from, admits, is_new, [&](Vertex node, std::span<const Way> ways) {
      if (node != goal) return false;
      found = Route{start};
      for (const Way& way : ways) found->add(way);
      return true;
    });
    if (!found) throw DamagedResult("an edge differs between its two ends");
    return *std::move(found);
  }

  // The most that a walk holds, on a graph of this size.
  static uint64_t memory_bytes(uint64_t nodes, uint64_t ways) {
    return nodes * sizeof(Way) + ways * sizeof(Pending);
  }

 private:
  struct Pending {
    Way way;
    Length length;
    size_t depth;
  };

  std::vector<Pending> pending_;
  std::vector<Way> ways_;
  FlatMap seen_;
};

}  // namespace apsp2
