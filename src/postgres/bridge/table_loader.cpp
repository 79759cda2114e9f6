#include "postgres/bridge/table_loader.h"

#include <sys/statvfs.h>

#include "core/base/errors.h"
#include "postgres/bridge/text.h"

namespace apsp2::pg {

void require_room_for_log(uint64_t bytes) {
  struct statvfs disk {};
  if (statvfs("pg_wal", &disk) != 0) return;
  const uint64_t free = uint64_t{disk.f_bavail} * disk.f_frsize;
  const uint64_t reserve = 2 * static_cast<uint64_t>(wal_segment_size);
  if (free >= bytes + reserve) return;
  throw Error{ERRCODE_DISK_FULL, "the disk is too full to write the result",
              "The disk of the write-ahead log has " + pretty_size(free) +
                  " free, and the next step needs " + pretty_size(bytes + reserve) + ".",
              "Free some space, or ask for fewer pairs. apsp2_estimate shows what a call needs."};
}

bool delete_visible_rows(Oid table) {
  Relation opened = TableShape{table, {}}.open(RowExclusiveLock);
  return call([&] {
    bool is_first = true;
    Snapshot snapshot = GetActiveSnapshot();
    TableScanDesc scan = table_beginscan(opened, snapshot, 0, nullptr);
    while (HeapTuple row = heap_getnext(scan, ForwardScanDirection)) {
      CHECK_FOR_INTERRUPTS();
      TM_FailureData failure;
      is_first &= table_tuple_delete(opened, &row->t_self, GetCurrentCommandId(true), snapshot,
                                     InvalidSnapshot, true, &failure, false) == TM_Ok;
    }
    table_endscan(scan);
    relation_close(opened, NoLock);
    return is_first;
  });
}

TableLoader::TableLoader(const TableShape& table, Loading loading, Oid running_index)
    : table_(table.open(loading == Loading::kFrozen ? AccessExclusiveLock : RowExclusiveLock)) {
  require_intact(table_->rd_att->natts == static_cast<int>(table.types.size()),
                 "one of its tables has columns that apsp2 did not make");
  bulk_ = call(GetBulkInsertState);
  if (loading == Loading::kBesideReaders) {
    options_ = 0;
    const auto in_arena = slot_memory_.use();
    call([&] {
      state_ = CreateExecutorState();
      indexes_ = makeNode(ResultRelInfo);
      InitResultRelInfo(indexes_, table_, 0, nullptr, 0);
      ExecOpenIndices(indexes_, false);
    });
    return;
  }
  if (running_index == InvalidOid) return;
  index_ = call(index_open, running_index, RowExclusiveLock);
  index_info_ = call(BuildIndexInfo, index_);
}

TableLoader::~TableLoader() {
  if (error_is_pending()) return;
  for (TupleTableSlot* slot : slots_) ExecDropSingleTupleTableSlot(slot);
  FreeBulkInsertState(bulk_);
  if (indexes_ != nullptr) {
    ExecCloseIndices(indexes_);
    FreeExecutorState(state_);
  }
  if (index_ != nullptr) index_close(index_, NoLock);
  relation_close(table_, NoLock);
}

void TableLoader::add(std::span<const Field> fields) {
  if (filled_ == slots_.size()) {
    slots_.reserve(kBatchRows);
    const auto in_arena = slot_memory_.use();
    slots_.push_back(call(table_slot_create, table_, nullptr));
  }
  TupleTableSlot* slot = slots_[filled_++];
  for (size_t column = 0; column < fields.size(); ++column) {
    slot->tts_values[column] = fields[column].value_or(0);
    slot->tts_isnull[column] = !fields[column];
  }
  if (filled_ == kBatchRows) flush();
}

void TableLoader::insert_batch() {
  const auto batch = std::span(slots_).first(filled_);
  for (TupleTableSlot* slot : batch) ExecStoreVirtualTuple(slot);
  table_multi_insert(table_, batch.data(), static_cast<int>(batch.size()),
                     GetCurrentCommandId(true), options_, bulk_);
  for (TupleTableSlot* slot : batch) {
    if (indexes_ != nullptr) {
      index_new_row(indexes_, slot, state_);
      ResetPerTupleExprContext(state_);
    } else if (index_ != nullptr) {
      slot_getsomeattrs(slot, 1);
      index_insert(index_, slot->tts_values, slot->tts_isnull, &slot->tts_tid, table_,
                   UNIQUE_CHECK_NO, false, index_info_);
    }
    ExecClearTuple(slot);
  }
}

void TableLoader::flush() {
  check_interrupts();
  if (filled_ == 0) return;
  if (RelationNeedsWAL(table_)) require_room_for_log(0);
  const auto in_arena = batch_memory_.use();
  call([&] { insert_batch(); });
  filled_ = 0;
  batch_memory_.reset();
}

// The indexes are as new as the table, so they can be built again in the same files.
void TableLoader::build_indexes() {
  const List* indexes = RelationGetIndexList(table_);
  for (int i = 0; i < list_length(indexes); ++i) {
    Relation index = index_open(list_nth_oid(indexes, i), AccessExclusiveLock);
    RelationTruncate(index, 0);
    index_build(table_, index, BuildIndexInfo(index), false, true);
    index_close(index, NoLock);
  }
}

void TableLoader::finish() {
  flush();
  call(ReleaseBulkInsertStatePin, bulk_);
  call(table_finish_bulk_insert, table_, options_);
  if (index_ != nullptr || indexes_ != nullptr) return;
  const uint64_t pages = call([&] { return RelationGetNumberOfBlocks(table_); });
  // The indexes, their log and the sort's files come to less than twice the table.
  if (RelationNeedsWAL(table_)) require_room_for_log(2 * pages * BLCKSZ);
  const Override untracked(pgstat_track_activities, false);
  const auto in_arena = batch_memory_.use();
  call([&] { build_indexes(); });
}

}  // namespace apsp2::pg
