#pragma once

#include "core/graph/arrangement.h"

namespace apsp2 {

// Gathers vertices with like distances into the same blocks, which makes tiles narrow and lets the
// sources of one search share their frontiers.
void order_for_tiles(Arrangement& arrangement, Workers& workers);

}  // namespace apsp2
