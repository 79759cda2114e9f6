// One side of a search from both ends, for costs, after Spira, and Wilson and Zwick. A vertex's
// arcs come cheapest first, and each is read only when the search gets to its middle. So a hub
// costs no more than its few cheap arcs. Lengths are doubled here, which keeps the middles whole.
#pragma once

#include "core/search/cost_search.h"

namespace apsp2 {

// `Arcs` has `open(v, direction)`, which gives a `Queue`, and `take(queue)`, which gives the next
// head and length, or kFar as the length once there is none. It hears `expect(v, direction)`
// for each vertex that may be opened.
template <class Arcs, class L>
class MidpointSearch {
 public:
  using Sum = L;

  explicit MidpointSearch(Arcs& source) : arcs(source) {}

  void start(Vertex root, Direction direction, L limit) {
    direction_ = direction;
    limit_ = limit;
    steps_ = 0;
    places_.clear();
    reached_.clear();
    events_.clear();
    offer(root, 0);
  }

  uint64_t steps() const { return steps_; }
  L next_length() {
    while (!events_.empty() && is_stale(events_.top())) events_.pop();
    return events_.empty() ? kFar<L> : events_.top().length;
  }
  // Takes one step, which opens a vertex or passes the middle of an arc.
  template <class Found>
  void settle_level(Found found, bool /*is_last*/) {
    ++steps_;
    arcs.step(reached_.size());
    const uint32_t place = events_.pop().vertex;
    if (State& state = reached_[place]; !state.is_open) {
      state.is_open = true;
      state.rest = arcs.open(state.vertex, direction_);
    } else {
      const State tail = state;
      const L through = tail.due + (tail.due - tail.length);
      if (offer(tail.next_head, through)) found(tail.vertex, tail.next_head, through);
    }
    State& state = reached_[place];
    const auto [head, length] = arcs.take(state.rest);
    const bool goes_on = length != kFar<L> && state.length + 2 * length <= limit_;
    state.next_head = head;
    state.due = goes_on ? state.length + length : kFar<L>;
    if (goes_on) events_.push(state.due, place);
  }

  // The shortest so far, or kFar.
  L length_to(Vertex v) const {
    const uint32_t place = places_.find(v);
    return place == FlatMap::kAbsent ? kFar<L> : reached_[place].length;
  }

  Arcs& arcs;

 private:
  struct State {
    Vertex vertex;
    L length;
    L due;  // When it is to be opened, and after that when its next arc is.
    bool is_open = false;
    Vertex next_head = 0;
    typename Arcs::Queue rest{};
  };

  // An event that a shorter way has left behind may stand in for a later one of the same length.
  bool is_stale(const typename LengthQueue<L>::Item& event) const {
    return reached_[event.vertex].due != event.length;
  }

  bool offer(Vertex v, L length) {
    const uint32_t place = places_.find_or_add(v, reached_.size());
    if (place == reached_.size()) reached_.push_back({v, kFar<L>, kFar<L>});
    State& state = reached_[place];
    if (length >= state.length || state.is_open) return false;
    state.length = state.due = length;
    events_.push(length, place);
    arcs.expect(v, direction_);
    return true;
  }

  Direction direction_ = kForward;
  L limit_ = 0;
  uint64_t steps_ = 0;
  FlatMap places_;
  std::vector<State> reached_;
  LengthQueue<L> events_;
};

}  // namespace apsp2
