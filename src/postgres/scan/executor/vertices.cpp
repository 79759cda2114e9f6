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
      type_(call(lookup_type_cache, base_type_,
                 TYPECACHE_CMP_PROC_FINFO | TYPECACHE_BTREE_OPFAMILY)) {
  collation_ =
      TupleDescAttr(OpenRelation(table.shape().table)->rd_att, VertexTable::kId)->attcollation;
}

VertexTable::Finder& Vertices::finder() {
  if (finder_ == nullptr) {
    finder_ = new (call(MemoryContextAlloc, memory_, sizeof(*finder_))) VertexTable::Finder(table_);
  }
  return *finder_;
}

void Vertices::end() {
  if (finder_ != nullptr) std::destroy_at(std::exchange(finder_, nullptr));
}

Datum Vertices::lasting(Datum id) const {
  if (type_->typbyval) return id;
  MemoryContext before = MemoryContextSwitchTo(memory_);
  id = datumCopy(id, false, type_->typlen);
  MemoryContextSwitchTo(before);
  return id;
}

void Vertices::keep(Vertex position, Datum id) {
  require_intact(position < count_, "a vertex has a wrong position");
  if (!is_loaded_ && places_.find_or_add(position, ids_.size(), check_interrupts) == ids_.size())
    ids_.push_back(call([&] { return lasting(id); }));
}

void Vertices::load() {
  if (is_loaded_) return;
  Array<Datum> ids(count_);
  std::vector<bool> is_seen(count_);
  Vertex rows = 0;
  const bool is_whole = table_.for_each_id([&](Datum id, Vertex position) {
    if (position >= count_ || is_seen[position]) return false;
    is_seen[position] = true;
    ids[position] = lasting(id);
    ++rows;
    return true;
  });
  require_intact(is_whole && rows == count_, "one of its vertices is missing");
  ids_ = std::move(ids);
  places_.clear();
  is_loaded_ = true;
}

bool Vertices::expect_at_once(size_t lookups) {
  if (!is_loaded_ && lookups > count_ / kRowsPerLookup) load();
  return is_loaded_;
}

Datum Vertices::fetch(Vertex position) {
  if (const uint32_t place = places_.find(position); place != FlatMap::kAbsent) return ids_[place];
  if (expect(1)) return ids_[position];
  const Override in_query(CurrentMemoryContext, memory_);
  const Datum id = finder().id_at(position);
  places_.find_or_add(position, ids_.size(), check_interrupts);
  return ids_.emplace_back(id);
}

void Vertices::walk(const std::optional<Key>& key, bool descends,
                    const std::function<bool(Vertex)>& visit) {
  table_.walk(key, descends, [&](Datum id, Vertex position) {
    keep(position, id);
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
  by_integer_.emplace(scramble(GetCurrentTimestamp()));
  if (by_offset_.make_room(id_of(least), id_of(most), count_)) {
    for (Vertex position = 0; position < count_; ++position)
      by_offset_[id_of(ids_[position])] = position;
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
  if (expect(1)) {
    map_integers();
    return position_of(id);
  }
  if (!fits_integer_type(id, base_type_)) return kNoVertex;
  const Override in_query(CurrentMemoryContext, memory_);
  const std::optional<Vertex> position = finder().position_of(id);
  if (position) keep(*position, id);
  return position.value_or(kNoVertex);
}

bool Vertices::expect_steps(size_t steps) {
  steps_ += steps;
  if (steps_ > count_) ranks();
  return !ranks_.empty();
}

std::span<const Vertex> Vertices::ranks() {
  if (!ranks_.empty()) return ranks_;
  load();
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
