#pragma once

#include "core/graph/network.h"
#include "postgres/input/columns.h"
#include "postgres/input/id_table.h"
#include "postgres/input/options.h"

namespace apsp2::pg {

// Of a value of one of ArcReader's cost columns. It is kNoCost where there is no such way, and NaN
// for NaN and for a numeric that is too large. It may use the current memory context.
Cost cost_from(Oid type, Datum value);

// Turns the rows of a call that gives costs or edge ids into arcs.
class ArcReader : Pinned {
 public:
  ArcReader(const Options& options, const RowSource& edges, Oid id_type);

  // These follow the two ends in each row.
  const std::vector<RowSource::Wanted>& columns() const { return columns_; }
  // `values` and `nulls` start at those columns. `row` counts from 1. The ids must last, and
  // be the same Datum for a loop.
  void add(uint64_t row, Datum source, Datum target, const Datum* values, const bool* nulls);
  // Takes the vertices of each row that was added since the last call.
  void number_ends(std::span<const Edge> rows);
  void mention_closed_rows() const;

  uint64_t size() const { return arcs_.size(); }
  // Calls no PostgreSQL function.
  Array<Arc> take() { return std::move(arcs_); }
  // For the core's CostsOutOfRange.
  Error costs_out_of_range() const;

 private:
  struct RowName {
    uint64_t row = 0;
    Datum source = 0;
    Datum target = 0;
    std::optional<int64> id;
  };
  struct Extreme {
    Cost cost;
    RowName where{};
  };

  std::string describe(const RowName& name) const;
  Cost cost_in(size_t column, Datum value, const RowName& name) const;

  const RowSource& edges_;
  Oid id_type_;
  std::vector<RowSource::Wanted> columns_;
  size_t cost_columns_ = 0;
  bool has_ids_ = false;
  // Past the numbered ones, an end is twice its row's index in the batch, plus 1 for its target.
  Array<Arc> arcs_;
  size_t numbered_arcs_ = 0;
  Vertex batch_rows_ = 0;
  uint64_t closed_rows_ = 0;
  Extreme least_{kNoCost};
  Extreme greatest_{0};
  Arena scratch_;
};

// Gives a notice for columns that look like a cost or a direction, and that the call does not use.
void mention_unused_columns(const Options& options, const RowSource& edges, Ends ends);

}  // namespace apsp2::pg
