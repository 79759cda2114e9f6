// Plans a request, finds what it will take, and computes it, whatever its method.
#pragma once

#include "core/methods/method.h"

namespace apsp2 {

// Each component is put in breadth-first order from its hub. An empty `is_source` means all.
Arrangement arrange(const Graph& graph, std::span<const uint8_t> is_source, Workers& workers);
// Its components are those of its shape.
Arrangement arrange(std::shared_ptr<const Network> network, std::span<const uint8_t> is_source,
                    Workers& workers);

// The rows of the result. Under a limit on hops, or with their direction, it is from a sample.
uint64_t estimate_pairs(const Arrangement& arrangement, const Request& request, Workers& workers);

// The arrangement is to be put in the order of the plan's layout afterwards.
Plan make_plan(const Arrangement& arrangement, const Request& request, Workers& workers);

// Less than `working_memory`, and free to work out.
uint64_t least_working_memory(const Arrangement& arrangement, const Plan& plan);
// The most that the method holds at once, beside the arrangement.
uint64_t working_memory(const Arrangement& arrangement, const Request& request, const Plan& plan,
                        Workers& workers);

// The size of the streams: at most, and from a trial, with a margin.
uint64_t most_stored_bytes(const Arrangement& arrangement, const Plan& plan);
uint64_t likely_stored_bytes(const Arrangement& arrangement, const Plan& plan, Workers& workers);
// At most. The manifest is one of them.
size_t stream_count(const Plan& plan);

// Writes the whole stored result to the sink. Tells whether its distances are known to be exact.
bool compute(const Arrangement& arrangement, const Request& request, const Plan& plan,
             ChunkSink& sink, StageLog& log, Workers& workers);

}  // namespace apsp2
