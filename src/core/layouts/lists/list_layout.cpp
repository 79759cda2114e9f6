// Lists: for each source, the few vertices within the limit, in order of number.
#include "core/layouts/lists/list_layout.h"

#include <cstring>

#include "core/search/graph_search.h"

namespace apsp2 {
namespace {

constexpr StreamSpec kListStreams[] = {{Stream::kDirectory, true, sizeof(DirectoryEntry)},
                                       {Stream::kDistances, true}};

class ListDistances final : public StoredHops<ListDistances> {
 public:
  explicit ListDistances(StoredGraph& graph)
      : StoredHops(graph),
        directory_(graph.open(Stream::kDirectory)),
        lists_(graph.open(Stream::kDistances)) {}

  Distance in_part(const StoredPart& part, Vertex source, Vertex target) {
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

  void read_row(const StoredPart& part, Vertex source, Array<Reached>& out) {
    const DirectoryEntry list = list_of(part, source);
    for (uint32_t index = 0; index < list.size; ++index) out.push_back(entry(part, list, index));
  }

  // The lists are exact, so a search against the arcs finds the same without reading them all.
  void read_column(const StoredPart& part, Vertex target, Array<Reached>& out) {
    if (part.sources <= kBlock) return StoredHops::read_column(part, target, out);
    for (const auto& [position, distance] :
         GraphSearch(graph_).within(part.first + target, part.limit, kBackward)) {
      if (position - part.first < part.sources) out.push_back({position - part.first, distance});
    }
    std::ranges::sort(out, {}, &Reached::vertex);
  }

 private:
  DirectoryEntry list_of(const StoredPart& part, Vertex source) {
    const auto list = directory_.record<DirectoryEntry>(part.start + source);
    require_intact(list.size <= part.size && list.offset <= lists_.size(),
                   "a list is out of range");
    return list;
  }

  Reached entry(const StoredPart& part, const DirectoryEntry& list, uint64_t index) {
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

  StreamReader directory_;
  StreamReader lists_;
};

struct ListLayout final : Layout {
  uint32_t tag() const override { return 1; }
  std::span<const StreamSpec> streams() const override { return kListStreams; }
  LayoutTraits traits() const override {
    return {.takes = kAllHops, .reading = Reading::kShortRows, .is_exact = true};
  }
  uint64_t extent(const StoredPart& part) const override { return part.sources; }
  bool accepts(const StoredPart& part) const override {
    return part.distance_bits >= 8 && part.distance_bits <= 32 && part.distance_bits % 8 == 0;
  }
  std::unique_ptr<Distances> open_distances(StoredGraph& graph) const override {
    return std::make_unique<ListDistances>(graph);
  }
};

constexpr ListLayout kListLayoutInstance;

}  // namespace

extern const Layout* const kListLayout = &kListLayoutInstance;

void ListWriter::put(ResultWriter& writer, const StoredPart& part, Vertex source,
                     std::span<const Reached> targets) {
  const uint32_t vertex_bytes = writer.vertex_bytes();
  const uint32_t entry_bytes = vertex_bytes + part.distance_bits / 8;
  sorted_.assign(targets.begin(), targets.end());
  std::ranges::sort(sorted_, {}, &Reached::vertex);
  bytes_.resize(targets.size() * entry_bytes + sizeof(uint64_t));
  uint8_t* out = bytes_.data();
  for (const Reached& target : sorted_) {
    const uint64_t entry = target.vertex | uint64_t{target.distance} << (8 * vertex_bytes);
    std::memcpy(out, &entry, sizeof(entry));
    out += entry_bytes;
  }
  writer.put_entry(part.start + source, {bytes_.data(), out}, targets.size());
}

}  // namespace apsp2
