#pragma once

#include "core/methods/table/table.h"
#include "postgres/bridge/text.h"

namespace apsp2::pg {

// The arguments of apsp2_compute and apsp2_estimate.
struct Options {
  std::string edges;
  OptionalText source_column;
  OptionalText target_column;
  OptionalText result;
  std::string method;
  std::string storage;
  OptionalText vertices;
  OptionalText sources;
  std::optional<int32> max_distance;
  int64 seed = 0;
  std::optional<int32> landmarks;
  std::optional<int32> shard;
  std::optional<int32> shards;
  std::optional<bool> directed;
  OptionalText cost_column;
  OptionalText reverse_cost_column;
  OptionalText id_column;
  std::optional<double> max_cost;

  static Options from_call(FunctionCallInfo fcinfo);
  void check() const;
  // What `check` would throw.
  std::optional<Error> fault() const;

  bool stores_rows() const { return storage == "rows"; }
  bool chooses_sources() const { return sources || shards; }
  ArcKind arc_kind() const {
    return {directed.value_or(reverse_cost_column.has_value()), cost_column.has_value(),
            id_column.has_value()};
  }
  bool has_limit() const { return max_distance || max_cost.value_or(kNoCost) < kNoCost; }
  // Directed pairs that share a component may still have no row.
  bool may_lack_pairs() const { return has_limit() || arc_kind().is_directed; }
  // The one that serves the call, or null for `auto`.
  const Method* named_method() const;
  Request request(const Method* chosen) const;
};

}  // namespace apsp2::pg
