// A scan's knowledge of the vertex table. It asks the indexes for the few vertices that most
// queries need, and reads the whole table once it has asked so often that this is cheaper.
#pragma once

#include "core/analysis/query/selection.h"
#include "core/base/flat_map.h"
#include "postgres/store/vertex_table.h"

namespace apsp2::pg {

class Vertices : Pinned {
 public:
  // Ids are copied into `memory`, and last as long as it does.
  Vertices(const VertexTable& table, Vertex count, MemoryContext memory);

  Vertex count() const { return count_; }
  // The ids' type, under any domain.
  Oid base_type() const { return base_type_; }

  Datum id_at(Vertex position) { return is_loaded_ ? ids_[position] : fetch(position); }
  // Closes its scans of the indexes. After an error, the abort does that. This is plain C.
  void end();
  // Says that about this many vertices will be looked for. True if all are in memory.
  bool expect(size_t lookups) { return expect_at_once(lookups_ += lookups); }
  // The same, for a number that must not add up, since later lookups may repeat these.
  bool expect_at_once(size_t lookups);

  // For integer ids. kNoVertex if there is none.
  Vertex position_of(int64 id) { return by_offset_.covers(id) ? by_offset_[id] : search_for(id); }

  // By their ids.
  Orders compare(Vertex left, Vertex right);

  // Says that this many steps in the order of the ids will be taken. True if that order is in
  // memory.
  bool expect_steps(size_t steps);
  // Each position's place in that order, and the position at each place.
  std::span<const Vertex> ranks();
  std::span<const Vertex> order() {
    ranks();
    return order_;
  }

  using Key = IdKey;
  Key key_of(StrategyNumber strategy, Vertex position) {
    return {strategy, type_->btree_opintype, id_at(position)};
  }
  // Goes through the index, over the ids that meet the key, until `visit` returns false.
  void walk(const std::optional<Key>& key, bool descends, const std::function<bool(Vertex)>& visit);
  // kNoVertex if none meets the key.
  Vertex first(const Key& key);

 private:
  Datum fetch(Vertex position);
  VertexTable::Finder& finder();
  void load();
  // Plain C: it needs a `call` around it.
  Datum lasting(Datum id) const;
  void keep(Vertex position, Datum id);
  Vertex search_for(int64 id);
  void map_integers();

  const VertexTable& table_;
  Vertex count_;
  MemoryContext memory_;
  Oid base_type_;
  Oid collation_ = InvalidOid;
  TypeCacheEntry* type_;

  VertexTable::Finder* finder_ = nullptr;
  // By position once all are loaded. Until then, the map gives each known one's place.
  Array<Datum> ids_;
  FlatMap places_;
  bool is_loaded_ = false;
  size_t lookups_ = 0;

  // Integer ids go into the first if they lie close together, and else into the second.
  DenseIds by_offset_;
  std::optional<FlatMap> by_integer_;

  Array<Vertex> ranks_;
  Array<Vertex> order_;
  size_t steps_ = 0;
};

}  // namespace apsp2::pg
