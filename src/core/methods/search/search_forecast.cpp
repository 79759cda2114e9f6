// The trial counts hops even where there are costs. A search by midpoints reads about as many arcs.
#include "core/methods/search/search_forecast.h"

#include "core/base/random.h"
#include "core/search/both_ends.h"
#include "core/search/breadth_first.h"

namespace apsp2 {
namespace {

// Has no more arcs to give once it has counted enough of them.
class CountedArcs : public MemoryArcs<Graph> {
 public:
  static constexpr bool kIsInMemory = false;

  CountedArcs(const Graph& graph, const Workers& workers, uint64_t& count, uint64_t most)
      : MemoryArcs(graph, workers), count_(count), most_(most) {}

  static uint32_t least_length() { return 1; }
  size_t degree(Vertex v, Direction direction) const { return MemoryArcs::at(v, direction).size(); }
  std::span<const Vertex> at(Vertex v, Direction direction) {
    if (count_ >= most_) return {};
    count_ += degree(v, direction);
    return MemoryArcs::at(v, direction);
  }

 private:
  uint64_t& count_;
  uint64_t most_;
};

}  // namespace

double forecast_search(const Arrangement& arrangement, const Request& request, uint64_t most,
                       Workers& workers) {
  constexpr size_t kPairs = 32;
  constexpr size_t kFirstPairs = 6;
  const auto largest = std::ranges::find_if(arrangement.parts, &Part::sources);
  if (largest == arrangement.parts.end()) return 0;
  const Graph graph = arrangement.graph_of(*largest);
  std::atomic<uint64_t> total = 0;
  const auto try_pair = [&](size_t index) {
    Random random(index);
    uint64_t count = 0;
    const CountedArcs arcs(graph, workers, count, most);
    HopSearch<CountedArcs> sides[] = {HopSearch(arcs), HopSearch(arcs)};
    const Vertex from = random.below(largest->sources);
    sides[kForward].start(from, kForward);
    sides[kBackward].start(random.below(largest->size), kBackward);
    meet(sides, from, request.max_distance, std::identity(), side_with_fewer_arcs<CountedArcs>);
    total += count;
  };
  workers.for_each(kFirstPairs, [&](size_t index, unsigned) { try_pair(index); });
  // On a road map nearly every search is cut short, and more of them would tell nothing new.
  if (4 * total >= 3 * kFirstPairs * most) return static_cast<double>(total) / kFirstPairs;
  workers.for_each(kPairs - kFirstPairs,
                   [&](size_t index, unsigned) { try_pair(kFirstPairs + index); });
  return static_cast<double>(total) / kPairs;
}

}  // namespace apsp2
