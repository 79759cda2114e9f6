#pragma once

#include "core/methods/plan.h"

namespace apsp2 {

// Runs the request's method on every part, and writes the whole stored result to the sink.
void compute(const Arrangement& arrangement, const Request& request, const Plan& plan,
             ChunkSink& sink, StageLog& log, Workers& workers);

}  // namespace apsp2
