#include "postgres/functions/result_call.h"

namespace apsp2::pg {

ResultCall::ResultCall(FunctionCallInfo fcinfo)
    : fcinfo_(fcinfo),
      result_(OpenResult::open(PG_GETARG_OID(0),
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

ResultCall::IdColumn::IdColumn(const ResultCall& call, const RowSet& rows, int column)
    : type_(rows.column_type(column)), converter_(call->vertices().id_type(), type_), rows_(rows) {}

Datum ResultCall::IdColumn::operator()(Datum id) const {
  const auto in_row = rows_.row_memory().use();
  if (const std::optional<Datum> converted = converter_.try_convert(id)) return *converted;
  const std::string id_type = call(format_type_be, converter_.from());
  throw Error{
      ERRCODE_DATATYPE_MISMATCH,
      sentence("a vertex cannot be given as ", call(format_type_be, type_)),
      "The vertex column takes its type from the arguments, and the ids are " + id_type + '.',
      "Cast the arguments to " + id_type + '.'};
}

}  // namespace apsp2::pg
