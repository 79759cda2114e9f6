#include "postgres/bridge/table_scan.h"

#include "core/base/errors.h"
#include "postgres/bridge/catalog.h"

namespace apsp2::pg {
namespace {

bool has_shape(Relation table, const TableShape& shape) {
  const std::vector<Oid>& types = shape.types;
  if (table->rd_rel->relkind != RELKIND_RELATION ||
      (shape.access == TableShape::kHeap && table->rd_rel->relam != HEAP_TABLE_AM_OID) ||
      table->rd_att->natts < static_cast<int>(types.size())) {
    return false;
  }
  for (size_t column = 0; column < types.size(); ++column) {
    const Oid type = TupleDescAttr(table->rd_att, column)->atttypid;
    if (type == InvalidOid || (types[column] != InvalidOid && types[column] != type)) return false;
  }
  return true;
}

// Loading a predicate would run its owner's functions, so only its presence is tested.
bool starts_with(Relation index, Relation table, std::initializer_list<int> columns) {
  if (index->rd_rel->relam != BTREE_AM_OID || !index->rd_index->indisvalid ||
      index->rd_index->indnkeyatts < static_cast<int>(columns.size()) ||
      !heap_attisnull(index->rd_indextuple, Anum_pg_index_indpred, nullptr)) {
    return false;
  }
  int key = 0;
  for (const int column : columns) {
    const FormData_pg_attribute* attribute = TupleDescAttr(table->rd_att, column);
    const TypeCacheEntry* type = lookup_type_cache(attribute->atttypid, TYPECACHE_BTREE_OPFAMILY);
    if (index->rd_index->indkey.values[key] != column + 1 ||
        (index->rd_indoption[key] & INDOPTION_DESC) != 0 ||
        index->rd_opfamily[key] != type->btree_opf ||
        index->rd_opcintype[key] != type->btree_opintype ||
        index->rd_indcollation[key] != attribute->attcollation) {
      return false;
    }
    ++key;
  }
  return true;
}

}  // namespace

TableShape TableShape::checked(Oid table, std::vector<Oid> types, Access access) {
  TableShape shape{table, std::move(types), access};
  Relation opened = shape.open(AccessShareLock);
  for (size_t column = 0; column < shape.types.size(); ++column) {
    shape.types[column] = TupleDescAttr(opened->rd_att, column)->atttypid;
  }
  relation_close(opened, NoLock);
  return shape;
}

Relation TableShape::open(LOCKMODE mode) const {
  Relation opened = table == InvalidOid ? nullptr : call(try_relation_open, table, mode);
  require_intact(opened != nullptr, "one of its tables is missing");
  if (has_shape(opened, *this) && !RELATION_IS_OTHER_TEMP(opened)) return opened;
  const Finally close([&] { relation_close(opened, NoLock); });
  throw DamagedResult(in_quotes(RelationGetRelationName(opened)) +
                      " is not a table with the columns that apsp2 gave it");
}

std::optional<IndexShape> IndexShape::find(const TableShape& table,
                                           std::initializer_list<int> columns) {
  Relation opened = table.open(AccessShareLock);
  const Finally close([&] { relation_close(opened, NoLock); });
  const List* indexes = call(RelationGetIndexList, opened);
  for (int i = 0; i < list_length(indexes); ++i) {
    Relation index = call(index_open, list_nth_oid(indexes, i), AccessShareLock);
    const bool fits = call(starts_with, index, opened, columns);
    index_close(index, NoLock);
    if (fits) return IndexShape{list_nth_oid(indexes, i), static_cast<int>(columns.size())};
  }
  return std::nullopt;
}

IndexShape IndexShape::checked(const TableShape& table, std::initializer_list<int> columns) {
  if (const std::optional<IndexShape> index = find(table, columns)) return *index;
  throw DamagedResult("an index of " + in_quotes(relation_facts(table.table).name) + " is missing");
}

TableScan::TableScan(const TableShape& table)
    : columns_(static_cast<int>(table.types.size())),
      table_(table.open(AccessShareLock)),
      slot_(call(table_slot_create, table_, nullptr)) {}

TableScan::TableScan(const TableShape& table, const IndexShape& index) : TableScan(table) {
  call([&] {
    index_ = index_open(index.index, AccessShareLock);
    for (int key = 0; key < index.keys; ++key) {
      const Oid type = index_->rd_opcintype[key];
      const Oid equal =
          get_opfamily_member(index_->rd_opfamily[key], type, type, BTEqualStrategyNumber);
      ScanKeyEntryInitialize(&keys_[key], 0, static_cast<AttrNumber>(key + 1),
                             BTEqualStrategyNumber, InvalidOid, index_->rd_indcollation[key],
                             get_opcode(equal), 0);
    }
#if PG_VERSION_NUM >= 180000
    keyed_ = index_beginscan(table_, index_, current_snapshot(), nullptr, index.keys, 0);
#else
    keyed_ = index_beginscan(table_, index_, current_snapshot(), index.keys, 0);
#endif
  });
}

TableScan::~TableScan() {
  if (error_is_pending()) return;
  ExecDropSingleTupleTableSlot(slot_);
  if (whole_ != nullptr) table_endscan(whole_);
  if (keyed_ != nullptr) index_endscan(keyed_);
  if (index_ != nullptr) index_close(index_, NoLock);
  relation_close(table_, NoLock);
}

void TableScan::seek(std::initializer_list<Datum> keys) {
  int count = 0;
  for (const Datum key : keys) keys_[count++].sk_argument = key;
  call(index_rescan, keyed_, keys_, count, nullptr, 0);
}

void TableScan::seek_by(StrategyNumber strategy, Oid type, Datum key) {
  call([&] {
    const Oid op =
        get_opfamily_member(index_->rd_opfamily[0], index_->rd_opcintype[0], type, strategy);
    ScanKeyEntryInitialize(keys_, 0, 1, strategy, type, index_->rd_indcollation[0], get_opcode(op),
                           key);
  });
  seek({key});
}

bool TableScan::advance(ScanDirection direction, int columns) {
  CHECK_FOR_INTERRUPTS();
  if (keyed_ == nullptr && whole_ == nullptr) {
    whole_ = table_beginscan_strat(table_, current_snapshot(), 0, nullptr, true, false);
  }
  const bool found = keyed_ != nullptr ? index_getnext_slot(keyed_, direction, slot_)
                                       : table_scan_getnextslot(whole_, direction, slot_);
  if (found) slot_getsomeattrs(slot_, columns);
  return found;
}

bool TableScan::next(ScanDirection direction) {
  return call([&] { return advance(direction, columns_); });
}

BlockNumber TableScan::page_count() const {
  return call(RelationGetNumberOfBlocksInFork, table_, MAIN_FORKNUM);
}

bool TableScan::find_first_on(BlockNumber page) {
  return call([&] {
    ItemPointerData place;
    ItemPointerSet(&place, page, FirstOffsetNumber);
    const bool found = table_tuple_fetch_row_version(table_, &place, current_snapshot(), slot_);
    if (found) slot_getsomeattrs(slot_, columns_);
    return found;
  });
}

Datum TableScan::value(int column) const {
  require_intact(!is_null(column), "one of its tables holds a NULL");
  return slot_->tts_values[column];
}

}  // namespace apsp2::pg
