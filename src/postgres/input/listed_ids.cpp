#include "postgres/input/listed_ids.h"

namespace apsp2::pg {

ListedIds::ListedIds(const IdType& given, const IdType& wanted, const char* argument)
    : argument_(argument),
      given_base_(call(getBaseType, given.type)),
      wanted_base_(call(getBaseType, wanted.type)),
      is_same_type_(given.type == wanted.type && given.typmod == wanted.typmod),
      to_base_(given.type, wanted_base_),
      to_wanted_(wanted_base_, wanted.type, wanted.typmod) {}

Datum ListedIds::admit(Datum id, IdType& id_type) const {
  if (is_same_type_) return id;
  if (is_integer_type(given_base_) && is_integer_type(id_type.type)) {
    if (!fits_integer_type(id, id_type.type)) id_type.type = given_base_;
    return id;
  }
  const std::optional<Datum> plain = to_base_.try_convert(id);
  if (!plain) {
    const Datum text = IdConverter(given_base_, TEXTOID).try_convert(id).value_or(0);
    throw Error{ERRCODE_DATATYPE_MISMATCH,
                sentence(in_quotes(from_text(text)), " in ", argument_, " cannot be an id"),
                sentence("The edges' ids are of type ", call(format_type_be, id_type.type), '.'),
                "Pass queries that cast both to one type."};
  }
  if (id_type.type == wanted_base_ && id_type.typmod < 0) return *plain;
  const std::optional<Datum> fitted = to_wanted_.try_convert(*plain);
  if (fitted && are_equal_ids(id_type, *fitted, *plain)) return *fitted;
  id_type = {wanted_base_, -1, id_type.collation};
  return *plain;
}

}  // namespace apsp2::pg
