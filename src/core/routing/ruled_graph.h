// A stored graph as one call sees it: with its parallel edges and loops, and under the call's
// rules.
#pragma once

#include "core/layouts/table/table.h"
#include "core/routing/scale.h"
#include "core/routing/way.h"

namespace apsp2 {

// Taking these edges in a row costs so much more. kNoCost forbids it.
struct Restriction {
  std::vector<int64_t> edges;  // At least one.
  Cost cost;
};

struct Rules {
  std::vector<int64_t> avoided_edges{};
  std::vector<Vertex> avoided_vertices{};
  std::vector<Restriction> restrictions{};
  Cost max_cost = kNoCost;
};

class RuledGraph {
 public:
  // `has_true_distances` if the result has a row with the true distance of every pair that has a
  // route. `finer_digits` is as for Scale. The result and the rules must outlive this.
  RuledGraph(StoredResult& result, const Rules& rules, bool has_true_distances,
             int32_t finer_digits = 0);

  StoredResult& stored() const { return result_; }
  Vertex size() const { return result_.manifest().vertex_count; }
  const Scale& scale() const { return scale_; }
  std::span<const Restriction> restrictions() const { return rules_.restrictions; }
  // Of a route's length.
  Length limit() const { return limit_; }
  bool has_closures() const { return avoided_edges_.size() + avoided_vertices_.size() > 0; }
  bool is_avoided(Vertex v) const { return is_in(avoided_vertices_, v); }
  // For work on this thread.
  const Workers& alone() const { return alone_; }

  // Whether `stored_length` is true and quick.
  bool has_guide() const { return has_guide_; }
  // Without the rules. kFar if there is no route.
  Length stored_length(Vertex from, Vertex to);

  // Both are valid until the next call of either. The first leaves out what is closed, and does not
  // tell which ways are reversed; backward, it may not tell their edges either.
  std::span<const Way> open_ways(Vertex v, Direction direction);
  std::span<const Way> all_ways_from(Vertex v);

  // `load` is `load_open` and then `close`, which also takes nodes beyond the vertices.
  LoadedWays load();
  LoadedWays load_open();
  void close(WayLists& lists) const;
  LoadedWays reversed(const WayLists& lists) const;

 private:
  static bool is_in(const FlatMap& set, uint64_t key) {
    return set.size() > 0 && set.find(key) != FlatMap::kAbsent;
  }
  bool is_closed(const Way& way) const {
    return !way.is_open() || is_avoided(way.head) ||
           (way.is_edge && is_in(avoided_edges_, way.edge));
  }
  void read(Vertex v, Direction direction, bool tells_rows);
  void add_spare(Vertex v, Direction direction);
  int64_t edge_between(Vertex from, Vertex to);

  StoredResult& result_;
  const Rules& rules_;
  SpareArcs* spare_;
  Scale scale_;
  Length limit_;
  bool has_guide_;
  Workers alone_;
  MemoryClaim claim_;
  FlatMap avoided_edges_;
  FlatMap avoided_vertices_;
  Array<int64_t> ids_;
  std::vector<Way> ways_;
};

// Calls `visit(from, to, way)` for each arc, or without direction once for each edge, in the
// direction of its row. `ways_from(v)` gives a vertex's ways.
template <class WaysFrom, class Visit>
void for_each_listed_edge(const RuledGraph& graph, WaysFrom ways_from, Visit visit) {
  const bool is_directed = graph.stored().metric().is_directed;
  for (Vertex v = 0; v < graph.size(); ++v) {
    graph.alone().poll_at(v);
    for (const Way& way : ways_from(v)) {
      const bool is_reversed = way.is_reversed && !is_directed;
      if (!is_directed && (v > way.head || (v == way.head && is_reversed))) continue;
      visit(is_reversed ? way.head : v, is_reversed ? v : way.head, way);
    }
  }
}

// A source of arcs that a function gives, for a search whose memory follows what it visits.
class GivenWays {
 public:
  static constexpr bool kIsInMemory = false;

  explicit GivenWays(RuledGraph& graph)
      : graph_(graph),
        claim_(graph.stored().claim()),
        least_length_(graph.stored().metric().has_costs ? 0 : graph.scale().of_stored(1)) {}

  Length least_length() const { return least_length_; }
  void step(size_t reached) {
    // With the map of places, the marks of the walk that follows, and room for growing.
    constexpr uint64_t kBytesPerReached = 256;
    if (++steps_ % 64 != 0) return;
    graph_.stored().poll();
    claim_.set(reached * kBytesPerReached);
  }

  std::function<std::span<const Way>(Vertex, Direction)> at;

 private:
  RuledGraph& graph_;
  MemoryClaim claim_;
  Length least_length_;
  size_t steps_ = 0;
};

using GivenSearch = Dijkstra<GivenWays, Length>;

}  // namespace apsp2
