#pragma once

#include "postgres/follow/present.h"
#include "postgres/store/links.h"
#include "postgres/store/packed_result.h"
#include "postgres/store/row_table.h"
#include "postgres/store/run_record.h"

namespace apsp2::pg {

bool may_read(Oid result);
void require_ownership(Oid result);

// A result that the caller may read, locked until the transaction ends.
class OpenResult : Pinned {
 public:
  OpenResult(Oid result, Need need);

  // Reuses `cached` where it can. The caller's rights are checked every time.
  static std::shared_ptr<OpenResult> open(Oid result, Need need,
                                          std::shared_ptr<OpenResult>& cached);

  const RunRecord& run() const { return stored_->run(); }
  const VertexTable& vertices() const { return vertices_; }
  PackedResult& packed() const { return *packed_; }
  StoredResult& graph() const { return packed_->graph(); }
  // Null for packed storage.
  const RowTable* rows() const { return rows_.get(); }
  Distances& distances() const { return rows_ ? *rows_ : graph().distances(); }
  bool gives(const DistanceType& type) const {
    return distance_type(graph().metric()).oid == type.oid;
  }
  // For a function that gives hops. `instead` is what to call on a result with costs.
  void require_hops(const char* instead) const;
  struct Ids {
    MemoryClaim claim;
    Array<Datum> by_position;
    Datum at(Vertex position) const { return by_position.at(position); }
  };
  Ids ids_by_position() const;
  // Each position's place in the order of the ids.
  const std::vector<Vertex>& ranks();

 private:
  Oid result_;
  std::shared_ptr<KeptResult> stored_;
  std::shared_ptr<PackedResult> packed_;
  VertexTable vertices_;
  std::unique_ptr<RowTable> rows_;
  SnapshotMark mark_;
  Oid reader_;
  MemoryClaim ranks_claim_;
  std::vector<Vertex> ranks_;
};

// Locks the result and checks that the caller may read it.
Tables visible_tables(Oid result);
// The same, of a result that is populated.
Tables readable_tables(Oid result);

}  // namespace apsp2::pg
