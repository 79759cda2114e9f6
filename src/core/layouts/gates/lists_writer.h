#pragma once

#include "core/layouts/gates/gate_records.h"

namespace apsp2 {

// Consecutive numbers at one distance from a vertex.
struct Run : Stretch {
  Distance distance;
};

// Gathers the lists of one block after another. One for each thread.
template <class Cell>
class BlockListsWriter {
 public:
  // Each adds one vertex's list. The second returns the count of pairs.
  void add_gates(ListKind kind, const Gates<Cell>& gates);
  uint64_t add_local_pairs(std::span<const Run> runs);
  // Writes a record of each kind that was added.
  void put(ResultWriter& writer, const StoredPart& part, uint32_t block);

 private:
  struct Gathered {
    std::vector<uint32_t> starts = {0};
    std::vector<Run> items;

    void close();
  };

  // Tells whether the local pairs take fewer bytes as runs. If not, it takes the runs apart.
  bool keep_runs(const StoredPart& part);
  LocalBlocks local_blocks() const;
  void encode(Gathered& lists, const StoredPart& part, ListKind kind, bool as_runs);

  Gathered gathered_[3];
  Gathered spare_;
  Array<uint8_t> bytes_;
};

}  // namespace apsp2
