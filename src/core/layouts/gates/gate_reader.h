#pragma once

#include "core/layouts/gates/gate_records.h"

namespace apsp2 {

// Fetches, checks and caches the rows of the tables and the records of the blocks. What it returns
// is valid until the next `release` of its kind.
class GateReader {
 public:
  explicit GateReader(StoredGraph& graph);

  // The calls below are about this part.
  void select(const StoredPart& part) {
    if (part.first != part_.first || part.size != part_.size || part.start != part_.start ||
        part.limit != part_.limit || pivot_count(part) != pivot_count(part_)) {
      open(part);
    }
  }
  TableShape shape() const { return shape_; }
  bool is_directed() const { return is_directed_; }

  const uint8_t* row(Pivot pivot) {
    return rows_.get(part_.first + pivot, shape_.row_bytes(), [&] { return read_row(pivot); });
  }
  void release_rows() {
    rows_.release();
    peeked_count_ = 0;
  }
  // Whether a pair should read cells and lists alone, since whole rows or records would not stay.
  bool peeks_at_rows() const { return tables_.outgrows_cache(); }
  bool peeks_at_local_pairs() const {
    return peeks_at_rows() || local_pairs_.outgrows_cache(gates_.size());
  }
  // Says which cells of the table the next peeks are for.
  void choose_cells(std::span<const Pivot> rows, std::span<const Pivot> columns);
  // A row in which at least those columns hold. It is valid as that of `row` is.
  const uint8_t* peek_at_row(Pivot pivot);
  // kUnreachable unless the pair is listed at its source.
  Distance peek_at_local_pair(Vertex source, Vertex target);

  // Those by which paths leave a source, or come to a target. `Cell` must be the part's.
  template <class Cell>
  GateLists<Cell> gates(End end, uint32_t block) {
    return lists_in<Cell>(record(block, kind_of(end), sizeof(Cell)));
  }
  // As LocalLists::for_each. The sources lie in one block, and so do the targets.
  template <class Cell, class Visit>
  void for_each_local_pair(const GateKernels<Cell>& kernels, Stretch sources, Stretch targets,
                           Visit visit) {
    if (!may_be_local(sources.first, targets.first)) return;
    const uint32_t line = sources.first % kBlock;
    LocalLists<Cell>(record(sources.first / kBlock, kLocalLists, sizeof(Cell)), part_)
        .for_each(kernels, {line, line + sources.size()}, targets, visit);
  }
  void release_lists() { blocks_.release(); }
  void drop_gates(End end, uint32_t block) {
    blocks_.drop(record_entry(part_, block, kind_of(end)));
  }

  // Sets the row to the distances from the vertex with these gates to every pivot.
  template <class Cell>
  void fold(Gates<Cell> gates, FoldedRow<Cell>& folded) {
    folded.reset(shape_);
    while (gates.count > 0) {
      release_rows();
      folded.fold_nearest(gates, [&](Pivot pivot) { return row(pivot); });
    }
  }

 private:
  ListKind kind_of(End end) const {
    return end == kTarget && is_directed_ ? kInGateLists : kGateLists;
  }
  void open(const StoredPart& part);
  // Whether the source's block may list pairs with the target's.
  bool may_be_local(Vertex source, Vertex target);
  uint64_t row_start(Pivot pivot) const { return table_offset_ + pivot * shape_.row_bytes(); }
  Piece read_row(Pivot pivot);
  const uint8_t* record(uint32_t block, ListKind kind, uint32_t cell_size) {
    const uint32_t shape =
        pivot_count(part_) << 6 | cell_size << 3 | kind << 1 | has_high_bits(part_, kind);
    return blocks_.get(record_entry(part_, block, kind), shape,
                       [&] { return read_record(block, kind); });
  }
  Piece read_record(uint32_t block, ListKind kind);
  void check_starts(const uint32_t* starts, const DirectoryEntry& entry, ListKind kind) const;

  bool is_directed_;
  StreamReader directory_;
  StreamReader tables_;
  StreamReader gates_;
  StreamReader local_pairs_;
  StreamReader local_blocks_;
  Shelf rows_;
  Shelf blocks_;
  Shelf local_starts_;
  std::vector<uint8_t> peeks_;  // By pivot, since its row was last loaded.
  std::vector<uint32_t> words_;
  std::vector<Array<uint8_t>> peeked_rows_;
  size_t peeked_count_ = 0;
  Array<uint16_t> peeked_firsts_;
  Array<uint8_t> peeked_more_;
  StoredPart part_{};
  uint64_t table_offset_ = 0;
  TableShape shape_{};
};

std::unique_ptr<Distances> gate_distances(StoredGraph& graph);
std::unique_ptr<Cursor> gate_cursor(StoredGraph& graph);

}  // namespace apsp2
