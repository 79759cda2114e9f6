// What stands in the way of replacing a result. It is checked before the method runs, and the lock
// of the Destination keeps it true until the swap.
#pragma once

#include "postgres/bridge/scopes.h"
#include "postgres/input/id_type.h"

namespace apsp2::pg {

struct ResultColumns {
  IdType id;
  Oid distance;
};

// Whether the relation can stay, and with it all that was built on it or added to it.
bool can_stay(Oid result, const ResultColumns& wanted, bool as_rows);

// Throws if something that a user has added would be lost or bypassed.
void require_nothing_lost(Oid result, const ResultColumns& wanted, bool as_rows);

// Throws if a statement or a cursor of this connection is reading the result.
void require_not_being_read(Oid result, const char* verb);

// Throws if the transaction's snapshot is older than the result, whose edges it might then not see.
void require_not_newer_than_snapshot(Oid result);
Error newer_than_snapshot(Oid result);
// For work that must see all that was committed before it took its locks.
void require_read_committed(const char* work);

// While this lasts, new relations go to the old one's tablespace, unless the connection names one.
class InTablespaceOf : Pinned {
 public:
  explicit InTablespaceOf(Oid old_relation);

 private:
  std::optional<LocalSettings> settings_;
};

}  // namespace apsp2::pg
