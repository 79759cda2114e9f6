#pragma once

#include "core/graph/arrangement.h"
#include "core/runtime/stage_log.h"
#include "core/store/result_writer.h"

namespace apsp2 {

enum class Method : uint8_t { kPipeline, kPaper, kExact, kOracle };

inline constexpr Distance kNoLimit = INT32_MAX - 1;

struct Request {
  Method method = Method::kPipeline;
  Distance max_distance = kNoLimit;
  uint64_t seed = 0;
  uint32_t landmarks = 0;  // 0 for the default.
  uint64_t memory_limit = UINT64_MAX;
};

// One part, as a method gets it.
struct Job {
  const Request& request;
  const Part& part;
  size_t index;
  Graph graph;
  ResultWriter& writer;
  StageLog& log;
  Workers& workers;
  double share;  // Of the whole computation.

  const StoredPart& stored() const { return writer.part(index); }
  void advance(double share_of_part) const { log.advance(share * share_of_part); }
};

// The greatest distance that a method may report for a true distance d.
constexpr uint64_t promised_bound(Method method, uint64_t d) {
  constexpr uint64_t kPaperDistance = 906;
  if (method == Method::kExact || d == 0) return d;
  return method == Method::kPaper && d < kPaperDistance ? 2 * d + 1 : 2 * d;
}

}  // namespace apsp2
