#pragma once

#include "core/methods/job.h"

namespace apsp2 {

// Sets the part's number of landmarks and the width of a distance to one.
void size_landmarks(const Part& part, const Request& request, StoredPart& stored);

// Writes each vertex's exact distances to the landmarks. Parts must come in order.
void write_landmark_rows(const Job& job);

}  // namespace apsp2
