#pragma once

#include "postgres/bridge/table_loader.h"
#include "postgres/store/definition.h"

namespace apsp2::pg {

// The one row of a result's run table.
struct RunRecord : Definition {
  // A secret that only the view can read. The lookups answer nobody who lacks it.
  int64 key = 0;
  std::string method_used;
  // Whether the method knew all its distances to be exact. Format 1 does not say.
  std::optional<bool> is_exact;
  int64 vertex_count = 0;
  int64 edge_count = 0;
  // Equal for equal graphs, so that shards can be told to belong together.
  int64 fingerprint = 0;
  struct Time {
    TimestampTz value = 0;
  } computed_at;
  std::vector<std::string> stages;
  std::vector<double> stage_seconds;
  std::vector<std::string> stage_details;

  // The column definitions.
  static std::string columns();
  static RunRecord read(Oid table);
  void write(Oid table, Loading loading = Loading::kFrozen) const;

  // The method whose promise the result keeps.
  const Method* promise() const;
};

// From the record, or from the link where that is empty or damaged.
std::optional<Definition> find_definition(Oid run_table);

}  // namespace apsp2::pg
