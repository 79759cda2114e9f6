#pragma once

#include "postgres/scan/plan/scan_plan.h"
#include "postgres/store/packed_result.h"
#include "postgres/store/run_record.h"
#include "postgres/store/vertex_table.h"

namespace apsp2::pg {

// A result's pairs. The rights to them are checked with the query's range table.
struct OpenPairs : Pinned {
  OpenPairs(const ScanPlan& plan, std::shared_ptr<PackedResult> opened)
      : packed(std::move(opened)),
        result(packed->graph()),
        vertex_table(plan.vertex_table, packed.get()) {
    vertex_table.require_room_for(result.manifest().vertex_count);
  }

  std::shared_ptr<PackedResult> packed;
  StoredResult& result;
  VertexTable vertex_table;
};

}  // namespace apsp2::pg
