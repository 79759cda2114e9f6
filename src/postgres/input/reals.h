// A `real` counts as the decimal that it prints: 0.1, and not the 0.10000000149011612 of its cast.
// These are safe on any thread.
#pragma once

namespace apsp2::pg {

double as_printed(float real);

// An argument has been cast before a function sees it. It is taken for a real if it is exactly one,
// and has a fraction and more digits than a real prints. Any other comes back as it is.
double undo_real_cast(double argument);

// The same for an upper limit, which is never lowered: it may be a distance that was read earlier.
double limit_argument(double argument);

}  // namespace apsp2::pg
