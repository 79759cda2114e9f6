#pragma once

#include "postgres/store/tables.h"

namespace apsp2::pg {

// Makes the view of a packed result, or points the existing one at these tables.
void define_view(Oid schema, const std::string& name, const Tables& tables,
                 const ResultShape& shape);

}  // namespace apsp2::pg
