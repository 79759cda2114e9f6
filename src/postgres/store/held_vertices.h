// Vertices in memory: those that a result's table lacks, or all of a result that has no table.
#pragma once

#include <memory_resource>

#include "core/graph/arrangement.h"
#include "postgres/input/id_table.h"

namespace apsp2::pg {

// The ids that compare so with a value, which may be of another type.
struct IdKey {
  StrategyNumber strategy;
  Oid type;
  Datum value;
};

// Holds no memory of PostgreSQL's. Copies share the bytes of their ids.
class HeldVertices {
 public:
  // Their positions will follow those of the table.
  HeldVertices(const IdType& type, Vertex in_table);
  HeldVertices(const IdType& type, const IdTable& ids, const Arrangement& arrangement);

  Vertex in_table() const { return in_table_; }
  std::span<const Datum> by_position() const { return ids_; }
  Datum id_at(Vertex position) const { return ids_.at(position - in_table_); }
  int32 component_at(Vertex position) const { return static_cast<int32>(components_.at(position)); }
  std::optional<Vertex> position_of(Datum id) const;
  // The id must be new.
  Vertex add(Datum id);

  std::span<const Vertex> in_order(const std::optional<IdKey>& key) const;
  int compare(Datum left, Datum right) const;
  uint64_t bytes() const;

 private:
  Datum copy(Datum id);
  std::vector<Vertex>::const_iterator place_of(Datum id) const;

  TypeCacheEntry* type_;
  Oid collation_;
  Vertex in_table_;
  std::vector<Datum> ids_;
  std::vector<Vertex> order_;
  Array<uint32_t> components_;
  std::shared_ptr<std::pmr::monotonic_buffer_resource> memory_;
  uint64_t copied_bytes_ = 0;
};

}  // namespace apsp2::pg
