// Dijkstra's search for one source after another over a loaded graph. It runs on lengths of 64 bits
// where those hold every route, as they nearly always do, since that is far quicker.
#pragma once

#include "core/routing/ruled_graph.h"

namespace apsp2 {

struct __attribute__((packed)) NarrowWay {
  uint64_t length;
  Vertex head;
};

inline uint64_t length_along(const NarrowWay& way, Direction /*direction*/) {
  return way.length;
}

// What the threads share. The lists must outlive it.
struct SearchedWays {
  SearchedWays(const RuledGraph& graph, const WayLists& lists);

  const WayLists& wide;
  MemoryClaim claim;
  std::optional<Lists<NarrowWay>> narrow;
};

class WaySearch {
 public:
  WaySearch(const SearchedWays& ways, const Workers& workers)
      : ways_(ways),
        search_(ways.narrow ? Either(std::in_place_type<Narrow>, *ways.narrow, workers)
                            : Either(std::in_place_type<LoadedSearch>, ways.wide, workers)) {}

  // Calls `settle(node, length)`, nearest first, for as long as that returns true.
  template <class Settle>
  void run(Vertex source, Length limit, Settle settle) {
    const auto run_one = [&]<class Search>(Search& search) {
      using L = typename Search::Sum;
      search.run(
          {&source, 1}, kForward, static_cast<L>(std::min<Length>(limit, kFar<L> - 1)),
          [&](Vertex node, L length) {
            return settle(node, Length{length}) ? Search::Then::kGoOn : Search::Then::kStop;
          },
          [](Vertex, Vertex, auto) {});
    };
    std::visit(run_one, search_);
  }

  // Calls `body(lists, search)` with those of the width in use.
  template <class Body>
  void inspect(Body body) const {
    if (ways_.narrow) return body(*ways_.narrow, std::get<Narrow>(search_));
    body(ways_.wide, std::get<LoadedSearch>(search_));
  }

 private:
  using Narrow = Dijkstra<MemoryArcs<Lists<NarrowWay>>, uint64_t>;
  using Either = std::variant<Narrow, LoadedSearch>;

  const SearchedWays& ways_;
  Either search_;
};

}  // namespace apsp2
