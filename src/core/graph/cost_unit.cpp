// Each cost counts as its shortest decimal, so that 0.1 + 0.2 is 0.3 whatever other costs there
// are. The unit is the lowest decimal digit of any cost. Only where the longest path leaves no room
// for that is it a power of two, to which the costs are rounded.
#include "core/graph/cost_unit.h"

#include <cmath>

#include "core/base/errors.h"

namespace apsp2 {
namespace {

// Greater powers of ten are not exact as doubles.
constexpr double kGreatestDivisor = 1e22;
// A cost that must be rounded keeps at least this many binary digits.
constexpr int kLeastKeptDigits = 30;

template <class Visit>
void for_each_positive(std::span<const Cost> costs, const Workers& workers, Visit visit) {
  for (size_t arc = 0; arc < costs.size(); ++arc) {
    workers.poll_at(arc);
    if (costs[arc] > 0 && costs[arc] != kNoCost) visit(costs[arc]);
  }
}

bool is_whole(Cost cost, double divisor) {
  const double units = std::rint(cost * divisor);
  return units < 1e15 && units / divisor == cost;
}

int lowest_digit(Cost cost) {
  constexpr int kDigits = std::numeric_limits<Cost>::digits;
  int exponent = 0;
  const auto digits = static_cast<uint64_t>(std::frexp(cost, &exponent) * 0x1p53);
  return exponent - kDigits + std::countr_zero(digits);
}

// A path leaves each vertex at most once. The margin covers the rounding of this sum.
Cost dearest_path(const Graph& shape, std::span<const Cost> costs, const Workers& workers) {
  Cost total = 0;
  for (Vertex v = 0; v < shape.size(); ++v) {
    workers.poll_at(v);
    Cost dearest = 0;
    for (const Cost cost : costs.subspan(shape.arc_starts()[v], shape.degree(v))) {
      if (cost != kNoCost) dearest = std::max(dearest, cost);
    }
    total += dearest;
  }
  return total * 1.001;
}

int32_t lowest_decimal_digit(std::span<const Cost> costs, const Workers& workers) {
  int32_t lowest = kGreatestExponent;
  Cost too_great = kNoCost;  // To have a lower digit, since none has more than 17.
  for_each_positive(costs, workers, [&](Cost cost) {
    if (cost >= too_great) return;
    const int32_t exponent = shortest_decimal(cost).exponent;
    if (exponent >= lowest) return;
    lowest = exponent;
    too_great = nearest_double({1, lowest + 16});
  });
  return lowest;
}

double binary_unit(std::span<const Cost> costs, Cost dearest_path, const Workers& workers) {
  int lowest = INT32_MAX;
  Cost least = kNoCost;
  Cost greatest = 0;
  for_each_positive(costs, workers, [&](Cost cost) {
    lowest = std::min(lowest, lowest_digit(cost));
    least = std::min(least, cost);
    greatest = std::max(greatest, cost);
  });
  if (dearest_path == kNoCost) throw CostsOutOfRange(least, greatest);
  const int finest = std::ilogb(dearest_path) + 1 - static_cast<int>(kMostLengthBits);
  if (lowest < finest && std::ilogb(least) - finest < kLeastKeptDigits) {
    throw CostsOutOfRange(least, greatest);
  }
  return std::ldexp(1.0, std::max(lowest, finest));
}

}  // namespace

std::optional<double> decimal_divisor(std::span<const Cost> costs, const Workers& workers) {
  double divisor = 1;
  for_each_positive(costs, workers, [&](Cost cost) {
    while (divisor < kGreatestDivisor && !is_whole(cost, divisor)) divisor *= 10;
  });
  bool all_whole = true;
  for_each_positive(costs, workers,
                    [&](Cost cost) { all_whole = all_whole && is_whole(cost, divisor); });
  return all_whole ? std::optional(divisor) : std::nullopt;
}

void choose_unit(const Graph& shape, std::span<const Cost> costs, Metric& metric,
                 const Workers& workers) {
  const Cost dearest = dearest_path(shape, costs, workers);
  if (const std::optional<double> divisor = decimal_divisor(costs, workers)) {
    // One division is quickest, and rounds correctly as long as a double holds the length.
    if (*divisor == 1 || dearest * *divisor < 0x1p53) {
      metric.divisor = *divisor;
      metric.length_bits = bits_to_hold(length_of(dearest, metric));
      return;
    }
  }
  const int32_t exponent = lowest_decimal_digit(costs, workers);
  // The decimal of a subnormal cost can be greater by more than the sum's margin.
  const Cost slack = shape.size() * std::numeric_limits<Cost>::denorm_min();
  const double bits = std::floor(std::log2(dearest + slack) - exponent * std::log2(10.0)) + 1;
  if (bits <= kMostLengthBits) {
    metric.exponent = exponent;
    metric.length_bits = static_cast<uint32_t>(bits);
  } else {
    metric.unit = binary_unit(costs, dearest, workers);
    metric.length_bits = bits_to_hold(length_of(dearest, metric));
  }
}

Length length_of(Cost cost, const Metric& metric) {
  if (metric.exponent && cost > 0) {
    Decimal decimal = shortest_decimal(cost);
    for (; decimal.exponent > *metric.exponent; --decimal.exponent) decimal.digits *= 10;
    return decimal.digits;
  }
  const double units = std::rint(cost * metric.divisor / metric.unit);
  return units < 0x1p62 ? Length{static_cast<uint64_t>(units)} : static_cast<Length>(units);
}

}  // namespace apsp2
