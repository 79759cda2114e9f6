// A query's hold on a result is void once a transaction ends,
// a subtransaction aborts, or one of the result's relations changes.
#pragma once

#include "postgres/bridge/scopes.h"

namespace apsp2::pg {

void watch_invalidations();
void watch_relation(Oid relation);

// Rises whenever caches become void.
inline uint64_t cache_generation = 1;
// Rises whenever any relation's definition may have changed.
inline uint64_t catalog_generation = 1;

// For what lasts longer than a transaction. It is void once one of its relations, or any function
// or schema, changes.
class CatalogWatch : Pinned {
 public:
  CatalogWatch();
  ~CatalogWatch();

  void add(Oid relation);
  bool is_void() const { return is_void_; }
  // InvalidOid stands for all.
  void hear_of_change(Oid relation);

 private:
  std::vector<Oid> relations_;
  bool is_void_ = false;
};

}  // namespace apsp2::pg
