#pragma once

#include "postgres/bridge/nodes.h"

namespace apsp2::pg {

// Says what was pushed down.
void explain_scan(CustomScanState* node, List* ancestors, ExplainState* state);

}  // namespace apsp2::pg
