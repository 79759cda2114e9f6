#pragma once

#include "core/routing/guided_search.h"

namespace apsp2 {

// What one search may not take, beside what the rules close.
struct Bans {
  FlatMap vertices{};
  std::vector<Way> first_ways{};
  bool has_direct_ways = false;  // All those from the start to the target.
};

// Finds shortest routes to one target, where there are no restrictions. It searches from both ends
// for as long as that is quick, as it is between near vertices and among hubs, and then by a guide.
class RouteFinder {
 public:
  RouteFinder(RuledGraph& graph, Vertex target);

  std::optional<Route> find(Vertex start, const Bans& bans, Length limit);
  // Before many searches from vertices that are no farther than this one.
  void expect_many(Vertex farthest);

 private:
  std::span<const Way> allowed_ways(Vertex v, Direction direction);
  // Empty also if it gives up, which leaves `openings_left_` at 0.
  std::optional<Route> search_both_ends(Length limit);

  RuledGraph& graph_;
  Vertex target_;
  Vertex start_ = 0;
  const Bans* bans_ = nullptr;
  uint64_t openings_left_ = 0;
  std::vector<Way> allowed_;
  GivenSearch sides_[2];
  FirstRoutes first_routes_;
  std::optional<Guide> guide_;
  std::optional<GuidedSearch> guided_;
};

}  // namespace apsp2
