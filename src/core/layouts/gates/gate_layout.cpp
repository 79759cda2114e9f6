// Gates: the distances between pivots, each vertex's ways into that table, and the pairs that have
// no pivot on a shortest path. Together they give every distance exactly.
#include "core/layouts/gates/gate_reader.h"

namespace apsp2 {
namespace {

constexpr StreamSpec kStreams[] = {{Stream::kDirectory, true, sizeof(DirectoryEntry)},
                                   {Stream::kDistances, true},
                                   {kPivotTables, true},
                                   {kLocalPairs, true}};

struct GateLayout final : Layout {
  uint32_t tag() const override { return 3; }
  std::span<const StreamSpec> streams() const override { return kStreams; }
  LayoutTraits traits() const override {
    return {.takes = kUndirectedHops, .reading = Reading::kTiles, .is_exact = true};
  }
  uint64_t extent(const StoredPart& part) const override {
    return part.sources == 0 ? 0 : 1 + 2 * block_count(part.size);
  }
  bool accepts(const StoredPart& part) const override {
    return part.sources == 0 ||
           (pivot_count(part) > 0 && pivot_count(part) <= std::min(part.size, kMaxPivots));
  }
  std::unique_ptr<Distances> open_distances(StoredGraph& graph) const override {
    return gate_distances(graph);
  }
  std::unique_ptr<Cursor> open_cursor(StoredGraph& graph) const override {
    return gate_cursor(graph);
  }
};

constexpr GateLayout kGateLayoutInstance;

}  // namespace

extern const Layout* const kGateLayout = &kGateLayoutInstance;

uint64_t gate_bytes(const StoredPart& part, uint64_t gates, uint64_t local_pairs) {
  if (part.sources == 0) return 0;
  const uint32_t cell_bits = part.limit < 15 ? 4 : 8 * cell_bytes(part.limit);
  const TableShape shape{block_count(pivot_count(part)), cell_bits};
  return pivot_count(part) * shape.row_bytes() +
         2 * (kListStartsBytes + 1) * block_count(part.size) +
         gates * item_bytes(part, kGateLists) + local_pairs * item_bytes(part, kLocalLists);
}

}  // namespace apsp2
