#pragma once

#include "core/analysis/query/selection.h"

namespace apsp2 {

// What a few hundred reads say of a result's rows. The same result gives the same sample.
struct PairSample {
  // The pairs of a source with any vertex of its component. Not all need have a row.
  double connected_pairs = 0;
  double sources = 0;
  bool is_connected = false;

  // These two are set by `draw`.
  double rows = 0;
  // Ascending, of pairs of two different vertices.
  std::vector<Value> values;

  explicit PairSample(StoredResult& result);
  // `has_all_pairs` if each connected pair has a row.
  void draw(StoredResult& result, bool has_all_pairs);
};

}  // namespace apsp2
