#include "postgres/functions/result_call.h"

namespace apsp2::pg {

ResultCall::ResultCall(FunctionCallInfo fcinfo, Need need)
    : fcinfo_(fcinfo),
      result_(OpenResult::open(PG_GETARG_OID(0), need,
                               call_site_state<std::shared_ptr<OpenResult>>(fcinfo))) {}

std::optional<Datum> ResultCall::id_argument(int index) const {
  const Oid given = call(get_fn_expr_argtype, fcinfo_->flinfo, index);
  if (given == InvalidOid) throw std::runtime_error("could not determine the type of an id");
  const Datum id = fcinfo_->args[index].value;
  if (given == result_->vertices().id_type()) return id;
  // A value that a domain forbids is only an unknown id.
  return IdConverter(given, call(getBaseType, result_->vertices().id_type())).try_convert(id);
}

std::optional<Vertex> ResultCall::position_argument(int index, VertexTable::Finder& finder) const {
  const std::optional<Datum> id = id_argument(index);
  return id ? finder.position_of(*id) : std::nullopt;
}

ResultCall::IdColumn::IdColumn(const ResultCall& result, const RowSet& rows, int column)
    : type_(rows.column_type(column)),
      id_type_(call(getBaseType, result->vertices().id_type())),
      converter_(result->vertices().id_type(), type_),
      rows_(rows) {
  const bool keeps_every_id = type_ == id_type_ || type_ == converter_.from() || type_ == TEXTOID ||
                              (is_integer_type(type_) && is_integer_type(id_type_));
  if (!keeps_every_id) way_back_.emplace(type_, id_type_);
}

// The text '007' reads as the integer 7, which is another vertex or none.
bool ResultCall::IdColumn::is_same_vertex(Datum converted, Datum id) const {
  if (!way_back_) return true;
  const std::optional<Datum> back = way_back_->try_convert(converted);
  return back && are_equal_ids({id_type_, -1, C_COLLATION_OID}, *back, id);
}

Datum ResultCall::IdColumn::operator()(Datum id) const {
  const auto in_row = rows_.row_memory().use();
  // No text can be read as a row of no particular type.
  const std::optional<Datum> converted =
      type_ == RECORDOID ? std::nullopt : converter_.try_convert(id);
  if (converted && is_same_vertex(*converted, id)) return *converted;
  const std::string id_type = call(format_type_be, converter_.from());
  throw Error{
      ERRCODE_DATATYPE_MISMATCH,
      sentence("a vertex cannot be given as ", call(format_type_be, type_)),
      "The vertex column takes its type from the arguments, and the ids are " + id_type + '.',
      "Cast the arguments to " + id_type + '.'};
}

}  // namespace apsp2::pg
