#include "postgres/store/kept_ids.h"

#include "postgres/input/id_type.h"

namespace apsp2::pg {

KeptIds::KeptIds(TableShape table, IndexShape by_id)
    : table_(std::move(table)),
      by_id_(by_id),
      base_type_(call(getBaseType, table_.types[0])),
      may_load_(is_integer_type(base_type_)) {}

// Whatever is amiss is left for the index to find.
bool KeptIds::load(Vertex count) {
  constexpr uint64_t kMostBytes = 6 << 20;
  if (!std::exchange(may_load_, false)) return false;
  int64 ends[2] = {};
  for (const bool is_last : {false, true}) {
    TableScan scan(table_, {by_id_.index, 0});
    scan.seek({});
    if (!scan.next(is_last ? BackwardScanDirection : ForwardScanDirection)) return false;
    ends[is_last ? 1 : 0] = integer_in(scan.value(0), base_type_);
  }
  DenseIds ids;
  if (!ids.make_room(ends[0], ends[1], count, kMostBytes)) return false;
  Vertex rows = 0;
  const bool is_whole = TableScan(table_).for_each(2, [&](const Datum* row) {
    const int64 id = integer_in(row[0], base_type_);
    const Vertex position = DatumGetUInt32(row[1]);
    ++rows;
    return position < count && ids.covers(id) && std::exchange(ids[id], position) == kNoVertex;
  });
  if (!is_whole || rows != count) return false;
  ids_ = std::move(ids);
  return true;
}

std::optional<Vertex> KeptIds::position_of(Datum id) {
  const int64 number = integer_in(id, base_type_);
  if (!ids_.covers(number) || ids_[number] == kNoVertex) return std::nullopt;
  return ids_[number];
}

uint64_t KeptIds::rest(uint64_t most_bytes) {
  if (ids_.bytes() > most_bytes) {
    ids_ = {};
    lookups_ = 0;
    may_load_ = true;
  }
  return ids_.bytes();
}

}  // namespace apsp2::pg
