#include "core/methods/pipeline/gate_search.h"

#include <bit>

namespace apsp2 {

Array<Pivot> index_pivots(Vertex vertices, std::span<const Vertex> pivots) {
  Array<Pivot> pivot_at(vertices, kNoPivot);
  for (size_t index = 0; index < pivots.size(); ++index) pivot_at[pivots[index]] = index;
  return pivot_at;
}

GateSearch::GateSearch(Graph graph, const Workers& workers)
    : LaneSearch(std::move(graph), kLanes, workers), direct_frontier_(seen_.size()) {
  set_to_zero(direct_frontier_, workers);
  direct_active_.reserve(graph_.size());
}

uint64_t GateSearch::memory_bytes(Vertex vertices) {
  return LaneSearch::memory_bytes(vertices, kLanes, 1) + uint64_t{vertices} * sizeof(Vertex);
}

void GateSearch::start(std::span<const Vertex> sources, std::span<const Pivot> pivot_at) {
  kernels_.clear(direct_frontier_.data(), direct_active_);
  LaneSearch::start(sources);
  frontier_.swap(direct_frontier_);
  active_count_ = 0;
  direct_active_.assign(sources.begin(), sources.end());
  pivot_at_ = pivot_at;
  arrivals_.clear();
  for (uint32_t lane = 0; lane < sources.size(); ++lane) arrivals_.push_back({sources[lane], lane});
  direct_at_pivots_ = 0;
}

bool GateSearch::step() {
  LaneSearch::step();
  const std::span<const Vertex> reached = push_apart(direct_frontier_, direct_active_);
  direct_active_.clear();
  arrivals_.clear();
  for (size_t i = 0; i < reached.size(); ++i) {
    workers_.poll_at(i + 1);
    const Vertex v = reached[i];
    if (pivot_at_[v] != kNoPivot) {
      hand_over(v);
      continue;
    }
    direct_active_.push_back(v);
    for (uint32_t word = 0; word < kWords; ++word) {
      for (uint64_t rest = direct_frontier_[v * kWords + word]; rest != 0; rest &= rest - 1) {
        arrivals_.push_back({v, word * 64 + std::countr_zero(rest)});
      }
    }
  }
  return active_count_ + arrivals_.size() > 0;
}

uint64_t GateSearch::direct_runs() const {
  uint64_t runs = 0;
  for (const Vertex v : direct_active_) {
    for (size_t word = v * kWords; word < (v + 1) * kWords; ++word)
      runs +=
          std::popcount(direct_frontier_[word] & ~(v > 0 ? direct_frontier_[word - kWords] : 0));
  }
  return runs;
}

void GateSearch::hand_over(Vertex pivot) {
  uint64_t before = 0;
  for (size_t word = pivot * kWords; word < (pivot + 1) * kWords; ++word) {
    const uint64_t lanes = std::exchange(direct_frontier_[word], 0);
    direct_at_pivots_ += std::popcount(lanes);
    before |= frontier_[word];
    frontier_[word] |= lanes;
  }
  if (before == 0) active_[active_count_++] = pivot;
}

}  // namespace apsp2
