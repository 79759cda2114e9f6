#include "core/routing/guided_search.h"

namespace apsp2 {

Guide::Guide(RuledGraph& graph, Vertex start, Vertex target, Length limit)
    : graph_(graph), target_(target), claim_(graph.stored().claim()) {
  if (graph.has_guide()) return;
  GivenSearch& search = backward_.emplace(graph);
  search.arcs.at = [&graph](Vertex v, Direction side) { return graph.open_ways(v, side); };
  const auto settle = [&](Vertex v, Length length) {
    if (v != start) return GivenSearch::Then::kGoOn;
    radius_ = length;
    return GivenSearch::Then::kStop;
  };
  search.run({&target, 1}, kBackward, limit, settle, [](Vertex, Vertex, auto) {});
}

Length Guide::operator()(Vertex v) {
  constexpr uint64_t kBytesPerKnown = 96;
  if (backward_) return std::min(backward_->length_to(v), radius_);
  if (const uint32_t place = places_.find(v); place != FlatMap::kAbsent) return known_[place];
  if (known_.size() % 256 == 0) {
    graph_.stored().poll();
    claim_.set((known_.size() + 256) * kBytesPerKnown);
  }
  known_.push_back(graph_.stored_length(v, target_));
  places_.find_or_add(v, known_.size() - 1);
  return known_.back();
}

std::optional<Route> GuidedSearch::find(Vertex start, Vertex goal, Length limit,
                                        const WaysFrom& ways_from, const LeastLeft& least_left) {
  const Length least = least_left(start);
  if (least > limit) return std::nullopt;
  search_.arcs.at = [&](Vertex node, Direction) {
    const Length here = least_left(node);
    reduced_.clear();
    for (Way way : ways_from(node)) {
      const Length there = least_left(way.head);
      if (there > limit) continue;
      require_intact(way.length + there >= here, "a distance disagrees with the edges");
      way.length += there - here;
      reduced_.push_back(way);
    }
    return std::span<const Way>(reduced_);
  };
  const auto settle = [&](Vertex node, Length) {
    return node == goal ? GivenSearch::Then::kStop : GivenSearch::Then::kGoOn;
  };
  search_.run({&start, 1}, kForward, limit - least, settle, [](Vertex, Vertex, auto) {});
  const Length detour = search_.length_to(goal);
  if (detour == kFar<Length>) return std::nullopt;
  // The search has settled every node with a smaller detour, so no other can have one.
  const auto admits = [&](Vertex node, Length length) {
    return length + least_left(node) <= least + std::min(detour, search_.length_to(node));
  };
  return first_routes_.route(start, goal, graph_.alone(), ways_from, admits);
}

}  // namespace apsp2
