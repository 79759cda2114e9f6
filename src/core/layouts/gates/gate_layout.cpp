// Gates: the distances between pivots, each vertex's ways into that table, and the pairs that have
// no pivot on a shortest path. Together they give every distance exactly.
#include "core/layouts/gates/gate_reader.h"

namespace apsp2 {
namespace {

constexpr StreamSpec kGateStreams[] = {{Stream::kDirectory, true, sizeof(DirectoryEntry)},
                                       {Stream::kDistances, true},
                                       {kPivotTables, true},
                                       {kLocalPairs, true},
                                       {kLocalBlocks, true, sizeof(LocalBlocks)}};

constexpr uint32_t records_of_block(bool is_directed) {
  return is_directed ? 3 : 2;
}

template <uint32_t kTag, GraphKinds kTakes>
struct GateLayout final : Layout {
  uint32_t tag() const override { return kTag; }
  std::span<const StreamSpec> streams() const override { return kGateStreams; }
  LayoutTraits traits() const override {
    return {.takes = kTakes, .reading = Reading::kTiles, .is_exact = true};
  }
  uint64_t extent(const StoredPart& part) const override {
    if (part.sources == 0) return 0;
    return 1 + records_of_block(kTakes == kDirectedHops) * block_count(part.size);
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

constexpr GateLayout<3, kUndirectedHops> kGateLayoutInstance;
constexpr GateLayout<5, kDirectedHops> kDirectedGateLayoutInstance;

}  // namespace

extern const Layout* const kGateLayout = &kGateLayoutInstance;
extern const Layout* const kDirectedGateLayout = &kDirectedGateLayoutInstance;

uint64_t gate_bytes(const StoredPart& part, bool is_directed, uint64_t gates,
                    uint64_t local_pairs) {
  if (part.sources == 0) return 0;
  const uint32_t cell_bits = part.limit < 15 ? 4 : 8 * cell_bytes(part.limit);
  const TableShape shape{block_count(pivot_count(part)), cell_bits};
  return pivot_count(part) * shape.row_bytes() +
         records_of_block(is_directed) * (kListStartsBytes + 1) * block_count(part.size) +
         gates * item_bytes(part, kGateLists) + local_pairs * item_bytes(part, kLocalLists);
}

}  // namespace apsp2
