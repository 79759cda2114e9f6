#include "core/methods/pipeline/local_walk.h"

#include <cstring>

#include "core/kernels/packing.h"

namespace apsp2 {

template <class Cell>
LocalWalker<Cell>::LocalWalker(const Graph& off_pivots, bool is_directed,
                               const AllGates<Cell>& gates, const PivotTable<Cell>& table,
                               const Workers& workers)
    : graph_(off_pivots),
      is_directed_(is_directed),
      gates_(gates),
      table_(table),
      workers_(workers),
      seen_(off_pivots.size(), 0),
      fresh_(off_pivots.size() + 1, 0),
      reached_(off_pivots.size() + 1),
      panel_(table.shape().columns() * kWalkers, 0),
      by_source_(divide_up(table.shape().lines, 2U), Tile<Cell>{}) {}

template <class Cell>
uint64_t LocalWalker<Cell>::memory_bytes(Vertex vertices, uint64_t pivots) {
  return vertices * (2 * sizeof(uint64_t) + 2 * sizeof(Vertex)) +
         2 * (pivots + 2 * kBlock) * kWalkers * sizeof(Cell);
}

template <class Cell>
auto LocalWalker<Cell>::walk(Vertex first, std::span<const Gates<Cell>> leaving, Distance limit)
    -> const Found& {
  first_ = first;
  leaving_ = leaving;
  empty_bands_ =
      UINT64_MAX >> (64 - divide_up(table_.shape().lines, lines_in_band(table_.shape())));
  for (std::vector<Run>& runs : found_) runs.clear();
  for (const Vertex v : marked_) seen_[v] = 0;
  marked_.clear();
  frontier_.clear();
  for (uint32_t lane = 0; lane < leaving.size(); ++lane)
    frontier_.push_back({uint64_t{1} << lane, first_ + lane});
  for (Distance length = 1; length <= limit && !frontier_.empty(); ++length) {
    for (const auto& [lanes, v] : frontier_) {
      seen_[v] |= lanes;
      marked_.push_back(v);
    }
    std::span<Vertex> reached = visit_neighbors();
    // No pivot lies inside an edge.
    if (length > 1) {
      if (empty_bands_ != 0) fill_panel_for(reached);
      reached = kernels_.keep_beyond(gates_.placed(), panel_.data(), length, seen_.data(),
                                     fresh_.data(), reached);
    }
    for (size_t i = 0; i < reached.size(); ++i) {
      workers_.poll_at(i + 1);
      list_runs_from(reached[i], length);
    }
    frontier_.resize(reached.size());
    for (size_t i = 0; i < reached.size(); ++i)
      frontier_[i] = {std::exchange(fresh_[reached[i]], 0), reached[i]};
  }
  return found_;
}

template <class Cell>
std::span<Vertex> LocalWalker<Cell>::visit_neighbors() {
  constexpr size_t kAhead = 8;
  size_t count = 0;
  uint64_t* const fresh = fresh_.data();
  Vertex* const reached = reached_.data();
  for (size_t at = 0; at < frontier_.size(); ++at) {
    workers_.poll_at(at + 1);
    if (at + kAhead < frontier_.size())
      prefetch(graph_.neighbors(frontier_[at + kAhead].vertex).data());
    const uint64_t lanes = frontier_[at].lanes;
    for (const Vertex v : graph_.neighbors(frontier_[at].vertex)) {
      // Writing before testing spares a branch that cannot be predicted.
      const uint64_t before = fresh[v];
      fresh[v] = before | lanes;
      reached[count] = v;
      count += before == 0 ? 1 : 0;
    }
  }
  return {reached, count};
}

// A tile takes two lines of each source's row, one in its upper half and one in its lower.
template <class Cell>
void LocalWalker<Cell>::fill_panel(uint32_t first_line, uint32_t lines, uint64_t lanes) {
  static_assert(2 * kWalkers == kBlock);
  const uint32_t bits = table_.shape().bits;
  const size_t skipped = TableShape{first_line, bits}.row_bytes();
  const auto row_of = [&](Pivot pivot) { return table_.row(pivot) + skipped; };
  for (std::optional<Gates<Cell>> last; lanes != 0; lanes &= lanes - 1) {
    workers_.poll();
    const uint32_t lane = std::countr_zero(lanes);
    Gates<Cell> gates = leaving_[lane];
    if (std::exchange(last, gates) != gates) {
      folded_.reset({lines, bits});
      while (gates.count > 0) folded_.fold_nearest(gates, row_of);
    }
    for (size_t line = 0; line < lines; ++line) {
      std::memcpy(by_source_[line / 2].line(line % 2 * kWalkers + lane),
                  folded_.cells() + line * kBlock, kBlock * sizeof(Cell));
    }
  }
  Tile<Cell> by_pivot;
  Cell* out = &panel_[size_t{first_line} * kBlock * kWalkers];
  for (size_t line = 0; line < lines; ++line) {
    if (line % 2 == 0) PackingKernels<Cell>::best().transpose(by_source_[line / 2], by_pivot);
    for (size_t pivot = 0; pivot < kBlock; ++pivot, out += kWalkers)
      std::memcpy(out, by_pivot.line(pivot) + line % 2 * kWalkers, kWalkers * sizeof(Cell));
  }
}

// A lane that has reached none of these has ended.
template <class Cell>
void LocalWalker<Cell>::fill_panel_for(std::span<const Vertex> reached) {
  const TableShape shape = table_.shape();
  uint64_t bands = 0;
  uint64_t lanes = 0;
  for (const Vertex v : reached) {
    bands |= gates_.bands(v);
    lanes |= fresh_[v];
  }
  bands &= empty_bands_;
  empty_bands_ ^= bands;
  // Neighboring bands are filled together. Adding a stretch's lowest bit clears the stretch.
  for (; bands != 0; bands &= bands + (bands & -bands)) {
    const uint32_t band = std::countr_zero(bands);
    const uint32_t first = band * lines_in_band(shape);
    const uint32_t lines = std::countr_one(bands >> band) * lines_in_band(shape);
    fill_panel(first, std::min(shape.lines - first, lines), lanes);
  }
}

// The lanes that have come to the vertex on this level, and are to list it.
template <class Cell>
uint64_t LocalWalker<Cell>::listing(Vertex v) const {
  if (is_directed_ || v >= first_ + kWalkers) return fresh_[v];
  return v < first_ ? 0 : fresh_[v] & ((uint64_t{1} << (v - first_)) - 1);
}

template <class Cell>
void LocalWalker<Cell>::list_runs_from(Vertex start, Distance length) {
  uint64_t open = listing(start) & ~(start == 0 ? 0 : listing(start - 1));
  for (Vertex end = start + 1; open != 0; ++end) {
    for (uint64_t ending = open & ~listing(end); ending != 0; ending &= ending - 1)
      found_[std::countr_zero(ending)].push_back({{start, end}, length});
    open &= listing(end);
  }
}

#define APSP2_INSTANTIATE(Cell) template class LocalWalker<Cell>;
APSP2_FOR_EACH_CELL(APSP2_INSTANTIATE)

}  // namespace apsp2
