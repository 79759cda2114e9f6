#include "postgres/store/held_vertices.h"

namespace apsp2::pg {

HeldVertices::HeldVertices(const IdType& type, Vertex in_table)
    : type_(call(lookup_type_cache, call(getBaseType, type.type),
                 TYPECACHE_CMP_PROC_FINFO | TYPECACHE_BTREE_OPFAMILY)),
      collation_(type.collation),
      in_table_(in_table),
      memory_(std::make_shared<std::pmr::monotonic_buffer_resource>()) {}

HeldVertices::HeldVertices(const IdType& type, const IdTable& ids, const Arrangement& arrangement)
    : HeldVertices(type, 0) {
  order_.resize(ids.size());
  ids_.reserve(ids.size());
  for (const Vertex number : arrangement.vertex_at) {
    check_interrupts();
    order_[number] = ids_.size();
    ids_.push_back(copy(ids[number]));
  }
  components_ = arrangement.component_at;
}

Datum HeldVertices::copy(Datum id) {
  if (type_->typbyval) return id;
  if (type_->typlen == -1) id = call([&] { return PointerGetDatum(PG_DETOAST_DATUM(id)); });
  const size_t size = call(datumGetSize, id, false, type_->typlen);
  copied_bytes_ += MAXALIGN(size);
  return PointerGetDatum(
      std::memcpy(memory_->allocate(size, MAXIMUM_ALIGNOF), DatumGetPointer(id), size));
}

int HeldVertices::compare(Datum left, Datum right) const {
  return DatumGetInt32(call(FunctionCall2Coll, &type_->cmp_proc_finfo, collation_, left, right));
}

std::vector<Vertex>::const_iterator HeldVertices::place_of(Datum id) const {
  return std::ranges::partition_point(order_, [&](Vertex v) { return compare(id_at(v), id) < 0; });
}

std::optional<Vertex> HeldVertices::position_of(Datum id) const {
  const auto place = place_of(id);
  if (place == order_.end() || compare(id_at(*place), id) != 0) return std::nullopt;
  return *place;
}

Vertex HeldVertices::add(Datum id) {
  const Vertex position = in_table_ + ids_.size();
  ids_.push_back(copy(id));
  order_.insert(place_of(id), position);
  return position;
}

std::span<const Vertex> HeldVertices::in_order(const std::optional<IdKey>& key) const {
  if (!key || order_.empty()) return order_;
  FmgrInfo comparison;
  call([&] {
    constexpr int16 kOrderingProcedure = 1;
    fmgr_info(
        get_opfamily_proc(type_->btree_opf, type_->btree_opintype, key->type, kOrderingProcedure),
        &comparison);
  });
  const auto order_of = [&](Vertex v) {
    return DatumGetInt32(call(FunctionCall2Coll, &comparison, collation_, id_at(v), key->value));
  };
  const auto first = std::ranges::lower_bound(order_, 0, {}, order_of);
  const auto last = std::ranges::upper_bound(first, order_.end(), 0, {}, order_of);
  switch (key->strategy) {
    case BTLessStrategyNumber:
      return {order_.begin(), first};
    case BTLessEqualStrategyNumber:
      return {order_.begin(), last};
    case BTGreaterEqualStrategyNumber:
      return {first, order_.end()};
    case BTGreaterStrategyNumber:
      return {last, order_.end()};
    default:
      return {first, last};
  }
}

uint64_t HeldVertices::bytes() const {
  return ids_.size() * (sizeof(Datum) + 2 * sizeof(Vertex)) + copied_bytes_;
}

}  // namespace apsp2::pg
