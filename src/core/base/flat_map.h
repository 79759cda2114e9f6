#pragma once

#include <cstdint>
#include <cstring>
#include <utility>

#include "core/base/array.h"
#include "core/base/random.h"

namespace apsp2 {

// Open addressing from 64-bit keys to 32-bit values. It exists for `prefetch`, which lets a batch
// of lookups overlap their cache misses.
class FlatMap {
 public:
  static constexpr uint32_t kAbsent = UINT32_MAX;

  explicit FlatMap(uint64_t salt = 0) : salt_(salt) { clear(); }

  // Keeps a table of moderate size that was well filled, since its next use is likely to be alike.
  void clear() {
    constexpr size_t kMostKeptSlots = 16'384;
    if (slots_.size() > std::min(kMostKeptSlots, std::max(kInitialSlots, 16 * size_)))
      slots_ = Array<Slot>();
    slots_.resize(std::max(kInitialSlots, slots_.size()));
    // Makes each value kAbsent, far quicker than a fill with slots of this odd size.
    std::memset(slots_.data(), 0xFF, slots_.size() * sizeof(Slot));
    size_ = 0;
  }

  void prefetch(uint64_t key) const { apsp2::prefetch(&slots_[home(key)]); }
  uint32_t find(uint64_t key) const { return slots_[slot_of(key)].value; }

  // The key's value, which is `value` if the key is new.
  // A large map takes long to grow, and calls `poll` meanwhile.
  uint32_t find_or_add(
      uint64_t key, uint32_t value, void (*poll)() = [] {}) {
    Slot& slot = slots_[slot_of(key)];
    if (slot.value != kAbsent) return slot.value;
    slot = {key, value};
    if (++size_ * 2 > slots_.size()) grow(poll);
    return value;
  }

  size_t size() const { return size_; }

 private:
  struct __attribute__((packed)) Slot {
    uint64_t key;
    uint32_t value;
  };
  static constexpr size_t kInitialSlots = 256;

  size_t home(uint64_t key) const { return scramble(key ^ salt_) & (slots_.size() - 1); }

  size_t slot_of(uint64_t key) const {
    size_t at = home(key);
    while (slots_[at].value != kAbsent && slots_[at].key != key) {
      at = (at + 1) & (slots_.size() - 1);
    }
    return at;
  }

  // If `poll` throws, the map is fit only to be cleared.
  void grow(void (*poll)()) {
    constexpr size_t kSlotsPerPoll = 65536;
    const Array<Slot> old = std::exchange(slots_, Array<Slot>(slots_.size() * 2));
    for (size_t at = 0; at < slots_.size(); ++at) {
      if (at % kSlotsPerPoll == 0) poll();
      slots_[at] = {0, kAbsent};
    }
    for (size_t at = 0; at < old.size(); ++at) {
      if (at % kSlotsPerPoll == 0) poll();
      if (old[at].value != kAbsent) slots_[slot_of(old[at].key)] = old[at];
    }
  }

  Array<Slot> slots_;
  size_t size_ = 0;
  uint64_t salt_;
};

}  // namespace apsp2
