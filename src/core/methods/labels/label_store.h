#pragma once

#include <deque>

#include "core/base/errors.h"
#include "core/layouts/labels/label.h"

namespace apsp2 {

// The labels of a part while they are made, packed as they will be stored. A label holds lengths
// to its hubs (kForward) or from them, and ends with the vertex itself.
template <class L>
class LabelStore {
 public:
  LabelStore(Vertex vertices, bool is_directed, uint32_t hub_bytes, uint64_t memory_limit,
             const Workers& workers)
      : sides_(is_directed ? 2 : 1),
        hub_bytes_(hub_bytes),
        memory_limit_(memory_limit),
        places_(size_t{vertices} * sides_),
        arenas_(workers) {}

  static constexpr uint64_t kBytesBesideLabel = 2 * sizeof(void*) + kLabelPadding;
  static uint64_t unused_bytes(uint64_t label_bytes, unsigned threads) {
    return threads * std::min(label_bytes, kMostSlabBytes);
  }

  // Without direction, one label serves both ways.
  std::span<const Direction> directions() const { return {kDirections, sides_}; }
  size_t side(Direction direction) const { return direction & (sides_ - 1); }

  // Hints for the two cache misses of `get`, in their order.
  void expect(Vertex v, Direction direction) const {
    prefetch(&places_[v * sides_ + side(direction)]);
  }
  void expect_soon(Vertex v, Direction direction) const {
    prefetch(places_[v * sides_ + side(direction)].bytes);
  }
  [[gnu::always_inline]] Label<L> get(Vertex v, Direction direction) const {
    const Place& place = places_[v * sides_ + side(direction)];
    return {place.bytes, place.size, hub_bytes_};
  }

  void put(Vertex v, Direction direction, std::span<const HubLength<L>> entries, unsigned thread) {
    Arena& arena = arenas_.get(thread);
    const size_t most = most_label_bytes<L>(entries.size());
    if (arena.slabs.empty() || arena.slabs.back().size() - arena.used < most) {
      const size_t doubled = arena.slabs.empty() ? 4096 : 2 * arena.slabs.back().size();
      const size_t bytes = std::max(most, std::min<size_t>(doubled, kMostSlabBytes));
      count(static_cast<int64_t>(bytes));
      arena.slabs.emplace_back(bytes);
      arena.used = 0;
    }
    uint8_t* bytes = arena.slabs.back().data() + arena.used;
    arena.used += pack_label(entries, hub_bytes_, bytes).bytes().size() + kLabelPadding;
    places_[v * sides_ + side(direction)] = {bytes, static_cast<uint32_t>(entries.size())};
  }

  // The size of the labels was only predicted, so what they take is watched.
  void count(int64_t bytes) {
    const uint64_t held = held_ += bytes;
    if (held > memory_limit_) throw OverMemoryLimit(held);
  }

 private:
  static constexpr uint64_t kMostSlabBytes = 4 << 20;

  struct Place {
    const uint8_t* bytes;
    uint32_t size;
  };
  struct Arena {
    std::deque<Array<uint8_t>> slabs;
    size_t used = 0;
  };

  size_t sides_;
  uint32_t hub_bytes_;
  uint64_t memory_limit_;
  std::atomic<uint64_t> held_ = 0;
  Array<Place> places_;
  PerThread<Arena> arenas_;
};

}  // namespace apsp2
