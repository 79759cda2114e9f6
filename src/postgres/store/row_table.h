#pragma once

#include "postgres/store/packed_result.h"
#include "postgres/store/tables.h"
#include "postgres/store/vertex_table.h"

namespace apsp2::pg {

// A result that is an ordinary table of pairs. Its owner may edit it, so the functions answer from
// its rows and not from the blocks that filled it.
class RowTable final : public Distances {
 public:
  RowTable(Oid table, const VertexTable& vertices, StoredGraph& graph);

  static void create(const std::string& sql_name, const ResultShape& shape);
  // Adds those that the result needs and lacks.
  static void add_indexes(Oid table, const ResultShape& shape);
  // The table must be new or truncated. This runs its triggers and the functions in its
  // constraints and indexes. `on_share` hears how much of it is written.
  static void fill(Oid table, const ResultShape& shape, const IdTable& ids,
                   const Arrangement& arrangement, Distances& distances,
                   const std::function<void(double)>& on_share);

  Value between_ids(Datum source, Datum target) const;
  Value between(Vertex source, Vertex target) override;
  void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) override;
  // As `row`, but tells no vertex apart from the source itself.
  void values_from(Datum source, Vertex position, std::vector<Pair>& out) const;
  void for_each_value(const std::function<void(Value)>& visit) const;

 private:
  Value value_in(const TableScan& scan) const;

  const VertexTable& vertices_;
  TableShape table_;
  IndexShape index_;
};

}  // namespace apsp2::pg
