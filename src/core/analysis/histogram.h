#pragma once

#include <vector>

#include "core/store/stored_graph.h"

namespace apsp2 {

// The number of rows at each distance. For an oracle it is scaled up from sampled sources.
std::vector<uint64_t> histogram(StoredGraph& graph);

}  // namespace apsp2
