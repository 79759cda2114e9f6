#pragma once

#include "core/methods/method.h"

namespace apsp2 {

inline constexpr char kWaysToStoreFewerPairs[] = "method => 'oracle', sources or max_distance";

// A lane search from every source. Each batch's tiles are written before the next one starts.
void search_tiles(const Job& job);
uint64_t search_tiles_memory(const PlannedPart& planned, unsigned threads);

// As those of Method, for a plan of tiles.
uint64_t most_bytes_in_tiles(const Plan& plan);
uint64_t likely_bytes_in_tiles(const Arrangement& arrangement, const Plan& plan, double roughness,
                               Workers& workers);

// For lane searches of a part from this many sources, on this many threads.
uint64_t search_memory(const Part& part, uint64_t sources, Distance depth, unsigned threads);

}  // namespace apsp2
