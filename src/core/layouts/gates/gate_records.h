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

// Where a record of this many items has their numbers, and where it ends.
inline uint64_t numbers_start(uint64_t items, size_t cell_size) {
  return kListStartsBytes + divide_up<uint64_t>(items * cell_size, 2) * 2;
}
inline uint64_t record_bytes(uint64_t items, const StoredPart& part, ListKind kind) {
  return numbers_start(items, cell_bytes(part.limit)) + items * (has_high_bits(part, kind) ? 4 : 2);
}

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

// Masks for `LocalLists::for_each`.
inline constexpr Vertex kSameVertex = UINT32_MAX;
inline constexpr Vertex kSameBlock = ~(kBlock - 1);

template <class Cell>
class LocalLists {
 public:
  LocalLists(const uint8_t* record, const StoredPart& part) {
    const auto [starts, low, distances] = lists_in<Cell>(record);
    starts_ = starts;
    distances_ = distances;
    low_ = low;
    high_ = has_high_bits(part, kLocalLists) ? low + starts[kBlock] : nullptr;
  }

  // Calls `visit(line, target, distance)` for the pairs of the lines from `first` to `end` whose
  // target equals `wanted` in the bits of `mask`.
  template <class Visit>
  void for_each(const GateKernels<Cell>& kernels, uint32_t first, uint32_t end, Vertex wanted,
                Vertex mask, Visit visit) const {
    const size_t last = starts_[end];
    uint32_t line = first;
    for (size_t at = starts_[first]; at < last; ++at) {
      at += kernels.find({low_ + at, low_ + last}, wanted, mask);
      if (at == last) return;
      const Vertex target = low_[at] | (high_ != nullptr ? Vertex{high_[at]} << 16 : 0);
      while (starts_[line + 1] <= at) ++line;
      if (((target ^ wanted) & mask) == 0) visit(line, target, distances_[at]);
    }
  }

 private:
  const uint32_t* starts_;
  const Cell* distances_;
  const uint16_t* low_;
  const uint16_t* high_;
};

// Gathers the lists of one block after another. One for each thread.
template <class Cell>
class BlockListsWriter {
 public:
  // Each adds one vertex's list.
  void add_gates(ListKind kind, const Gates<Cell>& gates);
  void add_local_pairs(std::span<const Reached> pairs);
  // Writes a record of each kind that was added.
  void put(ResultWriter& writer, const StoredPart& part, uint32_t block);

 private:
  struct Gathered {
    std::vector<uint32_t> starts = {0};
    std::vector<Reached> items;

    void close();
  };

  void encode(Gathered& lists, const StoredPart& part, ListKind kind);

  Gathered gathered_[3];
  std::vector<uint8_t> bytes_;
};

// The distances between a part's pivots, while they are in memory.
template <class Cell>
class PivotTable {
 public:
  explicit PivotTable(uint32_t pivots)
      : pivots_(pivots),
        shape_{block_count(pivots), 8 * sizeof(Cell)},
        cells_(pivots * shape_.columns()) {}

  TableShape shape() const { return shape_; }
  // To be filled, before `narrow`.
  Cell* cells(Pivot pivot) { return &cells_[pivot * shape_.columns()]; }
  static bool may_narrow(Distance greatest) { return sizeof(Cell) == 1 && greatest <= 15; }
  // Halves the cells if the greatest allows it.
  void narrow(Distance greatest, const Workers& workers);

  const uint8_t* row(Pivot pivot) const {
    return reinterpret_cast<const uint8_t*>(cells_.data()) + pivot * shape_.row_bytes();
  }
  // In a table that is symmetric and will not be narrowed, the rows up to `end` can be written once
  // those columns are filled. No other table may be written in between.
  void put_filled(ResultWriter& writer, const StoredPart& part, uint32_t end);
  // Writes the rest.
  void put(ResultWriter& writer, const StoredPart& part);

 private:
  void put_rows(ResultWriter& writer, const StoredPart& part, const void* rows, uint32_t count);

  uint32_t written_ = 0;
  uint32_t pivots_;
  TableShape shape_;
  Array<Cell> cells_;
};

}  // namespace apsp2
