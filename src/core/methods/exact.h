#pragma once

#include "core/methods/job.h"

namespace apsp2 {

// A lane search from every source. Each batch's tiles are written before the next one starts.
void search_tiles(const Job& job);

// A short search from every source, for a limit that leaves few pairs.
void search_lists(const Job& job);

}  // namespace apsp2
