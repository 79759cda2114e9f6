// What this process may use of the machine, or of its container.
#pragma once

#include <cstdint>

namespace apsp2::pg {

unsigned usable_cores();
uint64_t usable_memory();

}  // namespace apsp2::pg
