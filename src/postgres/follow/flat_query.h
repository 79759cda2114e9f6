// A query of one table, with its views and subqueries worked into its expressions.
#pragma once

#include "postgres/bridge/nodes.h"

namespace apsp2::pg {

struct FlatQuery {
  // Why it is no such query, as a sentence. The rest is set only if this is null.
  const char* fault = nullptr;
  Oid table = InvalidOid;
  // Its columns, and then its conditions, the innermost first. All are immutable.
  List* expressions = NIL;
  int column_count = 0;
  // The numbers of the table's columns that they read.
  Bitmapset* attributes = nullptr;
  // The OIDs of what they rest on.
  List* relations = NIL;
  List* functions = NIL;
};

// Plain C: it needs a `call` around it.
FlatQuery flatten(const char* select);

}  // namespace apsp2::pg
