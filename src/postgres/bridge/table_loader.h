#pragma once

#include "postgres/bridge/row_set.h"
#include "postgres/bridge/table_scan.h"

namespace apsp2::pg {

// A table that meets a full disk gives an error, but the write-ahead log stops the whole server.
void require_room_for_log(uint64_t bytes);

// Deletes the rows that the active snapshot sees, and fires no trigger. False if another
// transaction has deleted one of them since.
bool delete_visible_rows(Oid table);

enum class Loading : uint8_t {
  // As COPY FREEZE does, into a table that this subtransaction has made or truncated. Frozen rows
  // are visible to every snapshot, so whoever can see the new table sees all of it.
  kFrozen,
  // As INSERT does, while others read the table. This runs the functions of its indexes.
  kBesideReaders
};

// Fills a table. It checks nothing but the indexes: see CheckedLoader.
class TableLoader : Pinned {
 public:
  static constexpr size_t kBatchRows = 1024;

  // Without `running_index`, an index on the first column, `finish` builds those of frozen rows.
  explicit TableLoader(const TableShape& table, Loading loading = Loading::kFrozen,
                       Oid running_index = InvalidOid);
  ~TableLoader();

  // By-reference values must last until the next `flush`.
  void add(std::span<const Field> fields);
  void add(std::initializer_list<Field> fields) { add({fields.begin(), fields.end()}); }
  void flush();
  void finish();

 private:
  void insert_batch();
  void build_indexes();

  Relation table_;
  int options_ = TABLE_INSERT_FROZEN | TABLE_INSERT_SKIP_FSM;
  // These two are set beside readers.
  EState* state_ = nullptr;
  ResultRelInfo* indexes_ = nullptr;
  Relation index_ = nullptr;
  IndexInfo* index_info_ = nullptr;
  BulkInsertState bulk_ = nullptr;
  Arena slot_memory_;
  Arena batch_memory_;
  std::vector<TupleTableSlot*> slots_;
  size_t filled_ = 0;
};

}  // namespace apsp2::pg
