// The pairs of some selections in order of distance, without sorting them all.
//
// A round reads the pairs beyond the last round's and keeps the best few. Its bound tightens as it
// goes, so that the reader can skip ever more. The pairs that tie at the bound can be billions, so
// those that were not kept are streamed afterwards. Each round keeps more than the one before.
#pragma once

#include "core/analysis/query/pair_reader.h"

namespace apsp2 {

class ValueOrder {
 public:
  // The first round keeps at least `wanted` pairs, if that many fit into `memory_bytes`.
  ValueOrder(StoredResult& result, bool descends, size_t wanted, size_t memory_bytes);

  // The selections must last until the last pair.
  void start(std::span<const Selection> selections);
  // Valid until the next call, and empty at the end.
  std::span<const Pair> next();

 private:
  ValueRange before(Value value) const;
  ValueRange after(Value value) const;
  void run_round();
  std::span<const Pair> next_ties();

  PairReader reader_;
  bool descends_;
  size_t most_kept_;
  size_t first_kept_;
  std::span<const Selection> selections_;
  size_t kept_ = 0;
  ValueRange unread_;
  std::vector<Pair> best_;
  // Set if the round has left out pairs of this value.
  std::optional<Value> bound_;
  bool is_streaming_ = false;
  std::vector<Pair> ties_;
};

}  // namespace apsp2
