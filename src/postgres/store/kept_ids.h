#pragma once

#include "postgres/bridge/table_scan.h"
#include "postgres/store/dense_ids.h"

namespace apsp2::pg {

// Takes the place of a vertex table's index, once a connection has asked that so often that reading
// the whole table is cheaper. It does so only for integer ids that lie close together.
class KeptIds {
 public:
  KeptIds(TableShape table, IndexShape by_id);

  // Counts a lookup among so many vertices. True if `position_of` can answer it.
  bool answers(Vertex count) {
    return !ids_.empty() || (++lookups_ > count / kRowsPerLookup && load(count));
  }
  std::optional<Vertex> position_of(Datum id);
  // Between transactions. Returns the bytes that it still holds.
  uint64_t rest(uint64_t most_bytes);

 private:
  // A query reads the table for itself after half as many lookups.
  static constexpr Vertex kRowsPerLookup = 64;

  bool load(Vertex count);

  TableShape table_;
  IndexShape by_id_;
  Oid base_type_;
  bool may_load_;
  uint64_t lookups_ = 0;
  DenseIds ids_;
};

}  // namespace apsp2::pg
