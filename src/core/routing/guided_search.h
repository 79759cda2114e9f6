// A*, as Dijkstra's search over lengths that are reduced by a guide. Closures and penalties lower
// no distance, so the stored ones stay lower bounds (after Strasser and Zeitz).
#pragma once

#include "core/routing/first_routes.h"
#include "core/routing/ruled_graph.h"

namespace apsp2 {

// A lower bound on the length from each vertex to one target, or kFar if no route leads there.
class Guide {
 public:
  // Takes the stored distances if it can. Otherwise it searches back as far as `start`, and takes
  // what lies beyond `limit` to have no route.
  Guide(RuledGraph& graph, Vertex start, Vertex target, Length limit);

  Length operator()(Vertex v);

 private:
  RuledGraph& graph_;
  Vertex target_;
  MemoryClaim claim_;
  FlatMap places_;
  std::vector<Length> known_;
  std::optional<GivenSearch> backward_;
  Length radius_ = kFar<Length>;
};

class GuidedSearch {
 public:
  using WaysFrom = std::function<std::span<const Way>(Vertex)>;
  // Along no way may it fall by more than the way's length. It is 0 at the goal.
  using LeastLeft = std::function<Length(Vertex)>;

  explicit GuidedSearch(RuledGraph& graph) : graph_(graph), search_(graph) {}

  std::optional<Route> find(Vertex start, Vertex goal, Length limit, const WaysFrom& ways_from,
                            const LeastLeft& least_left);

 private:
  RuledGraph& graph_;
  GivenSearch search_;
  FirstRoutes first_routes_;
  std::vector<Way> reduced_;
};

}  // namespace apsp2
