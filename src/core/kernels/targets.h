// Which of Highway's instruction sets this processor has. Highway's own answer is in a shared
// library that calibrates a timer as it loads, which would hold up every new connection.
#pragma once

#include <cstdint>

namespace apsp2 {

// A set of Highway's target bits. It has only those of x86, since elsewhere there is one target.
int64_t processor_targets();

// For tests, which take each target in turn.
inline int64_t allowed_targets = ~int64_t{0};

}  // namespace apsp2
