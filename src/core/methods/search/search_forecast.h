#pragma once

#include "core/methods/method.h"

namespace apsp2 {

// How many edges a search from both ends reads for a pair, on average. The trial stops at about
// `most` for each.
double forecast_search(const Arrangement& arrangement, const Request& request, uint64_t most,
                       Workers& workers);

}  // namespace apsp2
