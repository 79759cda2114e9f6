#pragma once

#include <optional>

#include "core/base/costs.h"
#include "core/graph/graph.h"

namespace apsp2 {

// The least power of ten that makes each finite cost a whole number of at most 15 digits.
std::optional<double> decimal_divisor(std::span<const Cost> costs, const Workers& workers);

// Sets the metric's unit and length_bits. There is a cost for each arc of the shape, or kNoCost.
// Throws CostsOutOfRange.
void choose_unit(const Graph& shape, std::span<const Cost> costs, Metric& metric,
                 const Workers& workers);

// Of one of the costs for which the unit was chosen.
Length length_of(Cost cost, const Metric& metric);

}  // namespace apsp2
