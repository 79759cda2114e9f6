#pragma once

#include "core/methods/job.h"

namespace apsp2 {

// How a request will be stored.
struct Plan {
  Layout layout;
  std::vector<StoredPart> parts;
  // The result's rows. Under a limit this is an estimate from a sample.
  uint64_t pairs;
};

Plan make_plan(const Arrangement& arrangement, const Request& request, Workers& workers);

// Whether a part goes through the nine stages, or is small enough for one exact search.
bool is_staged(Method method, const Part& part, size_t index);

// Parts up to this size are given a thread each. Larger ones share all the threads in turn.
inline constexpr Vertex kLargestSingleThreadPart = 1024;

}  // namespace apsp2
