#pragma once

#include <vector>

#include "client/report/facts.h"
#include "client/report/html.h"

namespace apsp2::client {

// An SVG bar chart of the share of pairs at each distance from 1. `rows` is in order of distance.
Html render_histogram(const std::vector<HistogramRow>& rows);

}  // namespace apsp2::client
