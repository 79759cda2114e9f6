// Direct reads of the extension's own tables. Their owner can alter them, so nothing is assumed.
#pragma once

#include "postgres/bridge/scopes.h"

namespace apsp2::pg {

inline Snapshot current_snapshot() {
  return ActiveSnapshotSet() ? GetActiveSnapshot() : GetTransactionSnapshot();
}

// A plain table whose leading columns have known types.
struct TableShape {
  Oid table = InvalidOid;
  std::vector<Oid> types;
  // Readers that count pages, or go straight to one, know only the heap.
  enum Access : uint8_t { kHeap, kAnyMethod } access = kHeap;

  // InvalidOid in `types` accepts any type, and is replaced by it. Throws DamagedResult.
  static TableShape checked(Oid table, std::vector<Oid> types, Access access = kHeap);
  // The caller closes it. The lock stays until the transaction ends.
  Relation open(LOCKMODE mode) const;
};

// A whole, valid b-tree index that starts with the given columns, in their default order.
struct IndexShape {
  Oid index = InvalidOid;
  int keys = 0;

  static std::optional<IndexShape> find(const TableShape& table,
                                        std::initializer_list<int> columns);
  static IndexShape checked(const TableShape& table, std::initializer_list<int> columns);
};

// Columns count from 0.
class TableScan : Pinned {
 public:
  explicit TableScan(const TableShape& table);
  TableScan(const TableShape& table, const IndexShape& index);
  ~TableScan();

  // Starts again at the rows with these keys, which must outlive the scan of them.
  void seek(std::initializer_list<Datum> keys);
  // As `seek` with one key, at the rows that compare so with it. The key may be of another type.
  void seek_by(StrategyNumber strategy, Oid type, Datum key);
  bool next(ScanDirection direction = ForwardScanDirection);
  bool find(std::initializer_list<Datum> keys) {
    seek(keys);
    return next();
  }

  // Calls `visit(values)` with the first columns of each remaining row, until it returns false or
  // one of them is NULL. Tells whether neither happened. `visit` runs inside one `call`.
  template <class Visit>
  bool for_each(int columns, Visit visit) {
    return call([&] {
      while (advance(ForwardScanDirection, columns)) {
        const bool* is_null = slot_->tts_isnull;
        if (std::count(is_null, is_null + columns, true) > 0 || !visit(slot_->tts_values))
          return false;
      }
      return true;
    });
  }

  BlockNumber page_count() const;
  // The page must exist.
  bool find_first_on(BlockNumber page);
  BlockNumber page() const { return ItemPointerGetBlockNumber(&slot_->tts_tid); }
  // The transaction that wrote the row, which must be in a heap.
  TransactionId writer() const {
    return HeapTupleHeaderGetRawXmin(reinterpret_cast<HeapTupleTableSlot*>(slot_)->tuple->t_data);
  }

  bool is_null(int column) const { return slot_->tts_isnull[column]; }
  // Valid until the next row. Throws DamagedResult for NULL.
  Datum value(int column) const;

 private:
  static constexpr int kMostKeys = 2;

  bool advance(ScanDirection direction, int columns);

  int columns_;
  Relation table_;
  TupleTableSlot* slot_;
  TableScanDesc whole_ = nullptr;
  Relation index_ = nullptr;
  IndexScanDesc keyed_ = nullptr;
  ScanKeyData keys_[kMostKeys];
};

}  // namespace apsp2::pg
