#pragma once

#include "core/methods/method.h"

namespace apsp2 {

// Makes the plan one of the method `exact`.
void plan_exact(const Arrangement& arrangement, Plan& plan);
// What a lane search takes for each source because it comes to the vertices of a long graph again
// and again, in the unit of Effort::work.
inline double work_of_revisits(const Part& part) {
  return std::min<Distance>(part.diameter_bound, 400) / 60.0 * part.size;
}
// Of a search from every source of the part into tiles.
Effort effort_of_tiles(const Graph& graph, const Part& part);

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
