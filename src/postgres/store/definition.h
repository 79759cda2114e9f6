#pragma once

#include "postgres/input/options.h"

namespace apsp2::pg {

// All that a refresh needs. The run record holds it, and so do the arguments of the run table's
// link, which outlast TRUNCATE and are part of a schema-only dump.
struct Definition {
  // As given, but with the columns that were chosen.
  Options options;
  // The edge table's full name, unless the edges were a query.
  OptionalText edge_table;
  std::string search_path;
  // Only the link holds this, so that it goes with the triggers through a partial restore.
  bool follows = false;

  // With which to read the same edges again.
  Options lasting_options() const;

  // Empty if the link has none, as in format 1, or one that is not valid.
  static std::optional<Definition> from_link(Oid run_table);
  // Names and values in turn. What is NULL is left out.
  std::vector<std::string> link_arguments() const;
};

bool is_following(Oid run_table);

// Visits each member with the name under which it is stored.
template <class Self, class Visit>
void for_each_argument(Self& definition, Visit visit) {
  auto& options = definition.options;
  visit("edges", options.edges);
  visit("edge_table", definition.edge_table);
  visit("source_column", options.source_column);
  visit("target_column", options.target_column);
  visit("method", options.method);
  visit("storage", options.storage);
  visit("vertices", options.vertices);
  visit("sources", options.sources);
  visit("max_distance", options.max_distance);
  visit("seed", options.seed);
  visit("landmarks", options.landmarks);
  visit("shard", options.shard);
  visit("shards", options.shards);
  visit("search_path", definition.search_path);
  visit("directed", options.directed);
  visit("cost_column", options.cost_column);
  visit("reverse_cost_column", options.reverse_cost_column);
  visit("id_column", options.id_column);
  visit("max_cost", options.max_cost);
}

}  // namespace apsp2::pg
