#pragma once

#include "core/analysis/routes.h"
#include "core/layouts/read_ahead.h"
#include "core/layouts/table/table.h"
#include "postgres/store/blocks.h"
#include "postgres/store/cache_validity.h"
#include "postgres/store/distance_type.h"

namespace apsp2::pg {

// The graph and the distances in one block table, with their cache.
class PackedResult : Pinned {
 public:
  // The places in a query that read one result share one of these.
  static std::shared_ptr<PackedResult> open(Oid blocks, int64 key);
  PackedResult(Oid blocks, int64 key);

  bool is_current(Oid blocks, int64 key) const {
    return blocks == blocks_ && key == key_ && generation_ == cache_generation;
  }

  StoredResult& graph() { return graph_; }
  // For a view or a plan that was made for this type.
  void require_type(const DistanceType& type) const {
    require_intact(distance_type(graph_.metric()).oid == type.oid,
                   "its distances are not of the type that was expected");
  }
  // Only for a result that counts hops.
  ReadAhead& read_ahead() {
    if (read_ahead_) return *read_ahead_;
    require_type(kHopsType);
    return read_ahead_.emplace(graph_.distances());
  }
  Router& router() { return router_ ? *router_ : router_.emplace(graph_); }
  GraphSearch& search() { return search_; }

 private:
  Oid blocks_;
  int64 key_;
  BlockReader reader_;
  uint64_t generation_;
  StoredResult graph_;
  std::optional<ReadAhead> read_ahead_;
  std::optional<Router> router_;
  GraphSearch search_;
};

}  // namespace apsp2::pg
