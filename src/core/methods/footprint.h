// What a computation will take, found before it starts.
#pragma once

#include "core/methods/plan.h"

namespace apsp2 {

// Less than `working_memory`, and free to work out.
uint64_t least_working_memory(const Arrangement& arrangement, const Request& request);

// The most that the method holds at once, beside the arrangement.
uint64_t working_memory(const Arrangement& arrangement, const Request& request, const Plan& plan,
                        Workers& workers);

// The size of the streams if no tile packed at all.
uint64_t most_stored_bytes(const Arrangement& arrangement, const Plan& plan);

// The size of the streams, from a few bands that are really packed, with a margin.
uint64_t likely_stored_bytes(const Arrangement& arrangement, const Request& request,
                             const Plan& plan, Workers& workers);

}  // namespace apsp2
