// The trigger on an edge table, which copies each changed row into the tables of changes.
//
// The trigger names nothing but its function, so a dump without the result restores a table that
// can be written. It is the link of a table of changes that names the edge table.
#pragma once

#include "postgres/follow/followed_rows.h"

namespace apsp2::pg {

// The arguments of that link.
struct CaptureLink {
  std::string schema;
  std::string table;
  std::vector<std::string> columns;

  static CaptureLink of(const FollowedRows& rows);
  // Empty if there are too few.
  static std::optional<CaptureLink> from(const std::vector<std::string>& words);
  std::vector<std::string> arguments() const;

  // InvalidOid if there is none of this name.
  Oid find_table() const;
  // Results that follow one table share it. A partition can have its own beside its parent's.
  std::string trigger_name() const;
};

// The trigger's work.
void capture_row(const TriggerData& event);

// Calls `visit` with the trigger's row in pg_trigger, if the table has it and it always fires.
bool find_capture(Oid member, const CaptureLink& link, const std::function<void(HeapTuple)>& visit);

// The table and its partitions must be locked against writers.
void install_capture(const CaptureLink& link);
// Of those that the current role may drop.
void drop_unused_captures();

}  // namespace apsp2::pg
