// From the bottom up, each vertex joins the cells below it into one, unless that would be too
// large.
#include "core/methods/labels/cells.h"

#include <numeric>

namespace apsp2 {
namespace {

// Larger cells are quicker to label, but have more hubs to store and to read.
constexpr uint32_t kLargestCell = 48;

// Gives each vertex the highest one of its cell, or else itself.
template <class L>
Array<Vertex> find_tops(const HubRanking<L>& hierarchy, Array<uint8_t>& is_in_cell,
                        const Workers& workers) {
  const std::span<const Vertex> lowest_first = hierarchy.rounds.items;
  const size_t size = hierarchy.rank_of.size();
  const auto below = Lists<Vertex>::grouped(size, [&](auto emit) {
    for (size_t index = 0; index < lowest_first.size(); ++index) {
      workers.poll_at(index);
      for (const CostArc<L>& arc : hierarchy.arcs_up[index]) emit(arc.head, lowest_first[index]);
    }
  });
  Array<Vertex> tops(size);
  std::iota(tops.begin(), tops.end(), 0);
  Array<uint8_t> sizes(size, 0);
  std::vector<Vertex> joined;
  for (size_t index = 0; index < lowest_first.size(); ++index) {
    workers.poll_at(index);
    const Vertex v = lowest_first[index];
    joined.clear();
    uint32_t total = 1;
    for (Vertex top : below[v]) {
      while (tops[top] != top) top = tops[top] = tops[tops[top]];
      if (std::ranges::find(joined, top) != joined.end()) continue;
      joined.push_back(top);
      total += sizes[top] == 0 ? kLargestCell : sizes[top];
      if (total > kLargestCell) break;
    }
    if (total > kLargestCell) continue;
    for (const Vertex top : joined) tops[top] = v;
    sizes[v] = total;
  }
  for (const Vertex v : hierarchy.vertex_at_rank) tops[v] = tops[tops[v]];
  is_in_cell = std::move(sizes);
  return tops;
}

}  // namespace

// The pieces come in the preorder of a tree, in which each hangs from the lowest vertex around it.
template <class L>
Cells find_cells(const HubRanking<L>& hierarchy, const Workers& workers) {
  Cells cells;
  const Array<Vertex> tops = find_tops(hierarchy, cells.is_in_cell, workers);
  const Vertex size = tops.size();
  const Vertex root = size;
  Array<Vertex> parents(size, root);
  for (Vertex rank = 0; rank < size; ++rank) {
    workers.poll_at(rank);
    const Vertex v = hierarchy.vertex_at_rank[rank];
    Vertex& parent = parents[tops[v]];
    for (const CostArc<L>& arc : hierarchy.arcs_above(v)) {
      if (cells.is_in_cell[arc.head] != 0) continue;
      if (parent == root || hierarchy.rank_of[arc.head] > hierarchy.rank_of[parent])
        parent = arc.head;
    }
  }
  // What lies below a cell's top is the rest of the cell.
  const auto below = Lists<Vertex>::grouped(size + 1, [&](auto emit) {
    workers.poll();
    for (const Vertex v : hierarchy.vertex_at_rank) {
      if (tops[v] != v) emit(tops[v], v);
    }
    for (Vertex v = 0; v < size; ++v) {
      if (tops[v] == v) emit(parents[v], v);
    }
  });
  cells.pieces.items.reserve(size);
  std::vector<Vertex> waiting(below[root].begin(), below[root].end());
  while (!waiting.empty()) {
    workers.poll_at(cells.pieces.size());
    const Vertex v = waiting.back();
    waiting.pop_back();
    cells.pieces.add(v);
    for (const Vertex lower : below[v]) {
      if (cells.is_in_cell[v] != 0) {
        cells.pieces.add(lower);
      } else {
        waiting.push_back(lower);
      }
    }
    cells.pieces.close();
  }
  return cells;
}

#define APSP2_INSTANTIATE(L) template Cells find_cells(const HubRanking<L>&, const Workers&);
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
