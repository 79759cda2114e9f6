#include "postgres/store/vertex_table.h"

#include "core/base/errors.h"
#include "postgres/bridge/table_loader.h"

namespace apsp2::pg {
namespace {

TableShape vertex_table(Oid table) {
  return TableShape::checked(table, {InvalidOid, INT4OID, INT4OID, BOOLOID});
}

}  // namespace

VertexTable::VertexTable(Oid table)
    : table_(vertex_table(table)),
      by_id_(IndexShape::checked(table_, {kId})),
      by_position_(IndexShape::checked(table_, {kPosition})) {
  call(get_typlenbyval, id_type(), &id_length_, &id_by_value_);
}

void VertexTable::require_room_for(Vertex count) const {
  require_intact(count <= uint64_t{TableScan(table_).page_count()} * MaxHeapTuplesPerPage,
                 "its vertex table is too small for its graph");
}

// In the order of the positions, so that a scan of the view goes through each tile once.
void VertexTable::write(Oid table, const IdTable& ids, const Arrangement& arrangement) {
  TableLoader loader(vertex_table(table));
  for (const Part& part : arrangement.parts) {
    for (Vertex position = part.first; position < part.first + part.size; ++position) {
      loader.add({ids[arrangement.vertex_at[position]], Int32GetDatum(position),
                  Int32GetDatum(arrangement.component_at[position]),
                  BoolGetDatum(position - part.first < part.sources)});
    }
  }
  loader.finish();
}

std::optional<Vertex> VertexTable::Finder::position_of(Datum id) {
  TableScan& scan = by_id_ ? *by_id_ : by_id_.emplace(table_.table_, table_.by_id_);
  if (!scan.find({id})) return std::nullopt;
  return DatumGetInt32(scan.value(kPosition));
}

Datum VertexTable::Finder::id_at(Vertex position) {
  TableScan& scan =
      by_position_ ? *by_position_ : by_position_.emplace(table_.table_, table_.by_position_);
  require_intact(scan.find({Int32GetDatum(position)}), "one of its vertices is missing");
  return table_.copy(scan.value(kId));
}

void VertexTable::for_each(const std::function<void(const Row&)>& visit) const {
  TableScan scan(table_, {by_id_.index, 0});
  for (scan.seek({}); scan.next();) {
    visit({scan.value(kId), DatumGetUInt32(scan.value(kPosition)),
           DatumGetInt32(scan.value(kComponent)), DatumGetBool(scan.value(kIsSource))});
  }
}

uint64_t VertexTable::copied_bytes(Vertex count) const {
  return count * sizeof(Datum) +
         (id_by_value_ ? 0 : uint64_t{TableScan(table_).page_count()} * BLCKSZ);
}

Array<Datum> VertexTable::ids_by_position(Vertex count) const {
  Array<Datum> ids(count);
  std::vector<bool> seen(count);
  Vertex rows = 0;
  for (TableScan scan(table_); scan.next(); ++rows) {
    const Vertex position = DatumGetUInt32(scan.value(kPosition));
    require_intact(position < count && !seen[position], "a vertex has a wrong position");
    seen[position] = true;
    ids[position] = copy(scan.value(kId));
  }
  require_intact(rows == count, "one of its vertices is missing");
  return ids;
}

}  // namespace apsp2::pg
