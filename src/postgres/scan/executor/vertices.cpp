#include "postgres/scan/executor/vertices.h"

#include "core/base/errors.h"

namespace apsp2::pg {
namespace {

// Starting an index scan costs about as much as reading this many rows.
constexpr size_t kRowsPerLookup = 128;

}  // namespace

Vertices::Vertices(const VertexTable& table, Vertex count, MemoryContext memory)
    : table_(table),
      count_(count),
      memory_(memory),
      base_type_(call(getBaseType, table.id_type())),
      type_(
          call(lookup_type_cache, base_type_, TYPECACHE_CMP_PROC_FINFO | TYPECACHE_BTREE_OPFAMILY)),
      ids_(count),
      is_known_(count) {
  collation_ =
      TupleDescAttr(OpenRelation(table.shape().table)->rd_att, VertexTable::kId)->attcollation;
}

void Vertices::keep(Vertex position, Datum id) {
  if (is_known_[position]) return;
  if (!type_->typbyval) {
    MemoryContext before = MemoryContextSwitchTo(memory_);
    id = datumCopy(id, false, type_->typlen);
    MemoryContextSwitchTo(before);
  }
  ids_[position] = id;
  is_known_[position] = true;
  ++known_count_;
}

void Vertices::load() {
  Vertex rows = 0;
  const bool is_whole = table_.for_each_id([&](Datum id, Vertex position) {
    if (position >= count_) return false;
    keep(position, id);
    ++rows;
    return true;
  });
  require_intact(is_whole && rows == count_ && known_count_ == count_,
                 "one of its vertices is missing");
  is_loaded_ = true;
}

bool Vertices::expect_at_once(size_t lookups) {
  if (!is_loaded_ && lookups > count_ / kRowsPerLookup) load();
  return is_loaded_;
}

void Vertices::fetch(Vertex position) {
  if (expect(1)) return;
  const Datum id = VertexTable::Finder(table_).id_at(position);
  call([&] { keep(position, id); });
}

void Vertices::walk(const std::optional<Key>& key, bool descends,
                    const std::function<bool(Vertex)>& visit) {
  table_.walk(key, descends, [&](Datum id, Vertex position) {
    require_intact(position < count_, "a vertex has a wrong position");
    call([&] { keep(position, id); });
    return visit(position);
  });
}

Vertex Vertices::first(const Key& key) {
  Vertex found = kNoVertex;
  walk(key, false, [&](Vertex position) {
    found = position;
    return false;
  });
  return found;
}

void Vertices::map_integers() {
  const auto id_of = [&](Datum id) { return integer_in(id, base_type_); };
  const auto [least, most] = std::ranges::minmax(ids_, {}, id_of);
  const uint64_t span = static_cast<uint64_t>(id_of(most)) - static_cast<uint64_t>(id_of(least));
  by_integer_.emplace(scramble(GetCurrentTimestamp()));
  if (span < uint64_t{4} * count_) {
    least_id_ = id_of(least);
    by_offset_.assign(span + 1, kNoVertex);
    for (Vertex position = 0; position < count_; ++position)
      by_offset_[id_of(ids_[position]) - least_id_] = position;
    return;
  }
  for (Vertex position = 0; position < count_; ++position) {
    by_integer_->find_or_add(id_of(ids_[position]), position, check_interrupts);
  }
}

Vertex Vertices::search_for(int64 id) {
  static_assert(FlatMap::kAbsent == kNoVertex);
  if (by_integer_) return by_integer_->find(id);
  if (count_ == 0) return kNoVertex;
  if (!expect(1)) return first({BTEqualStrategyNumber, INT8OID, Int64GetDatum(id)});
  map_integers();
  return position_of(id);
}

bool Vertices::expect_steps(size_t steps) {
  steps_ += steps;
  if (steps_ > count_) ranks();
  return !ranks_.empty();
}

std::span<const Vertex> Vertices::ranks() {
  if (!ranks_.empty()) return ranks_;
  Array<Vertex> ranks(count_, kNoVertex);
  order_.clear();
  order_.reserve(count_);
  walk(std::nullopt, false, [&](Vertex position) {
    require_intact(ranks[position] == kNoVertex, "a vertex has a wrong position");
    ranks[position] = order_.size();
    order_.push_back(position);
    return true;
  });
  require_intact(order_.size() == count_, "one of its vertices is missing");
  is_loaded_ = true;
  return ranks_ = std::move(ranks);
}

Orders Vertices::compare(Vertex left, Vertex right) {
  if (left == right) return kSame;
  if (expect_steps(1)) return order_of(ranks_[left], ranks_[right]);
  const Datum order =
      call(FunctionCall2Coll, &type_->cmp_proc_finfo, collation_, id_at(left), id_at(right));
  return order_of(DatumGetInt32(order), 0);
}

}  // namespace apsp2::pg
