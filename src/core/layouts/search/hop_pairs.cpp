// The landmarks bound a pair from both sides. A path that is shorter than the upper bound passes no
// landmark, so the search from both ends never has to open one.
#include "core/layouts/search/search_layout.h"
#include "core/search/graph_search.h"

namespace apsp2 {
namespace {

class HopPairs final : public PairSearch {
 public:
  explicit HopPairs(StoredGraph& graph) : rows_(graph.open(Stream::kDistances)), search_(graph) {
    rows_.hold_once_it_pays(graph.claim());
    graph.hold_arcs_once_it_pays();
  }

  Value find(const StoredPart& part, Vertex from, Vertex to, Value most) override {
    const Distance limit = std::min<Value>(most, part.limit);
    DistanceRange known{1, kFar<Distance>};
    if (has_landmarks(part)) {
      with_cell(part.distance_bits / 8,
                [&]<class Cell>(Cell) { bound<Cell>(part, from, to, known); });
    }
    const Distance depth = std::min(limit, std::max<Distance>(known.most, 1) - 1);
    if (known.least <= depth) {
      known.most = search_.distance_off_landmarks(part, from, to, depth).value_or(known.most);
    }
    return known.most <= limit ? known.most : kNoValue;
  }

  uint64_t work() const override { return search_.work(); }

 private:
  // By Direction: its hops to each landmark, and from each.
  using Row = std::array<std::array<int64_t, kSearchLandmarks>, 2>;

  template <class Cell>
  Row row_of(const StoredPart& part, Vertex v) {
    Cell cells[2][kSearchLandmarks];
    rows_.read(part.start + v * landmark_bytes(part), cells, landmark_bytes(part));
    Row row;
    for (const Direction side : kDirections) {
      std::ranges::transform(cells[side % stored_sides(part)], row[side].begin(), [](Cell cell) {
        return cell >= kInfinity<Cell> ? int64_t{kUnreachable} : int64_t{cell};
      });
    }
    return row;
  }

  // A landmark that reaches the source but not the target shows that there is no path.
  template <class Cell>
  void bound(const StoredPart& part, Vertex from, Vertex to, DistanceRange& known) {
    const Row source = row_of<Cell>(part, from);
    const Row target = row_of<Cell>(part, to);
    int64_t least = known.least;
    int64_t most = known.most;
    for (uint32_t i = 0; i < kSearchLandmarks; ++i) {
      most = std::min(most, source[kForward][i] + target[kBackward][i]);
      least = std::max({least, target[kBackward][i] - source[kBackward][i],
                        source[kForward][i] - target[kForward][i]});
    }
    known = {static_cast<Distance>(least), static_cast<Distance>(most)};
  }

  StreamReader rows_;
  GraphSearch search_;
};

}  // namespace

std::unique_ptr<PairSearch> hop_pair_search(StoredGraph& graph) {
  return std::make_unique<HopPairs>(graph);
}

}  // namespace apsp2
