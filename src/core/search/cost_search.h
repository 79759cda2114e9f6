// Dijkstra's search, over any source of arcs with lengths.
#pragma once

#include <variant>

#include "core/base/flat_map.h"
#include "core/search/arcs.h"

namespace apsp2 {

// Vertices by length, least first. A vertex may be in it more than once.
template <class L>
class LengthQueue {
 public:
  struct Item {
    L length;
    Vertex vertex;

    // Where it is free, ties come in order of number, which spares misses in arrays by vertex.
    auto key() const {
      if constexpr (sizeof(L) == sizeof(Vertex)) {
        return uint64_t{length} << 32 | vertex;
      } else {
        return length;
      }
    }
  };

  size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  const Item& top() const { return items_.front(); }
  void clear() { items_.clear(); }

  void push(L length, Vertex vertex) {
    items_.emplace_back();
    rise(items_.size() - 1, {length, vertex});
  }

  // Unlike std::pop_heap, this picks a child without a branch, which could not be predicted.
  Item pop() {
    const Item least = items_.front();
    const size_t last = items_.size() - 1;
    Item* items = items_.data();
    size_t hole = 0;
    for (size_t child = 1; child < last; child = 2 * hole + 1) {
      child += static_cast<size_t>(items[child + 1].key() < items[child].key());
      if (child == last) break;
      items[hole] = items[child];
      hole = child;
    }
    rise(hole, items[last]);
    items_.pop_back();
    return least;
  }

 private:
  void rise(size_t hole, const Item item) {
    Item* items = items_.data();
    for (; hole > 0 && item.key() < items[(hole - 1) / 2].key(); hole = (hole - 1) / 2) {
      items[hole] = items[(hole - 1) / 2];
    }
    items[hole] = item;
  }

  std::vector<Item> items_;
};

// Another kind of arc has a `head` too, and an overload of this.
template <class L>
L length_along(const CostArc<L>& arc, Direction direction) {
  return arc.length[direction];
}

// Its time follows what it visits. So does its memory, unless the arcs are all in memory.
template <class Arcs, class L>
class Dijkstra {
 public:
  using Sum = L;
  enum class Then { kGoOn, kTurnBack, kStop };
  enum class Way { kFirst, kShorter, kTied };

  // Takes what the source of arcs does.
  template <class... Sources>
  explicit Dijkstra(Sources&... sources) : arcs(sources...) {
    if constexpr (kIsDense) lengths_.assign(arcs.size(), kFar<L>);
  }

  static uint64_t memory_bytes(Vertex vertices) {
    return uint64_t{vertices} * (sizeof(L) + 2 * sizeof(Vertex) + sizeof(CostArc<L>));
  }

  void start(std::span<const Vertex> roots, Direction direction, L limit) {
    if constexpr (kIsDense) {
      for (const Vertex v : reached_) lengths_[v] = kFar<L>;
    } else {
      places_.clear();
      lengths_.clear();
    }
    reached_.clear();
    queue_.clear();
    direction_ = direction;
    limit_ = limit;
    for (const Vertex root : roots) offer(root, 0);
  }

  // Calls `settle(vertex, length)`, which returns a Then, for the vertices within `limit` of the
  // roots, nearest first. Calls `found(from, to, way)` for each arc that is no worse than the best.
  template <class Settle, class Found>
  void run(std::span<const Vertex> roots, Direction direction, L limit, Settle settle,
           Found found) {
    start(roots, direction, limit);
    while (!queue_.empty()) {
      const auto [length, place] = queue_.pop();
      if (length != lengths_[place]) continue;
      const Vertex v = take(place);
      const Then then = settle(v, length);
      if (then == Then::kStop) return;
      if (then == Then::kGoOn) relax(v, length, [&](Vertex to, L, Way way) { found(v, to, way); });
    }
  }

  // The plain search. `visit(vertex, length)` returns nothing.
  template <class Visit>
  void visit_all(std::span<const Vertex> roots, Direction direction, L limit, Visit visit) {
    const auto settle = [&](Vertex v, L length) {
      visit(v, length);
      return Then::kGoOn;
    };
    run(roots, direction, limit, settle, [](Vertex, Vertex, Way) {});
  }

  // Runs the plain search in memory, and then calls `visit(vertex, length)` in order of number.
  template <class Visit>
  void visit_by_number(Vertex root, Direction direction, L limit,
                       Visit visit) requires Arcs::kIsInMemory {
    visit_all({&root, 1}, direction, limit, [](Vertex, L) {});
    constexpr size_t kSweptPerSorted = 32;
    if (reached_.size() * kSweptPerSorted < lengths_.size()) {
      std::ranges::sort(reached_);
      for (const Vertex v : reached_) visit(v, lengths_[v]);
      return;
    }
    for (Vertex v = 0; v < lengths_.size(); ++v) {
      if (lengths_[v] != kFar<L>) visit(v, lengths_[v]);
    }
  }

  // These three take it on a step at a time after `start`, as those of HopSearch do.
  size_t frontier_size() const { return queue_.size(); }
  L next_length() {
    while (!queue_.empty() && queue_.top().length != lengths_[queue_.top().vertex]) queue_.pop();
    return queue_.empty() ? kFar<L> : queue_.top().length;
  }
  template <class Found>
  void settle_level(Found found, bool /*is_last*/) {
    bool is_done = false;
    for (const L length = next_length(); !is_done && next_length() == length;) {
      const Vertex v = take(queue_.pop().vertex);
      relax(v, length, [&](Vertex head, L through, Way way) {
        is_done = is_done || (way != Way::kTied && found(v, head, through));
      });
    }
  }

  // The likeliest to be settled next, so that its data can be fetched ahead.
  Vertex coming(Vertex otherwise) const requires Arcs::kIsInMemory {
    return queue_.empty() ? otherwise : queue_.top().vertex;
  }
  std::span<const Vertex> reached() const { return reached_; }
  // The shortest so far, or kFar.
  L length_to(Vertex v) const {
    if constexpr (kIsDense) {
      return lengths_[v];
    } else {
      const uint32_t place = places_.find(v);
      return place == FlatMap::kAbsent ? kFar<L> : lengths_[place];
    }
  }
  // Records a way that was found otherwise, and tells whether it is the shortest so far.
  bool offer(Vertex v, L length) {
    if (length >= length_to(v)) return false;
    lower(place_of(v), v, length);
    return true;
  }

  Arcs arcs;

 private:
  static constexpr bool kIsDense = Arcs::kIsInMemory;

  // In `lengths_` and the queue: the vertex itself, or else its index in `reached_`.
  uint32_t place_of(Vertex v) {
    if constexpr (kIsDense) {
      return v;
    } else {
      const uint32_t place = places_.find_or_add(v, lengths_.size());
      if (place == lengths_.size()) lengths_.push_back(kFar<L>);
      return place;
    }
  }
  Vertex take(uint32_t place) {
    arcs.step(reached_.size());
    return kIsDense ? place : reached_[place];
  }
  template <class Found>
  void relax(Vertex v, L length, Found found) {
    const Direction direction = direction_;
    const L limit = limit_;
    for (const auto& arc : arcs.at(v, direction)) {
      const L through = length + length_along(arc, direction);
      if (!kIsDense && through > limit) continue;
      const uint32_t place = place_of(arc.head);
      const L known = lengths_[place];
      if (through > std::min(known, limit)) continue;
      const Way better = known == kFar<L> ? Way::kFirst : Way::kShorter;
      found(arc.head, through, through == known ? Way::kTied : better);
      if (through < known) lower(place, arc.head, through);
    }
  }
  void lower(uint32_t place, Vertex v, L length) {
    if (lengths_[place] == kFar<L>) reached_.push_back(v);
    lengths_[place] = length;
    queue_.push(length, place);
  }

  std::conditional_t<kIsDense, std::monostate, FlatMap> places_;
  Array<L> lengths_;
  std::vector<Vertex> reached_;
  LengthQueue<L> queue_;
  Direction direction_ = kForward;
  L limit_ = 0;
};

template <class L>
using CostSearch = Dijkstra<MemoryArcs<CostGraph<L>>, L>;
using StoredSearch = Dijkstra<StoredArcs<CostArc<Length>>, Length>;

}  // namespace apsp2
