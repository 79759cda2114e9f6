#include "core/tiles/tile_distances.h"

#include <bit>

namespace apsp2 {
namespace {

constexpr uint64_t kBytesPerSlot = 1536;
// Every query pays for making the slots.
constexpr uint64_t kMostSlots = 1 << 20;

}  // namespace

PackedTile TileReader::read(const StoredPart& part, uint32_t band, uint32_t block,
                            Array<uint8_t>& bytes) {
  const auto entry = directory_.record<DirectoryEntry>(part.tile_entry(band, block));
  require_intact(entry.size <= kMaxPackedTileBytes, "a tile is too large");
  bytes.resize(entry.size);
  tiles_.read(entry.offset, bytes.data(), bytes.size());
  return {bytes, block_size(part.sources, band)};
}

TileDistances::TileDistances(StoredGraph& graph, size_t cache_bytes)
    : PairwiseDistances(graph),
      reader_(graph, 4),
      slots_(
          std::bit_ceil(std::min({kMostSlots, cache_bytes / kBytesPerSlot, reader_.tile_count()}))),
      most_bytes_(cache_bytes) {}

void TileDistances::evict(Slot& slot) {
  if (slot.cached) cached_bytes_ -= sizeof(Cached) + slot.cached->bytes.size();
  slot = {};
}

void TileDistances::load(Slot& slot, const StoredPart& part, uint32_t band, uint32_t block) {
  evict(slot);
  while (cached_bytes_ > most_bytes_) evict(slots_[next_victim_++ & (slots_.size() - 1)]);
  auto cached = std::make_unique<Cached>();
  cached->tile = reader_.read(part, band, block, cached->bytes);
  cached_bytes_ += sizeof(Cached) + cached->bytes.size();
  slot = {part.tile_entry(band, block), std::move(cached)};
}

}  // namespace apsp2
