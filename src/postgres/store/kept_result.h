// What a connection keeps of a result from one query to the next, so that a lookup costs little
// more than the pages that it reads.
#pragma once

#include "postgres/store/links.h"
#include "postgres/store/run_record.h"
#include "postgres/store/vertex_table.h"

namespace apsp2::pg {

void watch_kept_results();

class KeptResult : Pinned {
 public:
  // As `require_tables`. The result must be locked.
  static Tables tables_of(Oid result);
  // As the active snapshot sees it. Checks no rights.
  static std::shared_ptr<KeptResult> open(Oid result);
  explicit KeptResult(Oid result);

  Oid result() const { return result_; }
  const Tables& tables() const { return tables_; }
  const RunRecord& run() const { return run_; }
  const VertexTable& vertices() const { return vertices_; }
  std::shared_ptr<PackedResult> packed();

  // Whether it may serve a later transaction.
  bool may_last() const;
  // Between transactions. Returns the bytes that it still holds.
  uint64_t rest(uint64_t most_bytes);

 private:
  bool has_same_key() const;
  uint64_t rest_readers(uint64_t most_bytes);

  CatalogWatch watch_;
  uint64_t errors_before_ = errors_raised;
  std::pair<int, uint64_t> settings_;
  Oid result_;
  Tables tables_;
  RunRecord run_;
  TableShape up_to_key_;
  VertexTable vertices_;
  std::shared_ptr<PackedResult> packed_;
};

}  // namespace apsp2::pg
