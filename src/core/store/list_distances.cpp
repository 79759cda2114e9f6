#include "core/store/list_distances.h"

namespace apsp2 {

ListDistances::ListDistances(StoredGraph& graph)
    : PairwiseDistances(graph),
      directory_(graph.open(Stream::kDirectory, 1024)),
      lists_(graph.open(Stream::kDistances, 2048)) {}

DirectoryEntry ListDistances::list_of(const StoredPart& part, Vertex source) {
  const auto list = directory_.record<DirectoryEntry>(part.start + source);
  require_intact(list.size <= part.size && list.offset <= lists_.size(), "a list is out of range");
  return list;
}

Reached ListDistances::entry(const StoredPart& part, const DirectoryEntry& list, uint64_t index) {
  const uint32_t vertex_bytes = graph_.manifest().vertex_bytes;
  const uint32_t entry_bytes = vertex_bytes + part.distance_bits / 8;
  uint64_t word = 0;
  lists_.read(list.offset + index * entry_bytes, &word, entry_bytes);
  const Reached found{static_cast<Vertex>(word & ((uint64_t{1} << (8 * vertex_bytes)) - 1)),
                      static_cast<Distance>(word >> (8 * vertex_bytes))};
  require_intact(found.vertex < part.size && found.distance <= part.limit,
                 "a list holds an impossible entry");
  return found;
}

Distance ListDistances::in_part(const StoredPart& part, Vertex source, Vertex target) {
  const DirectoryEntry list = list_of(part, source);
  for (uint32_t low = 0, high = list.size; low < high;) {
    const uint32_t middle = low + (high - low) / 2;
    const Reached found = entry(part, list, middle);
    if (found.vertex == target) return found.distance;
    if (target < found.vertex) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return kUnreachable;
}

void ListDistances::row(Vertex source, std::vector<Reached>& out) {
  out.clear();
  const StoredPart part = graph_.part_at(source);
  if (source - part.first >= part.sources) return;
  const DirectoryEntry list = list_of(part, source - part.first);
  for (uint32_t index = 0; index < list.size; ++index) {
    const Reached found = entry(part, list, index);
    out.push_back({part.first + found.vertex, found.distance});
  }
}

}  // namespace apsp2
