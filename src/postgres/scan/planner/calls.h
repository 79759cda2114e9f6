// What an expression or a query calls. These are plain C.
#pragma once

#include "postgres/bridge/nodes.h"

namespace apsp2::pg {

// Adds to a list of OIDs the functions for which the executor would check the right to call them.
List* with_functions_of(List* functions, const void* expression);

// Whether two runs of the expression on one row can differ. Unlike contain_volatile_functions, this
// looks into subqueries that have been planned.
bool can_vary(const PlannerInfo* root, const void* expression);
// The same of all the rows that a planned query reads.
bool can_vary(const PlannerInfo* root);

}  // namespace apsp2::pg
