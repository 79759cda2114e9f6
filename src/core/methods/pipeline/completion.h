// Beyond the paper: the stage that makes the pipeline exact, and stores it in the gate form.
#pragma once

#include "core/methods/method.h"

namespace apsp2 {

// A part's pivots, and the size of its lists as a sample forecasts it.
struct PivotChoice {
  std::vector<Vertex> pivots;  // Empty for all the vertices.
  uint64_t gates = 0;          // With direction, those that lead out and those that lead in.
  uint64_t local_pairs = 0;    // Or as many as take the bytes of their runs.
};

// Of a plan of gates.
inline const PivotChoice& pivots_of(const Plan& plan, size_t part) {
  return std::any_cast<const std::vector<PivotChoice>&>(plan.prepared).at(part);
}

// Chooses each part's pivots from a sample, and tells whether the request's `completion` is to run
// with them. If so, it makes the plan one of gates. Either way it gives the plan the reason.
bool plan_completion(const Arrangement& arrangement, const Request& request, Plan& plan,
                     Workers& workers);

// As Method::least_work.
double least_completion_work(const Arrangement& arrangement);

uint64_t completion_memory(const PlannedPart& planned, unsigned threads);

// Writes the part's table, gates and local pairs. Returns a sentence on what it did.
std::string completion(const Job& job);

}  // namespace apsp2
