// Costs and other numbers in a user's rows.
#pragma once

#include "postgres/bridge/scopes.h"

namespace apsp2::pg {

bool is_number_type(Oid type);

// The type in which to read such a column. The cast of a numeric can fail, and would not name the
// row. That of a real adds digits.
Oid type_to_read_number(Oid type);

// `type` is one that the above gives. A numeric that is too large becomes infinite.
double number_in(Datum value, Oid type);

}  // namespace apsp2::pg
