#pragma once

#include "core/methods/labels/hierarchy.h"

namespace apsp2 {

template <class Sum>
struct OneWayArc {
  Vertex head;
  Sum length;
};

template <class Sum>
Sum length_along(const OneWayArc<Sum>& arc, Direction /*direction*/) {
  return arc.length;
}

// The core's arcs in each direction, less those that lead to a hub of an earlier batch. A search
// would only turn back there, and most arcs lead to the highest hubs.
template <class Sum>
class CoreArcs {
 public:
  template <class L>
  CoreArcs(const CostGraph<L>& core, std::span<const Vertex> ranks, L limit, size_t sides,
           Workers& workers)
      : ranks_(ranks), sides_(sides), lists_(core.size() * sides) {
    const auto for_each_list = [&](auto body) {
      workers.for_each_item(lists_.size(), [&](size_t index, unsigned) {
        body(lists_[index], core[index / sides], kDirections[index % sides]);
      });
    };
    for_each_list([&](List& list, std::span<const CostArc<L>> arcs, Direction direction) {
      list.size = std::ranges::count_if(
          arcs, [&](const CostArc<L>& arc) { return arc.length[direction] <= limit; });
    });
    uint64_t count = 0;
    for (List& list : lists_) list.first = std::exchange(count, count + list.size);
    arcs_.resize(count);
    for_each_list([&](const List& list, std::span<const CostArc<L>> arcs, Direction direction) {
      OneWayArc<Sum>* const first = arcs_.data() + list.first;
      OneWayArc<Sum>* end = first;
      for (const CostArc<L>& arc : arcs) {
        if (arc.length[direction] <= limit)
          *end++ = {arc.head, static_cast<Sum>(arc.length[direction])};
      }
      std::sort(first, end, [&](auto a, auto b) { return ranks[a.head] > ranks[b.head]; });
    });
  }

  // Drops the vertex's arcs to the hubs above this rank.
  void drop_above(Vertex rank, Vertex v) {
    for (List& list : std::span(&lists_[v * sides_], sides_)) {
      while (list.size > 0 && ranks_[arcs_[list.first + list.size - 1].head] < rank) --list.size;
    }
  }

  // One search's source of arcs.
  class Source {
   public:
    static constexpr bool kIsInMemory = true;

    Source(const CoreArcs& all, const Workers& workers) : all_(all), workers_(workers) {}

    Vertex size() const { return all_.ranks_.size(); }
    void step(size_t /*reached*/) { workers_.poll_at(++steps_); }
    std::span<const OneWayArc<Sum>> at(Vertex v, Direction direction) const {
      const List& list = all_.lists_[v * all_.sides_ + direction];
      return {all_.arcs_.data() + list.first, list.size};
    }

   private:
    const CoreArcs& all_;
    const Workers& workers_;
    size_t steps_ = 0;
  };

 private:
  struct List {
    uint64_t first;
    uint32_t size;
  };

  std::span<const Vertex> ranks_;
  size_t sides_;
  Array<List> lists_;
  Array<OneWayArc<Sum>> arcs_;
};

}  // namespace apsp2
