#include "core/methods/pipeline/local_walk.h"

namespace apsp2 {

template <class Cell>
void AllGates<Cell>::copy_first(Vertex vertices, Workers& workers) {
  first.resize(vertices);
  workers.for_each_item(vertices, [&](Vertex v, unsigned) {
    const Gates<Cell> gates = (*this)[v];
    for (uint32_t i = 0; i < First::kCount; ++i) {
      first[v].pivots[i] = i < gates.count ? gates.pivots[i] : 0;
      first[v].offsets[i] = i < gates.count ? gates.offsets[i] : kInfinity<Cell>;
    }
  });
}

template <class Cell>
std::span<const Reached> LocalWalker<Cell>::walk(Vertex source, Gates<Cell> unfolded,
                                                 Distance limit) {
  visited_in_[source] = ++walks_;
  local_.assign(1, {source, 0});
  size_t level_start = 0;
  for (Distance length = 1; length <= limit; ++length) {
    std::span<Vertex> candidates = visit_neighbors(std::exchange(level_start, local_.size()));
    if (candidates.empty()) break;
    // No pivot lies inside an edge, and only a gate nearer than `length` lies inside a longer path.
    if (length > 1) {
      workers_.poll();
      if (length == 2) folded_.reset(table_.shape());
      while (unfolded.count > 0 && unfolded.offsets[0] < length) {
        folded_.fold_nearest(unfolded, [&](Pivot pivot) { return table_.row(pivot); });
      }
      candidates = beyond_first_gates(candidates, length);
    }
    for (const Vertex v : candidates) {
      if (length == 1 || is_beyond_gates(v, length)) local_.push_back({v, length});
    }
  }
  return std::span(local_).subspan(1);
}

// Here and below, writing before testing spares a branch that cannot be predicted.
template <class Cell>
std::span<Vertex> LocalWalker<Cell>::visit_neighbors(size_t first) {
  size_t count = 0;
  uint32_t* const visited_in = visited_in_.data();
  const uint32_t walk = walks_;
  for (const Reached& at : std::span(local_).subspan(first)) {
    const std::span<const Vertex> neighbors = graph_.neighbors(at.vertex);
    if (count + neighbors.size() > candidates_.size()) {
      candidates_.resize(2 * count + neighbors.size());
    }
    Vertex* const out = candidates_.data();
    for (const Vertex v : neighbors) {
      out[count] = v;
      count += std::exchange(visited_in[v], walk) != walk ? 1 : 0;
    }
  }
  return {candidates_.data(), count};
}

template <class Cell>
std::span<Vertex> LocalWalker<Cell>::beyond_first_gates(std::span<Vertex> vertices,
                                                        Distance length) const {
  const Cell* const to_pivots = folded_.cells();
  const auto* const first = gates_.first.data();
  size_t count = 0;
  for (const Vertex v : vertices) {
    Distance least = kUnreachable;
    for (size_t i = 0; i < std::size(first[v].pivots); ++i) {
      least = std::min<Distance>(least, to_pivots[first[v].pivots[i]] + first[v].offsets[i]);
    }
    vertices[count] = v;
    count += least > length ? 1 : 0;
  }
  for (const Vertex v : vertices.first(count)) {
    const Gates<Cell> gates = gates_[v];
    prefetch(gates.pivots);
    prefetch(gates.offsets);
  }
  return vertices.first(count);
}

// Leaves out the first gates.
template <class Cell>
bool LocalWalker<Cell>::is_beyond_gates(Vertex v, Distance length) const {
  constexpr uint32_t kTested = AllGates<Cell>::First::kCount;
  if (gates_.first[v].offsets[kTested - 1] >= length) return true;
  const Gates<Cell> gates = gates_[v];
  const Cell* const to_pivots = folded_.cells();
  for (uint32_t i = kTested; i < gates.count && gates.offsets[i] < length; ++i) {
    if (Distance{to_pivots[gates.pivots[i]]} + gates.offsets[i] <= length) return false;
  }
  return true;
}

#define APSP2_INSTANTIATE(Cell)   \
  template struct AllGates<Cell>; \
  template class LocalWalker<Cell>;
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)

}  // namespace apsp2
