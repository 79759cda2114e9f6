#include "postgres/input/numbers.h"

#include "postgres/input/id_type.h"
#include "postgres/input/reals.h"

namespace apsp2::pg {

bool is_number_type(Oid type) {
  return is_integer_type(type) || type == FLOAT4OID || type == FLOAT8OID || type == NUMERICOID;
}

Oid type_to_read_number(Oid type) {
  return type == FLOAT4OID || type == NUMERICOID ? type : Oid{FLOAT8OID};
}

double number_in(Datum value, Oid type) {
  if (type == FLOAT4OID) return as_printed(DatumGetFloat4(value));
  if (type != NUMERICOID) return DatumGetFloat8(value);
  return DatumGetFloat8(
      call([&] { return DirectFunctionCall1(numeric_float8_no_overflow, value); }));
}

}  // namespace apsp2::pg
