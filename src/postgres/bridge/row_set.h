#pragma once

#include "postgres/bridge/scopes.h"

namespace apsp2::pg {

// A column's value, or NULL.
using Field = std::optional<Datum>;

// The rows that a set-returning function gives back.
class RowSet : Pinned {
 public:
  explicit RowSet(FunctionCallInfo fcinfo);

  Oid column_type(int column) const { return TupleDescAttr(set_->setDesc, column)->atttypid; }
  // Where a row's by-reference values go. It is reset by `add`.
  const Arena& row_memory() const { return row_memory_; }
  void add(std::initializer_list<Field> fields);

 private:
  ReturnSetInfo* set_;
  Arena row_memory_;
};

}  // namespace apsp2::pg
