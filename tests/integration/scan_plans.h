#pragma once

#include "support/results.h"

namespace apsp2::test {

inline constexpr const char* kScan = "Custom Scan (apsp2)";
inline constexpr const char* kParallelScan = "Parallel Custom Scan (apsp2)";
inline constexpr const char* kFreeWorkers =
    "SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0";

inline std::string plan_of(Connection& connection, const std::string& query,
                           const std::string& options = "COSTS OFF") {
  std::string plan;
  for (const std::string& line : connection.column(joined("EXPLAIN (", options, ") ", query)))
    plan += line + '\n';
  return plan;
}

}  // namespace apsp2::test
