#pragma once

#include "postgres/bridge/nodes.h"

namespace apsp2::pg {

extern const CustomScanMethods kScanMethods;

}  // namespace apsp2::pg
