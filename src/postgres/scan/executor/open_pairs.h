#pragma once

#include "postgres/store/kept_result.h"

namespace apsp2::pg {

// A result's pairs. The rights to them are checked with the query's range table.
struct OpenPairs : Pinned {
  OpenPairs(const KeptResult& stored, std::shared_ptr<PackedResult> opened)
      : packed(std::move(opened)),
        result(packed->graph()),
        vertex_table(stored.vertices(), *packed) {}

  std::shared_ptr<PackedResult> packed;
  StoredResult& result;
  VertexTable vertex_table;
};

}  // namespace apsp2::pg
