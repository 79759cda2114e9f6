// Yen's method, as Lawler arranged it. A candidate is the shortest of the routes that follow an
// earlier one up to a fork, and there take none of some ways. These sets do not overlap.
#include <map>

#include "core/routing/alternatives.h"

namespace apsp2 {
namespace {

struct Candidate {
  Route route;
  size_t fork;
  std::vector<Way> banned_at_fork;

  uint64_t bytes() const {
    return 2 * sizeof(*this) + (route.ways.capacity() + banned_at_fork.capacity()) * sizeof(Way);
  }
};

class Candidates {
 public:
  Candidates(RuledGraph& graph, RouteFinder& finder, bool bans_direct_ways)
      : graph_(graph),
        finder_(finder),
        bans_direct_ways_(bans_direct_ways),
        claim_(graph.stored().claim()) {}

  bool empty() const { return waiting_.empty(); }

  void add(Candidate candidate) {
    claim_.set(bytes_ += candidate.bytes());
    const Length length = candidate.route.length;
    waiting_.emplace(length, std::move(candidate));
  }

  Candidate take_shortest() { return take(waiting_.begin()); }

  // Keeps only as many as are still wanted.
  void branch_from(const Candidate& parent, uint64_t wanted) {
    const Route& route = parent.route;
    Bans bans;
    Route root{route.start};
    for (size_t step = 0; step < route.ways.size(); ++step) {
      graph_.stored().poll();
      const bool is_full = waiting_.size() == wanted;
      const Length too_long = is_full ? waiting_.rbegin()->first : graph_.limit() + 1;
      if (too_long <= route.length) return;
      if (step >= parent.fork) {
        bans.first_ways = step == parent.fork ? parent.banned_at_fork : std::vector<Way>();
        bans.first_ways.push_back(route.ways[step]);
        bans.has_direct_ways = bans_direct_ways_ && step == 0;
        try_fork(root, bans, too_long - 1 - root.length);
        if (waiting_.size() > wanted) take(std::prev(waiting_.end()));
      }
      bans.vertices.find_or_add(route.vertex_at(step), 0);
      root.add(route.ways[step]);
    }
  }

 private:
  using Waiting = std::multimap<Length, Candidate>;

  Candidate take(Waiting::iterator place) {
    bytes_ -= place->second.bytes();
    return std::move(waiting_.extract(place).mapped());
  }

  void try_fork(const Route& root, const Bans& bans, Length limit) {
    const std::optional<Route> rest = finder_.find(root.vertex_at(root.ways.size()), bans, limit);
    if (!rest) return;
    Candidate candidate{root, root.ways.size(), bans.first_ways};
    for (const Way& way : rest->ways) candidate.route.add(way);
    add(std::move(candidate));
  }

  RuledGraph& graph_;
  RouteFinder& finder_;
  bool bans_direct_ways_;
  MemoryClaim claim_;
  uint64_t bytes_ = 0;
  Waiting waiting_;
};

}  // namespace

void cheapest_routes(RuledGraph& graph, RouteFinder& finder, const Alternatives& wanted,
                     const RouteVisitor& visit) {
  // Each step takes a search. A few from both ends are quicker than making a guide.
  constexpr size_t kMostUnguidedSteps = 16;
  if (wanted.shortest.ways.size() > kMostUnguidedSteps) finder.expect_many(wanted.shortest.start);
  Candidates candidates(graph, finder, wanted.bans_direct_ways);
  candidates.add({wanted.shortest, 0, {}});
  for (uint64_t left = wanted.count; left > 0 && !candidates.empty();) {
    const Candidate next = candidates.take_shortest();
    visit(next.route);
    if (--left > 0) candidates.branch_from(next, left);
  }
}

}  // namespace apsp2
