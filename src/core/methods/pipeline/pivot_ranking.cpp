// Greedy: the next pivot is the vertex with the most paths of two edges through it that still end
// at a non-pivot. In a long graph that is weighed by the hops to the nearest pivot, which cuts
// roads and grids evenly. A vertex's worth only falls, so a queue of buckets holds stale ones.
#include "core/methods/pipeline/pivot_ranking.h"

#include <bit>

#include "core/base/random.h"
#include "core/layouts/gates/gate_records.h"
#include "core/search/breadth_first.h"

namespace apsp2 {
namespace {

constexpr uint32_t kBucketsPerDoubling = 8;

uint32_t bucket_of(uint64_t worth) {
  const uint32_t doublings = std::bit_width(worth / (2 * kBucketsPerDoubling));
  return doublings * kBucketsPerDoubling + (worth >> doublings);
}

class Worths {
 public:
  Worths(const Graph& graph, bool weighs_hops, const Workers& workers)
      : graph_(graph),
        arcs_(graph, workers),
        open_arcs_(graph.size()),
        hops_(graph.size(), weighs_hops ? kMostHops : 0) {
    for (Vertex v = 0; v < graph.size(); ++v) open_arcs_[v] = graph.facing(kBackward).degree(v);
  }

  uint32_t bucket(Vertex v) const {
    constexpr uint64_t kMostDegree = 1 << 24;
    constexpr uint64_t kHopsThatDouble = 3;
    return bucket_of(
        std::min<uint64_t>(open_arcs_[v], kMostDegree) *
        std::min<uint64_t>(graph_.degree(v) - (graph_.is_directed() ? 0 : 1), kMostDegree) *
        (hops_[v] + kHopsThatDouble));
  }

  void make_pivot(Vertex pivot) {
    for (const Vertex u : graph_.neighbors(pivot)) --open_arcs_[u];
    if (hops_[pivot] == 0) return;
    hops_[pivot] = 0;
    nearer_.assign(1, pivot);
    flood(arcs_, kForward, nearer_, 0,
          [&](Vertex v, Distance hops) { return lower(hops_[v], hops); });
  }

 private:
  // Pivots end up closer than this, and with more the first of them would flood the whole graph.
  static constexpr uint16_t kMostHops = 64;

  const Graph& graph_;
  MemoryArcs<Graph> arcs_;
  Array<uint32_t> open_arcs_;  // Those that come from a non-pivot.
  Array<uint16_t> hops_;
  std::vector<Vertex> nearer_;
};

}  // namespace

std::vector<Vertex> rank_pivots(const Graph& graph, const Part& part, uint64_t seed,
                                const Workers& workers) {
  Worths worths(graph, is_long(part), workers);
  std::vector<std::vector<Vertex>> buckets(bucket_of(UINT64_MAX) + 1);
  for (Vertex v = 0; v < graph.size(); ++v) {
    workers.poll_at(v);
    buckets[worths.bucket(v)].push_back(v);
  }
  Random random(seed);
  std::vector<Vertex> ranking;
  ranking.reserve(graph.size());
  for (uint32_t bucket = buckets.size(); bucket-- > 0;) {
    std::vector<Vertex> waiting = std::move(buckets[bucket]);
    for (; !waiting.empty(); waiting.pop_back()) {
      workers.poll_at(waiting.size() - 1);
      // The rest are only sampled from.
      const bool may_be_pivot = ranking.size() < kMaxPivots;
      if (may_be_pivot) std::swap(waiting[random.below(waiting.size())], waiting.back());
      const Vertex v = waiting.back();
      if (const uint32_t now = worths.bucket(v); now < bucket) {
        buckets[now].push_back(v);
        continue;
      }
      ranking.push_back(v);
      if (bucket > 0 && may_be_pivot) worths.make_pivot(v);
    }
  }
  return ranking;
}

}  // namespace apsp2
