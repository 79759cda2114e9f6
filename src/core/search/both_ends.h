// Pohl's search from both ends.
#pragma once

#include "core/base/costs.h"

namespace apsp2 {

template <class L>
struct Meeting {
  L length = kFar<L>;
  Vertex ends[2] = {};  // Of the arc on which the sides met, by Direction.
};

struct SmallerFrontier {
  template <class Search>
  Direction operator()(const Search (&sides)[2]) const {
    return sides[kForward].frontier_size() <= sides[kBackward].frontier_size() ? kForward
                                                                               : kBackward;
  }
};

// The sides, by Direction, have just started. Finds the shortest route that is no longer than
// `limit`. It goes on until each route below `beyond(shortest)` has a vertex that both sides know.
// `choose(sides)` gives the one to grow next.
template <class Search, class Beyond, class Choose = SmallerFrontier,
          class L = typename Search::Sum>
Meeting<L> meet(Search (&sides)[2], Vertex from, L limit, Beyond beyond, Choose choose = {}) {
  Meeting<L> best{sides[kBackward].length_to(from), {from, from}};
  limit = std::min(limit, kFar<L> - 1);
  L bound = std::min<L>(limit + 1, beyond(best.length));
  while (true) {
    // No route that the sides have yet to see is shorter.
    const L unseen = sides[kForward].next_length() + sides[kBackward].next_length() +
                     sides[kForward].arcs.least_length();
    if (unseen >= bound) return best;
    const Direction side = choose(sides);
    const auto touch = [&, &other = sides[opposite(side)]](Vertex tail, Vertex head, L length) {
      length += other.length_to(head);
      if (length >= best.length) return false;
      best.length = length;
      best.ends[side] = tail;
      best.ends[opposite(side)] = head;
      bound = std::min<L>(bound, beyond(length));
      return unseen >= bound;
    };
    sides[side].settle_level(touch, unseen == limit);
  }
}

}  // namespace apsp2
