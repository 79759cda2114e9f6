#pragma once

#include "client/report/facts.h"
#include "client/report/html.h"

namespace apsp2::client {

// An SVG drawing of the graph, coloured by centrality, with its caption.
Html render_map(const Facts& facts);

}  // namespace apsp2::client
