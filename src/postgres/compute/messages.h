// What a user is told about a method's size and time.
#pragma once

#include "postgres/compute/sizing.h"

namespace apsp2::pg {

// `options` are those of the call.
Error refusal(const Sized& sized, const Limits& limits, const Options& options);

// Gives a notice if `auto` has taken `search`, or if the work will take long.
void announce(const Sized& sized, const Limits& limits);

}  // namespace apsp2::pg
