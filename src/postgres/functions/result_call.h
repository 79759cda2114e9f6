#pragma once

#include "postgres/bridge/row_set.h"
#include "postgres/input/id_converter.h"
#include "postgres/reading/open_result.h"

namespace apsp2::pg {

// A call of a function whose first argument is a result. The result stays open, with its caches,
// from one call to the next at the same place in a query.
class ResultCall : Pinned {
 public:
  explicit ResultCall(FunctionCallInfo fcinfo, Need need = Need::kWholeGraph);

  OpenResult* operator->() const { return result_.get(); }

  // An argument as the result's id type, or as a position. Empty if it can be no vertex.
  std::optional<Datum> id_argument(int index) const;
  std::optional<Vertex> position_argument(int index, VertexTable::Finder& finder) const;

  // Gives ids as the type of a column of the function's rows, or fails where that would change one.
  class IdColumn {
   public:
    IdColumn(const ResultCall& result, const RowSet& rows, int column);
    Datum operator()(Datum id) const;

   private:
    bool is_same_vertex(Datum converted, Datum id) const;

    Oid type_;
    Oid id_type_;
    IdConverter converter_;
    std::optional<IdConverter> way_back_;
    const RowSet& rows_;
  };

 private:
  FunctionCallInfo fcinfo_;
  std::shared_ptr<OpenResult> result_;
};

}  // namespace apsp2::pg
