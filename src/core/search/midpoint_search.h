// A search from both ends for costs, after Spira, and Wilson and Zwick. A vertex's arcs come
// cheapest first, and each is read only when the search gets to its middle. So a hub costs no more
// than its few cheap arcs. Lengths are doubled here, which keeps the middles whole.
//
// It has no queue. As in the rho-stepping of Dong and others, a round takes about an eighth of what
// is waiting, so that its cache misses overlap. A vertex starts again if a shorter way turns up.
#pragma once

#include "core/base/costs.h"
#include "core/base/flat_map.h"

namespace apsp2 {

// `Arcs` has `open(v, direction)`, which gives a `Queue`, and `take(queue)`, which gives the next
// head and length, or kFar as the length once there is none. Before a vertex is opened it hears
// `expect(v, direction)`, and a while later `expect_soon(v, direction)`. Before it goes on with
// one, it hears `expect(queue)`.
template <class Arcs, class L>
class MidpointSearch {
 public:
  explicit MidpointSearch(Arcs& arcs) : arcs_(arcs) {}

  // kFar if it is more than `limit`.
  L length(Vertex from, Vertex to, L limit) {
    places_.clear();
    known_.clear();
    bound_ = 2 * limit + 1;
    for (Side& side : sides_) {
      side.visits.clear();
      side.waiting.clear();
      side.radius = side.steps = 0;
    }
    offer(kForward, from, 0);
    offer(kBackward, to, 0);
    // No route that the sides have yet to see is shorter than their two radii.
    while (sides_[kForward].radius + sides_[kBackward].radius < bound_) {
      run_round(sides_[kForward].steps <= sides_[kBackward].steps ? kForward : kBackward);
    }
    return bound_ > 2 * limit ? kFar<L> : bound_ / 2;
  }

  // Of all its searches so far. A step opens a vertex or passes the middle of an arc.
  uint64_t steps() const { return steps_; }
  // With the room that arrays keep for growing.
  uint64_t held_bytes() const {
    constexpr uint64_t kBytesPerVisit =
        3 * (sizeof(Visit) + 2 * sizeof(Event) + sizeof(Known) + 24);
    return (sides_[kForward].visits.size() + sides_[kBackward].visits.size()) * kBytesPerVisit;
  }

 private:
  struct Known {
    L lengths[2] = {kFar<L>, kFar<L>};  // The shortest so far, by Direction.
  };
  struct Visit {
    // Built in place, since copying one that was just written would stall.
    Visit(L length, Vertex vertex, uint32_t place) : length(length), vertex(vertex), place(place) {}

    L length;
    Vertex vertex;
    uint32_t place;
    Vertex next_head = kNoVertex;  // Until it is opened.
    typename Arcs::Queue rest{};
  };
  // A visit is due to be opened, and after that to go on to its next arc.
  struct Event {
    Event(L due, size_t visit) : due(due), visit(visit) {}

    L due;
    size_t visit;
  };
  struct Side {
    std::vector<Visit> visits;
    std::vector<Event> waiting;
    L radius = 0;  // Nothing that waits is due earlier.
    uint64_t steps = 0;
  };

  // The second earliest of a sample.
  static L end_of_round(const Side& side) {
    constexpr size_t kSampled = 16;
    if (side.waiting.size() < kSampled) return side.radius;
    L first = kFar<L>;
    L second = kFar<L>;
    for (size_t i = 0; i < kSampled; ++i) {
      const L due = side.waiting[i * side.waiting.size() / kSampled].due;
      second = std::min(second, std::max(first, due));
      first = std::min(first, due);
    }
    return second;
  }

  // Moves what is due by `end` to the round. A branch for each event could not be predicted.
  void take_round(Side& side, L end) {
    constexpr size_t kMaskBits = 64;
    std::vector<Event>& waiting = side.waiting;
    round_.clear();
    L radius = kFar<L>;
    for (size_t last = waiting.size(); last > 0;) {
      const size_t count = std::min(last, kMaskBits);
      uint64_t is_due = 0;
      for (size_t i = last - count; i < last; ++i) {
        const L is_later = (end - waiting[i].due) >> (8 * sizeof(L) - 1);
        is_due = 2 * is_due + static_cast<uint64_t>(1 - is_later);
        radius = std::min(radius, waiting[i].due | (is_later - 1));
      }
      for (; is_due != 0; is_due &= is_due - 1) {
        round_.push_back(
            std::exchange(waiting[last - 1 - std::countr_zero(is_due)], waiting.back()));
        waiting.pop_back();
      }
      last -= count;
    }
    side.radius = radius;
  }

  void run_round(Direction direction) {
    Side& side = sides_[direction];
    const L others = sides_[opposite(direction)].radius;
    const L end = end_of_round(side);
    // A hub must neither run far ahead of the rest, nor fall behind it.
    const size_t most_arcs = 8 + side.waiting.size() / 8;
    take_round(side, std::min(end, bound_ - others));
    for (const Event& event : round_) {
      const Visit& visit = side.visits[event.visit];
      visit.next_head == kNoVertex ? arcs_.expect(visit.vertex, direction)
                                   : arcs_.expect(visit.rest);
    }
    for (const Event& event : round_) {
      const Visit& visit = side.visits[event.visit];
      if (visit.next_head == kNoVertex) arcs_.expect_soon(visit.vertex, direction);
    }
    for (const Event& event : round_) {
      const Visit& visit = side.visits[event.visit];
      const L length = visit.length;
      if (known_[visit.place].lengths[direction] != length) continue;
      L due = event.due;
      Vertex head = visit.next_head;
      auto rest = head == kNoVertex ? arcs_.open(visit.vertex, direction) : visit.rest;
      for (size_t read = 0; read < most_arcs && due <= end && due + others < bound_; ++read) {
        count_step(side);
        if (head != kNoVertex) offer(direction, head, due + (due - length));
        const auto [next_head, arc] = arcs_.take(rest);
        head = next_head;
        due = arc != kFar<L> && length + 2 * arc < bound_ ? length + arc : kFar<L>;
      }
      side.visits[event.visit].next_head = head;
      side.visits[event.visit].rest = rest;
      wait(direction, due, event.visit);
    }
  }

  void count_step(Side& side) {
    ++side.steps;
    if (++steps_ % 256 == 0) arcs_.pause(held_bytes());
  }

  void wait(Direction direction, L due, size_t visit) {
    Side& side = sides_[direction];
    side.radius = std::min(side.radius, due);
    if (due + sides_[opposite(direction)].radius < bound_) side.waiting.emplace_back(due, visit);
  }

  void offer(Direction direction, Vertex v, L length) {
    const uint32_t place = places_.find_or_add(v, known_.size());
    if (place == known_.size()) known_.emplace_back();
    L* known = known_[place].lengths;
    if (length >= known[direction]) return;
    known[direction] = length;
    bound_ = std::min(bound_, length + known[opposite(direction)]);
    std::vector<Visit>& visits = sides_[direction].visits;
    wait(direction, length, visits.size());
    visits.emplace_back(length, v, place);
  }

  Arcs& arcs_;
  L bound_ = 0;  // The shortest route so far, or one more than the limit.
  Side sides_[2];
  FlatMap places_;
  std::vector<Known> known_;
  std::vector<Event> round_;
  uint64_t steps_ = 0;
};

}  // namespace apsp2
