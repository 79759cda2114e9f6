#include "postgres/store/vertex_table.h"

#include "core/base/errors.h"

namespace apsp2::pg {
namespace {

TableShape vertex_table(Oid table) {
  return TableShape::checked(table, {InvalidOid, INT4OID, INT4OID, BOOLOID});
}

}  // namespace

VertexTable::VertexTable(VertexTable stored, const PackedResult& result)
    : VertexTable(std::move(stored)) {
  held_ = result.held_vertices();
  changes_ = result.changes();
  stored_count_ = held_ != nullptr ? held_->in_table() : result.graph().manifest().vertex_count;
}

VertexTable::VertexTable(Oid table)
    : table_(vertex_table(table)),
      by_id_(IndexShape::checked(table_, {kId})),
      by_position_(IndexShape::checked(table_, {kPosition})),
      kept_ids_(std::make_shared<KeptIds>(table_, by_id_)) {
  call(get_typlenbyval, id_type(), &id_length_, &id_by_value_);
}

void VertexTable::require_room_for(Vertex count) const {
  require_intact(count <= uint64_t{TableScan(table_).page_count()} * MaxHeapTuplesPerPage,
                 "its vertex table is too small for its graph");
}

// In the order of the positions, so that a scan of the view goes through each tile once.
void VertexTable::write(Oid table, const IdTable& ids, const Arrangement& arrangement,
                        Loading loading) {
  TableLoader loader(vertex_table(table), loading);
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
  std::optional<Vertex> position;
  if (table_.stored_count_ > 0 && table_.kept_ids_->answers(table_.stored_count_)) {
    position = table_.kept_ids_->position_of(id);
  } else if (table_.uses_table()) {
    TableScan& scan = by_id_ ? *by_id_ : by_id_.emplace(table_.table_, table_.by_id_);
    if (scan.find({id})) position = DatumGetInt32(scan.value(kPosition));
  }
  if (!position && table_.held_ != nullptr) position = table_.held_->position_of(id);
  const bool is_gone =
      position && table_.changes_ != nullptr && table_.changes_->is_gone(*position);
  return is_gone ? std::nullopt : position;
}

Datum VertexTable::Finder::id_at(Vertex position) {
  if (const HeldVertices* held = table_.held_; held != nullptr && position >= held->in_table())
    return table_.copy(held->id_at(position));
  TableScan& scan =
      by_position_ ? *by_position_ : by_position_.emplace(table_.table_, table_.by_position_);
  require_intact(scan.find({Int32GetDatum(position)}), "one of its vertices is missing");
  return table_.copy(scan.value(kId));
}

void VertexTable::for_each(const std::function<void(const Row&)>& visit) const {
  if (held_ != nullptr) {
    for (const Vertex position : held_->in_order(std::nullopt)) {
      check_interrupts();
      visit({held_->id_at(position), position, held_->component_at(position), true});
    }
    return;
  }
  TableScan scan(table_, {by_id_.index, 0});
  for (scan.seek({}); scan.next();) {
    visit({scan.value(kId), DatumGetUInt32(scan.value(kPosition)),
           DatumGetInt32(scan.value(kComponent)), DatumGetBool(scan.value(kIsSource))});
  }
}

void VertexTable::walk(const std::optional<IdKey>& key, bool descends,
                       const std::function<bool(Datum, Vertex)>& visit) const {
  std::span<const Vertex> held;
  if (held_ != nullptr) held = held_->in_order(key);
  // Visits the held ones that come before an id of the table, or all that are left.
  const auto visit_held = [&](std::optional<Datum> next) {
    while (held_ != nullptr && !held.empty()) {
      check_interrupts();
      const Vertex position = descends ? held.back() : held.front();
      if (next && (held_->compare(held_->id_at(position), *next) < 0) == descends) break;
      held = held.subspan(descends ? 0 : 1, held.size() - 1);
      if (!visit(held_->id_at(position), position)) return false;
    }
    return true;
  };
  if (uses_table()) {
    TableScan scan(table_, {by_id_.index, key ? 1 : 0});
    if (key) {
      scan.seek_by(key->strategy, key->type, key->value);
    } else {
      scan.seek({});
    }
    while (scan.next(descends ? BackwardScanDirection : ForwardScanDirection)) {
      const Datum id = scan.value(kId);
      if (!visit_held(id) || !visit(id, DatumGetUInt32(scan.value(kPosition)))) return;
    }
  }
  visit_held(std::nullopt);
}

uint64_t VertexTable::copied_bytes(Vertex count) const {
  if (!uses_table()) return held_->bytes();
  return count * sizeof(Datum) +
         (id_by_value_ ? 0 : uint64_t{TableScan(table_).page_count()} * BLCKSZ);
}

Array<Datum> VertexTable::ids_by_position(Vertex count) const {
  Array<Datum> ids(count);
  std::vector<bool> seen(count);
  Vertex rows = 0;
  const bool is_whole = for_each_id([&](Datum id, Vertex position) {
    if (position >= count || seen[position]) return false;
    seen[position] = true;
    ids[position] = datumCopy(id, id_by_value_, id_length_);
    ++rows;
    return true;
  });
  require_intact(is_whole, "a vertex has a wrong position");
  require_intact(rows == count, "one of its vertices is missing");
  return ids;
}

}  // namespace apsp2::pg
