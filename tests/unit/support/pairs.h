// The pairs that pass a filter, found in several ways.
#pragma once

#include <array>

#include "core/analysis/query/selection.h"

namespace apsp2::test {

// Each is a source, a target and a distance, or the whole part of a cost. They are sorted.
using Pairs = std::vector<std::array<uint32_t, 3>>;

struct WantedPairs {
  Positions sources{};
  Positions targets{};
  DistanceRange distances{};  // Of costs too.
};

// Only for a layout that has a cursor.
Pairs pairs_by_cursor(StoredResult& result, const PairFilter& filter);
// As a query finds them, in the way that suits it best.
Pairs pairs_by_reader(StoredResult& result, const WantedPairs& choice);
Pairs pairs_by_lookups(StoredResult& result, const WantedPairs& choice);

}  // namespace apsp2::test
