// Making, naming and dropping the tables behind a result.
#pragma once

#include "postgres/input/row_source.h"
#include "postgres/store/distance_type.h"
#include "postgres/store/links.h"

namespace apsp2::pg {

// What decides a result's indexes and its view.
struct ResultShape {
  IdType id_type;
  bool has_components;
  // How many equal components would hold as many pairs.
  double effective_components;
  bool has_chosen_sources;
  bool may_lack_pairs;
  ArcKind kind;
  // Set if the distances are short lists: the share of all pairs that they hold.
  std::optional<double> listed_share;
  // Set if it follows its edges: the columns that it reads from their table.
  std::optional<std::vector<Column>> captured{};
};

Tables create_tables(Oid schema, const std::string& result_name, Oid owner,
                     const ResultShape& shape);
void index_vertices(Oid table, const std::string& result_name, const ResultShape& shape);

// Gives the tables the result's schema and owner, and names and comments that tell its name.
void settle_tables(Oid result, const Tables& tables);

void drop_tables(const Tables& tables);

void set_owner(Oid relation, Oid owner);

}  // namespace apsp2::pg
