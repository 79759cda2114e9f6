#include "core/format/cache.h"

#include <new>
#include <utility>

namespace apsp2 {

Piece::Piece(size_t count, size_t alignment) : size(count) {
  void* memory = nullptr;
  if (posix_memalign(&memory, alignment, count) != 0) throw std::bad_alloc();
  bytes.reset(static_cast<uint8_t*>(memory));
}

// After two whole turns of the hand, all that is left is in use.
void Cache::trim(size_t most_bytes) {
  for (size_t shelves_passed = 0; bytes_ > most_bytes && shelves_passed <= 2 * shelves_.size();) {
    Shelf& shelf = *shelves_[shelf_hand_ % shelves_.size()];
    while (bytes_ > most_bytes && slot_hand_ < shelf.slots_.size()) {
      Shelf::Slot& slot = shelf.slots_[slot_hand_++];
      if (std::exchange(slot.was_read_again, false) || slot.round == shelf.round_) continue;
      shelf.empty(slot);
    }
    if (slot_hand_ < shelf.slots_.size()) return;
    slot_hand_ = 0;
    ++shelf_hand_;
    ++shelves_passed;
  }
}

Shelf::Shelf(Cache& cache, size_t usual_bytes, size_t most_pieces)
    : cache_(cache), most_slots_(std::min(most_pieces, cache.budget_ / usual_bytes)), slots_(1) {
  cache_.shelves_.push_back(this);
}

Shelf::~Shelf() {
  for (Slot& slot : slots_) empty(slot);
  cache_.bytes_ -= mask_ * sizeof(Slot);
  std::erase(cache_.shelves_, this);
}

void Shelf::empty(Slot& slot) {
  cache_.bytes_ -= slot.piece.size;
  slot = {};
}

// The slots double only when two pieces want one, so a query of a few pairs makes few.
const uint8_t* Shelf::put(uint64_t index, uint32_t shape, Piece piece) {
  while (slots_[index & mask_].piece.bytes && slots_.size() < most_slots_) {
    const size_t half = slots_.size();
    slots_.resize(2 * half);
    mask_ += half;
    cache_.bytes_ += half * sizeof(Slot);
    for (size_t at = 0; at < half; ++at) {
      if ((slots_[at].index & half) != 0) std::swap(slots_[at], slots_[at + half]);
    }
  }
  Slot& slot = slots_[index & mask_];
  const size_t old_size = slot.piece.size;
  if (slot.piece.bytes && slot.round == round_) replaced_.push_back(std::move(slot.piece));
  cache_.bytes_ += piece.size - old_size;
  slot = {index, shape, round_, false, std::move(piece)};
  cache_.trim(cache_.budget_);
  return slot.piece.bytes.get();
}

}  // namespace apsp2
