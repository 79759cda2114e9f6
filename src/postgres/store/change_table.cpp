#include "postgres/store/change_table.h"

#include "core/base/errors.h"
#include "core/base/random.h"
#include "postgres/bridge/catalog.h"

namespace apsp2::pg {
namespace {

constexpr Stamp kSealStamp = -1;
constexpr Stamp kFailureStamp = 0;
constexpr Oid kOwnTypes[] = {INT8OID, INT8OID, INT2OID, INT8OID, TEXTOID};
constexpr NullableDatum kNull{0, true};

NullableDatum integer(int64 value) {
  return {Int64GetDatum(value), false};
}

int64 integer_in(HeapTuple row, TupleDesc columns, ChangeTable::Column column) {
  bool is_null = false;
  return DatumGetInt64(heap_getattr(row, column + 1, columns, &is_null));
}

// Any other index could run its owner's functions, so it is neither read nor kept up.
bool is_by_stamp(Relation index) {
  const FormData_pg_index& form = *index->rd_index;
  if (index->rd_rel->relam != BTREE_AM_OID || form.indnatts != 2 || form.indnkeyatts != 2 ||
      !heap_attisnull(index->rd_indextuple, Anum_pg_index_indpred, nullptr)) {
    return false;
  }
  const int16* columns = form.indkey.values;
  return std::ranges::all_of(std::array{0, 1}, [&](int key) {
    return columns[key] == key + 1 && index->rd_indoption[key] == 0 &&
           index->rd_opfamily[key] == INTEGER_BTREE_FAM_OID;
  });
}

// Plain C: it needs a `call` around it.
void index_by_stamp(Relation table, Datum* values, bool* is_null, ItemPointer place) {
  List* indexes = RelationGetIndexList(table);
  for (int i = 0; i < list_length(indexes); ++i) {
    Relation index = index_open(list_nth_oid(indexes, i), RowExclusiveLock);
    if (index->rd_index->indisready && is_by_stamp(index))
      index_insert(index, values, is_null, place, table, UNIQUE_CHECK_NO, false, nullptr);
    index_close(index, NoLock);
  }
  list_free(indexes);
}

Oid stamp_index(Oid table) {
  for (const Oid index : indexes_of(table)) {
    const OpenRelation opened(index);
    if (opened->rd_index->indisvalid && is_by_stamp(opened.get())) return index;
  }
  throw DamagedResult("an index of " + in_quotes(relation_facts(table).name) + " is missing");
}

int64 seal_of(uint64_t fingerprint, TransactionId writer) {
  return static_cast<int64>(scramble(fingerprint + writer));
}

}  // namespace

std::string ChangeTable::columns(std::span<const pg::Column> captured) {
  std::string sql =
      "stamp bigint NOT NULL, command bigint NOT NULL, sign smallint NOT NULL, number bigint,"
      " note pg_catalog.text";
  for (int number = 0; const pg::Column& column : captured)
    sql += sentence(", column_", ++number, ' ', column.type.sql());
  return sql;
}

ChangeTable::ChangeTable(Oid table)
    : table_(TableShape::checked(table, {std::begin(kOwnTypes), std::end(kOwnTypes)}).table) {
  const OpenRelation opened(table);
  owner_ = opened->rd_rel->relowner;
  for (int column = 0; column < opened->rd_att->natts; ++column)
    types_.push_back(TupleDescAttr(opened->rd_att, column)->atttypid);
}

void ChangeTable::insert(std::initializer_list<NullableDatum> own,
                         std::span<const NullableDatum> captured) const {
  call([&] {
    Relation table = try_relation_open(table_, RowExclusiveLock);
    if (table == nullptr) return;
    TupleDesc columns = table->rd_att;
    Datum values[MaxHeapAttributeNumber];
    bool is_null[MaxHeapAttributeNumber];
    std::fill_n(is_null, columns->natts, true);
    bool fits = table->rd_rel->relowner == owner_ && table->rd_rel->relam == HEAP_TABLE_AM_OID;
    int column = 0;
    for (const std::span<const NullableDatum> fields : {std::span(own), captured}) {
      for (const NullableDatum& field : fields) {
        fits &= TupleDescAttr(columns, column)->atttypid == types_[column];
        values[column] = field.value;
        is_null[column++] = field.isnull;
      }
    }
    if (fits) {
      HeapTuple row = heap_form_tuple(columns, values, is_null);
      simple_heap_insert(table, row);
      index_by_stamp(table, values, is_null, &row->t_self);
      heap_freetuple(row);
    }
    relation_close(table, NoLock);
  });
}

void ChangeTable::append(int16 sign, std::span<const NullableDatum> captured) const {
  const auto stamp = static_cast<Stamp>(call(GetTopFullTransactionId).value);
  insert({integer(stamp), integer(GetCurrentCommandId(false)), integer(sign), kNull, kNull},
         captured);
}

bool ChangeTable::scan(const Range& range, Snapshot snapshot, const Visit& visit) const {
  const OpenRelation table(table_);
  const OpenRelation index(stamp_index(table_));
  ScanKeyData keys[2];
  SysScanDesc scan = call([&] {
    if (range.first == range.last) {
      ScanKeyInit(keys, kStamp + 1, BTEqualStrategyNumber, F_INT8EQ, Int64GetDatum(range.first));
      ScanKeyInit(keys + 1, kCommand + 1, BTGreaterEqualStrategyNumber, F_INT8GE,
                  Int64GetDatum(range.first_command));
    } else {
      ScanKeyInit(keys, kStamp + 1, BTGreaterEqualStrategyNumber, F_INT8GE,
                  Int64GetDatum(range.first));
      ScanKeyInit(keys + 1, kStamp + 1, BTLessEqualStrategyNumber, F_INT8LE,
                  Int64GetDatum(range.last));
    }
    return systable_beginscan_ordered(table.get(), index.get(), snapshot, 2, keys);
  });
  const Finally end([&] { systable_endscan_ordered(scan); });
  while (HeapTuple row = call(systable_getnext_ordered, scan, ForwardScanDirection)) {
    check_interrupts();
    if (!visit(row, table->rd_att)) return false;
  }
  return true;
}

int64 ChangeTable::count_pending(Snapshot snapshot, int64 most) const {
  int64 count = 0;
  scan({}, snapshot, [&](HeapTuple, TupleDesc) { return ++count < most; });
  return count;
}

void ChangeTable::seal(uint64_t fingerprint) const {
  insert({integer(kSealStamp), integer(0), integer(0),
          integer(seal_of(fingerprint, call(GetCurrentTransactionId)))});
}

bool ChangeTable::is_sealed(uint64_t fingerprint, Snapshot snapshot) const {
  bool has_seal = false;
  const auto holds = [&](HeapTuple row, TupleDesc columns) {
    has_seal = true;
    return integer_in(row, columns, kNumber) ==
           seal_of(fingerprint, HeapTupleHeaderGetRawXmin(row->t_data));
  };
  return scan({kSealStamp, kSealStamp}, snapshot, holds) && has_seal;
}

std::optional<ChangeTable::Failure> ChangeTable::last_failure(Snapshot snapshot) const {
  std::optional<Failure> last;
  scan({kFailureStamp, kFailureStamp}, snapshot, [&](HeapTuple row, TupleDesc columns) {
    last = Failure{integer_in(row, columns, kCommand), integer_in(row, columns, kNumber), {}};
    bool is_null = false;
    const Datum note = heap_getattr(row, kNote + 1, columns, &is_null);
    if (!is_null && IsMVCCSnapshot(snapshot)) last->message = from_text(note);
    return true;
  });
  return last;
}

// Earlier ones stay until the refresh that succeeds, and come first in the index.
void ChangeTable::record(const Failure& failure) const {
  insert({integer(kFailureStamp),
          integer(failure.count),
          integer(0),
          integer(failure.retry_at),
          {to_text(failure.message), false}});
}

}  // namespace apsp2::pg
