#pragma once

#include "core/analysis/query/pair_reader.h"

namespace apsp2 {

// Of the distances of some pairs. Only `count` is known of pairs that were only counted.
// `count` and `hops` stop at kTooMany, and if `count` has, `cost` means nothing. Nor does `hops`
// if the result has costs.
struct Totals {
  uint64_t count = 0;
  // The sum as a whole number, which means nothing for costs, and as a cost.
  uint64_t hops = 0;
  double cost = 0;
  Value least = kNoValue;
  Value most = 0;
};

enum class GroupBy : uint8_t { kSource, kTarget, kValue, kNothing };

// Totals of all that a reader gives, in groups. Tiles go through the kernels.
class PairTotals {
 public:
  struct Group {
    // A position, a value, or 0.
    Value key;
    Totals totals;
  };

  PairTotals(StoredResult& result, GroupBy by) : result_(result), by_(by) {}

  // Reads on until the groups are too many to hold, so a key can come again in the next call. None
  // of them is empty, and there is none at the end.
  // Groups by an end all come in one call.
  std::span<const Group> next(PairReader& reader);
  // Among the groups of the last call. Null if none has the key.
  const Group* find(Value key) const;

 private:
  Totals& group(Value key);
  void add(std::span<const Pair> pairs, const Selection& selection);
  void add(const WholePart& whole, const Selection& selection);
  void add_directed(const StoredPart& part, const Selection& selection);
  template <class Cell>
  void add(const TileBatch<Cell>& batch, const Selection& selection);
  template <class Cell>
  void add_columns(const TileBatch<Cell>& batch, uint32_t columns, uint64_t weight);

  StoredResult& result_;
  GroupBy by_;
  FlatMap index_of_;
  std::vector<Group> groups_;
  std::vector<uint64_t> counts_;
};

// The positions of each of the part's components, if the graph has no direction.
std::vector<std::vector<Vertex>> components_of(StoredGraph& graph, const StoredPart& part);

}  // namespace apsp2
