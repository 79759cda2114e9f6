#include "core/graph/graph.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace apsp2 {
namespace {

// Each thread owns a range of vertices and reads all the edges, so no write is shared. With
// `kTagBits`, the lowest bit of a head is the arc's Direction.
template <int kTagBits, class Visit>
void for_each_arc(Vertex size, std::span<const Edge> edges, Workers& workers, Visit visit) {
  const size_t ranges = edges.size() < 100'000 ? 1 : std::min(workers.threads(), 8U);
  workers.for_each(ranges, [&](size_t range, unsigned) {
    const Vertex first = size * range / ranges;
    const Vertex count = size * (range + 1) / ranges - first;
    // Picking without a branch, then visiting in a plain loop, keeps many cache misses in flight.
    constexpr size_t kBatch = 2048;
    Edge picked[2 * kBatch + 1];
    for (size_t start = 0; start < edges.size(); start += kBatch) {
      workers.poll();
      size_t end = 0;
      for (const auto [u, v] : edges.subspan(start, std::min(kBatch, edges.size() - start))) {
        picked[end] = {u, v << kTagBits};
        end += static_cast<size_t>(u - first < count) & static_cast<size_t>(u != v);
        picked[end] = {v, u << kTagBits | kTagBits};
        end += static_cast<size_t>(v - first < count) & static_cast<size_t>(u != v);
      }
      for (const auto [u, v] : std::span(picked, end)) visit(u, v);
    }
  });
}

// Sorts the list and drops its repeats. Returns its new size. `bitmap` is all zero, before and
// after.
size_t make_set(std::span<Vertex> list, std::vector<uint64_t>& bitmap) {
  // Sweeping a word costs a small share of what sorting an item does.
  constexpr size_t kWordsPerItem = 24;
  if (list.size() * kWordsPerItem < bitmap.size()) {
    std::ranges::sort(list);
    return std::unique(list.begin(), list.end()) - list.begin();
  }
  for (const Vertex v : list) bitmap[v / 64] |= uint64_t{1} << (v % 64);
  size_t size = 0;
  for (size_t word = 0; word < bitmap.size(); ++word) {
    for (uint64_t& bits = bitmap[word]; bits != 0; bits &= bits - 1) {
      list[size++] = word * 64 + std::countr_zero(bits);
    }
  }
  return size;
}

template <int kTagBits>
Lists<Vertex> neighbor_sets(Vertex size, std::span<const Edge> edges, Workers& workers) {
  Lists<Vertex> lists;
  Array<uint64_t>& starts = lists.starts;
  starts.assign(size_t{size} + 2, 0);
  for_each_arc<kTagBits>(size, edges, workers, [&](Vertex u, Vertex) { ++starts[u + 2]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  lists.items.resize(starts.back());
  for_each_arc<kTagBits>(size, edges, workers,
                         [&](Vertex u, Vertex v) { lists.items[starts[u + 1]++] = v; });
  starts.pop_back();

  Array<uint32_t> degrees(size);
  PerThread<std::vector<uint64_t>> bitmaps(workers);
  workers.for_each_item(size, [&](Vertex v, unsigned thread) {
    const std::span<Vertex> list(lists.items.data() + starts[v], starts[v + 1] - starts[v]);
    const bool is_set = std::ranges::adjacent_find(list, std::greater_equal()) == list.end();
    degrees[v] =
        is_set ? list.size() : make_set(list, bitmaps.get(thread, (size << kTagBits) / 64 + 1));
  });

  uint64_t end = 0;
  for (Vertex v = 0; v < size; ++v) {
    workers.poll_at(v);
    if (end != starts[v]) {
      Vertex* items = lists.items.data();
      std::memmove(items + end, items + starts[v], degrees[v] * sizeof(Vertex));
    }
    starts[v] = end;
    end += degrees[v];
  }
  starts[size] = end;
  lists.items.resize(end);
  return lists;
}

}  // namespace

Graph Graph::from_edges(Vertex size, std::span<const Edge> edges, Workers& workers) {
  return Graph(neighbor_sets<0>(size, edges, workers));
}

Graph Graph::from_edges(Vertex size, std::span<const Edge> edges, uint8_t mark,
                        Array<uint8_t>& ways, Workers& workers) {
  Lists<Vertex> lists = neighbor_sets<1>(size, edges, workers);
  ways.reserve(2 * lists.items.size() + sizeof(Length));
  ways.assign(2 * lists.items.size(), 0);
  uint64_t end = 0;
  for (Vertex v = 0; v < size; ++v) {
    workers.poll_at(v);
    Vertex last = kNoVertex;
    for (uint64_t at = std::exchange(lists.starts[v], end); at < lists.starts[v + 1]; ++at) {
      const Vertex tagged = lists.items[at];
      end += std::exchange(last, tagged / 2) != tagged / 2 ? 1 : 0;
      lists.items[end - 1] = last;
      ways[2 * (end - 1) + tagged % 2] = mark;
    }
  }
  lists.starts[size] = end;
  lists.items.resize(end);
  ways.resize(2 * end);
  return Graph(std::move(lists));
}

uint32_t Graph::max_degree() const {
  uint32_t most = 0;
  for (Vertex v = 0; v < size_; ++v) most = std::max(most, degree(v));
  return most;
}

std::vector<Vertex> Graph::by_degree(std::span<const Vertex> vertices) const {
  const uint32_t most = max_degree();
  const auto groups = Lists<Vertex>::grouped(size_t{most} + 1, [&](auto emit) {
    for (const Vertex v : vertices) emit(most - degree(v), v);
  });
  return {groups.items.begin(), groups.items.end()};
}

}  // namespace apsp2
