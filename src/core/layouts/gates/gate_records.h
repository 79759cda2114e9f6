// The gate form as it is stored and read, with no unpacking between; docs/storage.md gives the
// bytes. A part has a table of distances between its pivots, and two records for each block: the
// gates of its vertices, and their local pairs. A local pair is listed at its lower-numbered end.
// With direction it is listed at its source, and a third record has the gates that lead in.
#pragma once

#include "core/kernels/gates.h"
#include "core/layouts/layout.h"

namespace apsp2 {

inline constexpr Stream kPivotTables{17};
inline constexpr Stream kLocalPairs{18};
// Release 1.1.0 wrote none, and refuses it. So it also keeps that release from reading runs.
inline constexpr Stream kLocalBlocks{19};
inline constexpr uint32_t kMaxPivots = UINT16_MAX;

// They lie in streams of their own, since a whole row is read from the gates alone.
enum ListKind : uint8_t { kGateLists, kLocalLists, kInGateLists };
constexpr Stream stream_of(ListKind kind) {
  return kind == kLocalLists ? kLocalPairs : Stream::kDistances;
}

// The directory has an entry for the part's table, whose size is the bits of a cell, and then one
// for each record.
inline uint64_t record_entry(const StoredPart& part, uint32_t block, ListKind kind) {
  if (kind == kInGateLists) return part.start + 1 + 2 * uint64_t{block_count(part.size)} + block;
  return part.start + 1 + 2 * uint64_t{block} + kind;
}

inline uint32_t pivot_count(const StoredPart& part) {
  return part.layout_word;
}

// A number is kept as its low 16 bits, and as its high 16 only where it can have them.
inline bool has_high_bits(const StoredPart& part, ListKind kind) {
  return kind == kLocalLists && part.size > Vertex{1} << 16;
}

// The 32-bit word of a table's row that holds this column, as a count of bytes.
inline uint32_t word_of(Pivot column, TableShape shape) {
  const uint32_t byte = shape.bits == 4 ? column / kBlock * (kBlock / 2) + column % (kBlock / 2)
                                        : column * (shape.bits / 8);
  return byte / sizeof(uint32_t) * sizeof(uint32_t);
}

inline constexpr size_t kListStartsBytes = (kBlock + 1) * sizeof(uint32_t);

inline uint64_t item_bytes(const StoredPart& part, ListKind kind) {
  return (has_high_bits(part, kind) ? 4 : 2) + cell_bytes(part.limit);
}

// Where a record of this many items has their numbers, and where those end. If the items are runs
// of local pairs, a byte for each follows.
inline uint64_t numbers_start(uint64_t items, size_t cell_size) {
  return kListStartsBytes + divide_up<uint64_t>(items * cell_size, 2) * 2;
}
inline uint64_t numbers_end(uint64_t items, const StoredPart& part, ListKind kind) {
  return numbers_start(items, cell_bytes(part.limit)) + items * (has_high_bits(part, kind) ? 4 : 2);
}

// The blocks to which a record's local pairs may lead. Many blocks share a bit.
struct LocalBlocks {
  uint8_t bytes[64] = {};

  static size_t byte_of(uint32_t block) { return block / 8 % sizeof(bytes); }
  static uint8_t bit_of(uint32_t block) { return 1U << block % 8; }
};

// The size of a part that has so many of each.
uint64_t gate_bytes(const StoredPart& part, bool is_directed, uint64_t gates, uint64_t local_pairs);

// Here and below, the record has kListSlackBytes after it.
template <class Cell>
GateLists<Cell> lists_in(const uint8_t* record) {
  const auto* starts = reinterpret_cast<const uint32_t*>(record);
  return {starts,
          reinterpret_cast<const Pivot*>(record + numbers_start(starts[kBlock], sizeof(Cell))),
          reinterpret_cast<const Cell*>(record + kListStartsBytes)};
}

// A record of runs. The reader makes one of any other, by adding zeros.
template <class Cell>
class LocalLists {
 public:
  LocalLists(const uint8_t* record, const StoredPart& part) {
    const auto [starts, low, distances] = lists_in<Cell>(record);
    starts_ = starts;
    distances_ = distances;
    low_ = low;
    high_ = has_high_bits(part, kLocalLists) ? low + starts[kBlock] : nullptr;
    more_ = reinterpret_cast<const uint8_t*>((high_ != nullptr ? high_ : low) + starts[kBlock]);
  }

  // Calls `visit(line, target, distance)` for the pairs of these lines with these targets, which
  // must be at most a block's worth.
  template <class Visit>
  void for_each(const GateKernels<Cell>& kernels, Stretch lines, Stretch targets,
                Visit visit) const {
    const size_t last = starts_[lines.end];
    uint32_t line = lines.first;
    for (size_t at = starts_[line]; at < last; ++at) {
      at += kernels.find_run({low_ + at, low_ + last}, more_ + at, targets.first, targets.size());
      if (at == last) return;
      while (starts_[line + 1] <= at) ++line;
      const Vertex first = low_[at] | (high_ != nullptr ? Vertex{high_[at]} << 16 : 0);
      const Vertex end = std::min(first + more_[at] + 1, targets.end);
      for (Vertex target = std::max(first, targets.first); target < end; ++target)
        visit(line, target, distances_[at]);
    }
  }

 private:
  const uint32_t* starts_;
  const Cell* distances_;
  const uint16_t* low_;
  const uint16_t* high_;
  const uint8_t* more_;  // The targets of each run after its first.
};

}  // namespace apsp2
