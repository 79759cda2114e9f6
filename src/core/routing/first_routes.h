// Of tied routes, every function takes the same one: that which, wherever they part, goes on by the
// way that is listed first. A depth-first walk over the shortest routes finds it, whichever search
// has found their lengths.
#pragma once

#include "core/routing/way.h"

namespace apsp2 {

// To one goal, over ways that are read as they are needed.
class FirstRoutes {
 public:
  // For a search that has reached the goal. `admits(node, length)` must hold along the shortest
  // routes to it, and only at a node's least length.
  template <class WaysFrom, class Admits>
  Route route(Vertex start, Vertex goal, const Workers& workers, WaysFrom ways_from,
              Admits admits) {
    seen_.clear();
    Route found{start};
    pending_.assign(1, {Way::link_to(start), 0, 0});
    for (size_t step = 1; !pending_.empty(); ++step) {
      workers.poll_at(step);
      const auto [last, length, depth] = pending_.back();
      pending_.pop_back();
      if (const size_t size = seen_.size(); seen_.find_or_add(last.head, size) != size) continue;
      found.length = length;
      found.ways.resize(depth);
      if (depth > 0) found.ways.back() = last;
      if (last.head == goal) return found;
      const std::span<const Way> onward = ways_from(last.head);
      for (auto way = onward.rbegin(); way != onward.rend(); ++way) {
        if (admits(way->head, length + way->length))
          pending_.push_back({*way, length + way->length, depth + 1});
      }
    }
    throw DamagedResult("an edge differs between its two ends");
  }

 private:
  struct Pending {
    Way way;
    Length length;
    size_t depth;
  };

  std::vector<Pending> pending_;
  FlatMap seen_;
};

// To every node that a search of a loaded graph has settled.
class FirstRouteTree {
 public:
  // The last step of the route to a node. The source has itself as `previous`, and no way.
  struct Arrival {
    uint64_t way;  // Its index among all the ways.
    Vertex previous;
  };

  explicit FirstRouteTree(const WayLists& lists)
      : arrivals_(lists.size()), pending_(lists.items.size() + 1) {}

  static uint64_t memory_bytes(const WayLists& lists) {
    return (lists.size() + lists.items.size()) * sizeof(Arrival);
  }

  // The search over `ways` has settled all within the radius. Writing before testing spares a
  // branch that cannot be predicted.
  template <class Ways, class Search>
  void grow(const Ways& ways, const Search& search, Vertex source, Length radius,
            const Workers& workers) {
    for (const Vertex node : search.reached()) arrivals_[node].previous = kNoVertex;
    Arrival* pending = pending_.data();
    size_t count = 0;
    const auto enter = [&](Vertex node, const Arrival& arrival) {
      arrivals_[node] = arrival;
      const auto here = search.length_to(node);
      for (uint64_t index = ways.starts[node + 1]; index-- > ways.starts[node];) {
        const auto there = here + ways.items[index].length;
        pending[count] = {index, node};
        count += static_cast<size_t>(there == search.length_to(ways.items[index].head)) &
                 static_cast<size_t>(there <= radius);
      }
    };
    enter(source, {0, source});
    for (size_t step = 1; count > 0; ++step) {
      workers.poll_at(step);
      const Arrival arrival = pending[--count];
      const Vertex head = ways.items[arrival.way].head;
      if (arrivals_[head].previous == kNoVertex) enter(head, arrival);
    }
  }

  const Arrival& arrival(Vertex node) const { return arrivals_[node]; }

 private:
  Array<Arrival> arrivals_;
  Array<Arrival> pending_;
};

}  // namespace apsp2
