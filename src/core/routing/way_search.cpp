#include "core/routing/way_search.h"

namespace apsp2 {

SearchedWays::SearchedWays(const RuledGraph& graph, const WayLists& lists)
    : wide(lists), claim(graph.stored().claim()) {
  // A shortest route leaves each node at most once.
  Length longest = 0;
  for (Vertex node = 0; node < lists.size(); ++node) {
    graph.alone().poll_at(node);
    Length dearest = 0;
    for (const Way& way : lists[node]) dearest = std::max(dearest, way.is_open() ? way.length : 0);
    longest += dearest;
    if (longest >= kFar<uint64_t> / 2) return;
  }
  claim.set(lists.size() * sizeof(uint64_t) + lists.items.size() * sizeof(NarrowWay));
  Lists<NarrowWay>& copy = narrow.emplace(Lists<NarrowWay>{lists.starts, {}});
  copy.items.reserve(lists.items.size());
  for (const Way& way : lists.items) {
    graph.alone().poll_at(copy.items.size());
    copy.add({way.is_open() ? static_cast<uint64_t>(way.length) : kFar<uint64_t>, way.head});
  }
}

}  // namespace apsp2
