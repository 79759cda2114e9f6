#pragma once

#include "core/analysis/routes.h"
#include "core/changes/change_set.h"
#include "core/layouts/read_ahead.h"
#include "core/layouts/table/table.h"
#include "postgres/store/blocks.h"
#include "postgres/store/cache_validity.h"
#include "postgres/store/distance_type.h"
#include "postgres/store/held_vertices.h"

namespace apsp2::pg {

// The graph and the distances in one block table, or in memory, with their cache.
class PackedResult : Pinned {
 public:
  // The places in a query that read one result share one of these.
  static std::shared_ptr<PackedResult> open(Oid blocks, int64 key);
  PackedResult(Oid blocks, int64 key);
  // The pointer to the graph keeps the other two alive. `changes` is null if the graph is whole.
  PackedResult(std::shared_ptr<StoredResult> graph, const HeldVertices& vertices,
               const ChangeSet* changes);

  bool is_current(Oid blocks, int64 key) const {
    return blocks == blocks_ && key == key_ && generation_ == cache_generation;
  }

  // For one who knows that nothing has changed.
  void renew() {
    generation_ = cache_generation;
    watch_relation(blocks_);
  }

  StoredResult& graph() const { return *graph_; }
  // Null if it is as it was stored.
  const HeldVertices* held_vertices() const { return held_vertices_; }
  const ChangeSet* changes() const { return changes_; }
  // For a view or a plan that was made for this type.
  void require_type(const DistanceType& type) const {
    require_intact(distance_type(graph_->metric()).oid == type.oid,
                   "its distances are not of the type that was expected");
  }
  // Only for a result that counts hops.
  ReadAhead& read_ahead() {
    if (read_ahead_) return *read_ahead_;
    require_type(kHopsType);
    return read_ahead_.emplace(graph_->distances());
  }
  Router& router() { return router_ ? *router_ : router_.emplace(*graph_); }
  GraphSearch& search() { return search_; }

 private:
  Oid blocks_ = InvalidOid;
  int64 key_ = 0;
  std::optional<BlockReader> reader_;
  uint64_t generation_ = 0;
  std::shared_ptr<StoredResult> graph_;
  const HeldVertices* held_vertices_ = nullptr;
  const ChangeSet* changes_ = nullptr;
  std::optional<ReadAhead> read_ahead_;
  std::optional<Router> router_;
  GraphSearch search_;
};

}  // namespace apsp2::pg
