// One plain search, from the first source, shows whether the frontiers are thick enough to share.
#include "core/search/spread_search.h"

#include "core/search/breadth_first.h"

namespace apsp2 {
namespace {

constexpr Distance kManyLevels = 48;

bool may_search_apart(Distance max_depth) {
  return max_depth >= 2 * kManyLevels && cell_bytes(max_depth) <= sizeof(uint16_t);
}

void search_alone(const Graph& graph, Vertex source, Distance max_depth, Array<Vertex>& queue,
                  Array<uint16_t>& row, const Workers& workers) {
  row.assign(size_t{block_count(graph.size())} * kBlock, kInfinity<uint16_t>);
  row[source] = 0;
  queue.reserve(graph.size());
  queue.assign(1, source);
  flood(
      MemoryArcs(graph, workers), kForward, queue, 0,
      [cells = row.data()](Vertex v, Distance hops) { return lower(cells[v], hops); },
      [max_depth](Vertex, Distance hops) { return hops < max_depth; });
}

// A long, thin tail hardly counts.
uint64_t levels_spread_over(std::span<const Vertex> reached, std::span<const uint16_t> row) {
  std::vector<uint64_t> sizes(row[reached.back()] + 1);
  for (const Vertex v : reached) ++sizes[row[v]];
  return reached.size() * reached.size() /
         std::inner_product(sizes.begin(), sizes.end(), sizes.begin(), uint64_t{0});
}

}  // namespace

bool has_thin_frontiers(const Graph& graph, Distance max_depth, const Workers& workers) {
  if (max_depth < 2 * kManyLevels) return false;
  Array<Vertex> queue;
  Array<uint16_t> row;
  search_alone(graph, 0, std::min<Distance>(max_depth, kInfinity<uint16_t> - 1), queue, row,
               workers);
  return levels_spread_over(queue, row) >= kManyLevels;
}

SpreadSearch::SpreadSearch(const Graph& graph, std::span<const Vertex> sources, Distance max_depth,
                           Workers& workers)
    : alone_(1, workers.poller()) {
  if (may_search_apart(max_depth) && !sources.empty()) {
    PerThread<Array<Vertex>> queues(workers);
    rows_.resize(sources.size());
    const auto search = [&](size_t index, unsigned thread) {
      search_alone(graph, sources[index], max_depth, queues.get(thread), rows_[index], workers);
    };
    search(0, 0);
    if (levels_spread_over(queues.get(0), rows_[0]) >= kManyLevels) {
      workers.for_each(sources.size() - 1,
                       [&](size_t index, unsigned thread) { search(index + 1, thread); });
      return;
    }
    rows_.clear();
  }
  lanes_.emplace(graph, kBlock, alone_).run(sources, max_depth);
}

uint64_t SpreadSearch::memory_bytes(Vertex vertices, Distance depth, unsigned threads,
                                    uint32_t sources) {
  const uint64_t together = LaneSearch::memory_bytes(vertices, kBlock, depth);
  const uint64_t apart =
      (uint64_t{vertices} + kBlock) * (sources * sizeof(uint16_t) + threads * sizeof(Vertex));
  return may_search_apart(depth) ? std::max(together, apart) : together;
}

}  // namespace apsp2
