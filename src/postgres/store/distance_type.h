// How SQL sees a result's distances: hops as integers, and costs as doubles. As a Datum, either is
// the core's Value.
#pragma once

#include "core/base/costs.h"
#include "postgres/bridge/pg.h"

namespace apsp2::pg {

struct DistanceType {
  Oid oid;
  uint32_t bytes;
  const char* lookup_function;
  const char* limit_argument;
};

inline constexpr DistanceType kHopsType{INT4OID, sizeof(int32), "apsp2_lookup", "max_distance"};
inline constexpr DistanceType kCostType{FLOAT8OID, sizeof(Cost), "apsp2_lookup_cost", "max_cost"};

inline const DistanceType& distance_type(ArcKind kind) {
  return kind.has_costs ? kCostType : kHopsType;
}

}  // namespace apsp2::pg
