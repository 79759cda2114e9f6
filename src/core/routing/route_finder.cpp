#include "core/routing/route_finder.h"

#include "core/search/both_ends.h"

namespace apsp2 {

RouteFinder::RouteFinder(RuledGraph& graph, Vertex target)
    : graph_(graph), target_(target), sides_{GivenSearch(graph), GivenSearch(graph)} {
  for (GivenSearch& side : sides_) {
    side.arcs.at = [this](Vertex v, Direction direction) {
      if (openings_left_ == 0) return std::span<const Way>();
      --openings_left_;
      return allowed_ways(v, direction);
    };
  }
}

// No way leads to the start. The forward side opens it first, and so applies the bans there.
std::span<const Way> RouteFinder::allowed_ways(Vertex v, Direction direction) {
  const auto is_banned = [&](const Way& way) {
    if (way.head == start_) return true;
    if (bans_->vertices.size() > 0 && bans_->vertices.find(way.head) != FlatMap::kAbsent)
      return true;
    if (v != start_) return false;
    return (bans_->has_direct_ways && way.head == target_) ||
           std::ranges::any_of(bans_->first_ways, [&](const Way& ban) { return ban.is_same(way); });
  };
  allowed_.clear();
  for (const Way& way : graph_.open_ways(v, direction)) {
    if (!is_banned(way)) allowed_.push_back(way);
  }
  return allowed_;
}

std::optional<Route> RouteFinder::search_both_ends(Length limit) {
  GivenSearch& forward = sides_[kForward];
  GivenSearch& backward = sides_[kBackward];
  forward.start({&start_, 1}, kForward, limit);
  backward.start({&target_, 1}, kBackward, limit);
  const Length shortest = meet(sides_, start_, limit, [](Length best) { return best + 1; }).length;
  if (shortest > limit || openings_left_ == 0) return std::nullopt;
  // Each vertex of a shortest route is settled forward, or has its true length backward.
  const Length radius = forward.next_length();
  const auto admits = [&](Vertex v, Length length) {
    return length < radius ? length == forward.length_to(v)
                           : length + backward.length_to(v) == shortest;
  };
  const auto ways_from = [&](Vertex v) { return allowed_ways(v, kForward); };
  return first_routes_.route(start_, target_, graph_.alone(), ways_from, admits);
}

void RouteFinder::expect_many(Vertex farthest) {
  if (!guide_) guide_.emplace(graph_, farthest, target_, graph_.limit());
}

std::optional<Route> RouteFinder::find(Vertex start, const Bans& bans, Length limit) {
  // Opening so many vertices takes about as long as the first few steps by a guide.
  constexpr uint64_t kUnguidedOpenings = 128;
  if (start == target_) return Route{start};
  start_ = start;
  bans_ = &bans;
  if (!guide_) {
    const StoredPart part = graph_.stored().part_at(start);
    if (!part.holds(target_)) return std::nullopt;
    openings_left_ = graph_.has_guide() ? kUnguidedOpenings : UINT64_MAX;
    std::optional<Route> route = search_both_ends(limit);
    if (openings_left_ > 0) return route;
  }
  Guide& guide = guide_ ? *guide_ : guide_.emplace(graph_, start, target_, kLongestRoute);
  GuidedSearch& guided = guided_ ? *guided_ : guided_.emplace(graph_);
  return guided.find(
      start, target_, limit, [&](Vertex v) { return allowed_ways(v, kForward); }, std::ref(guide));
}

}  // namespace apsp2
