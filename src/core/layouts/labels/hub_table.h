#pragma once

#include "core/base/random.h"
#include "core/layouts/labels/shared_label.h"

namespace apsp2 {

// The lengths of one label, by hub. An array with a place for every hub would miss the processor's
// cache, and FlatMap branches on whether it has a key, which cannot be predicted here.
template <class L>
class HubTable {
 public:
  bool holds(uint64_t entry) const { return entry == entry_; }

  void fill(uint64_t entry, const SharedLabel<L> label, Vertex hubs) {
    constexpr size_t kSlotsPerHub = 16;
    entry_ = UINT64_MAX;
    for (const uint32_t index : filled_) slots_[index] = {};
    filled_.clear();
    const size_t size = std::bit_ceil(kSlotsPerHub * (label.size() + size_t{1}));
    if (slots_.size() < size) slots_.resize(size);
    mask_ = size - 1;
    filled_.resize(label.size());
    const Finder table = finder();
    for (uint32_t index = 0; index < label.size(); ++index) {
      const Vertex hub = checked(label.hub(index), hubs);
      const auto slot = static_cast<uint32_t>(table.index_of(hub));
      slots_[filled_[index] = slot] = {hub, index};
    }
    lengths_.resize(label.size());
    label.for_each([next = lengths_.data()](Vertex, L length) mutable { *next++ = length; });
    entry_ = entry;
  }

  // Far ends share few hubs, so only the lengths to those are unpacked.
  L least_sum(const SharedLabel<L> label, Vertex hubs) {
    shared_.resize(std::max<size_t>(shared_.size(), label.size()));
    const Finder table = finder();
    Shared* end = shared_.data();
    for (uint32_t index = 0; index < label.size(); ++index) {
      const Vertex hub = checked(label.hub(index), hubs);
      const Slot slot = table.slots[table.index_of(hub)];
      *end = {slot.index, index};
      end += slot.hub == hub ? 1 : 0;
    }
    L least = kFar<L>;
    for (const auto [own, other] : std::span(shared_.data(), end))
      least = std::min<L>(least, lengths_[own] + label.length(other));
    return least;
  }

 private:
  struct Slot {
    Vertex hub = kNoVertex;
    uint32_t index = 0;
  };
  // A hub's index in each label.
  struct Shared {
    uint32_t own;
    uint32_t other;
  };
  // A copy, which stores to the slots cannot alias.
  struct Finder {
    const Slot* slots;
    size_t mask;
    uint64_t factor;

    // Of the hub's slot, or else of an empty one.
    size_t index_of(Vertex hub) const {
      size_t index = hub * factor >> 32 & mask;
      // The least is 0 if either is so.
      while (std::min(slots[index].hub ^ hub, ~slots[index].hub) != 0) index = (index + 1) & mask;
      return index;
    }
  };

  static Vertex checked(Vertex hub, Vertex hubs) {
    require_intact(hub < hubs, "a label holds an impossible hub");
    return hub;
  }
  Finder finder() const { return {slots_.data(), mask_, factor_}; }

  std::vector<Slot> slots_;
  size_t mask_ = 0;
  // It varies, so that forged hubs cannot be made to collide.
  uint64_t factor_ = 0x9e3779b97f4a7c15 ^ (scramble(reinterpret_cast<uintptr_t>(this)) >> 40);
  std::vector<uint32_t> filled_;
  Array<L> lengths_;
  std::vector<Shared> shared_;
  uint64_t entry_ = UINT64_MAX;
};

}  // namespace apsp2
