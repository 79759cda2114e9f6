// How `auto` chooses a method. It goes by counts alone, so every machine chooses alike.
#pragma once

#include "core/methods/table/table.h"

namespace apsp2 {

struct Choice {
  Request request;
  Plan plan;
  std::string reason;
};

// Whether the limits allow a plan.
using Fits = std::function<bool(const Request&, const Plan&)>;

// Gives an exact method. `fits` was last called for it, and has agreed unless it is `search`.
// `rows` counts the edges as they were given.
Choice choose_method(const Arrangement& arrangement, const Request& request, uint64_t rows,
                     const Fits& fits, Workers& workers);

// What storing every pair would take.
double bytes_of_all_pairs(const Arrangement& arrangement, const Request& request, Workers& workers);

}  // namespace apsp2
