// The one cache of an open result. Its readers keep their pieces on shelves, which share a budget.
// It evicts by Corbató's clock, so that the pieces which are read most often stay.
#pragma once

#include <cstdlib>
#include <memory>
#include <vector>

#include "core/base/types.h"

namespace apsp2 {

struct Piece {
  struct Free {
    void operator()(uint8_t* memory) const { std::free(memory); }
  };
  Piece() = default;
  explicit Piece(size_t count, size_t alignment = sizeof(void*));

  std::unique_ptr<uint8_t, Free> bytes;
  size_t size = 0;
};

class Shelf;

class Cache {
 public:
  explicit Cache(size_t budget) : budget_(budget) {}
  Cache(const Cache&) = delete;
  Cache& operator=(const Cache&) = delete;

  size_t budget() const { return budget_; }
  size_t bytes() const { return bytes_; }
  // Between one query and the next, it keeps about so many bytes.
  void rest(size_t most_bytes) {
    trim(most_bytes);
    ++rests_;
  }
  // So that a reader can weigh the work of one query alone.
  uint64_t rests() const { return rests_; }

 private:
  friend class Shelf;
  void trim(size_t most_bytes);

  size_t budget_;
  size_t bytes_ = 0;
  uint64_t rests_ = 0;
  std::vector<Shelf*> shelves_;
  size_t shelf_hand_ = 0;
  size_t slot_hand_ = 0;
};

// Pieces of one kind, by index. The cache must outlive it.
class Shelf {
 public:
  // It makes room for at most `most_pieces`, and no more than the budget holds at `usual_bytes`.
  Shelf(Cache& cache, size_t usual_bytes, size_t most_pieces = SIZE_MAX);
  ~Shelf();
  Shelf(const Shelf&) = delete;
  Shelf& operator=(const Shelf&) = delete;

  // The piece is valid until this shelf's next `release`. One that was loaded for another `shape`
  // is loaded again, since damaged parts could claim the same piece.
  template <class Load>
  const uint8_t* get(uint64_t index, uint32_t shape, Load load) {
    Slot& slot = slots_[index & mask_];
    if (slot.index != index || slot.shape != shape) [[unlikely]] {
      return put(index, shape, load());
    }
    slot.round = round_;
    slot.was_read_again = true;
    return slot.piece.bytes.get();
  }
  bool has(uint64_t index) const { return slots_[index & mask_].index == index; }
  const Cache& cache() const { return cache_; }
  void release() {
    ++round_;
    replaced_.clear();
  }
  // For a reader that will not come back: fresh memory costs more than reading does.
  void drop(uint64_t index) { empty(slots_[index & mask_]); }

 private:
  friend class Cache;
  struct Slot {
    uint64_t index = UINT64_MAX;
    uint32_t shape = 0;
    uint16_t round = 0;  // The shelf's, while the piece is in use.
    bool was_read_again = false;
    Piece piece;
  };

  const uint8_t* put(uint64_t index, uint32_t shape, Piece piece);
  void empty(Slot& slot);

  Cache& cache_;
  size_t most_slots_;
  std::vector<Slot> slots_;
  size_t mask_ = 0;
  uint16_t round_ = 0;
  std::vector<Piece> replaced_;  // They lost their slots while in use.
};

}  // namespace apsp2
