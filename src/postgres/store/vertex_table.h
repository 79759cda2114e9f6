#pragma once

#include "core/graph/arrangement.h"
#include "postgres/bridge/table_scan.h"
#include "postgres/input/id_table.h"

namespace apsp2::pg {

// Ids that it gives out are copies in the current memory context.
class VertexTable {
 public:
  enum Column : uint8_t { kId, kPosition, kComponent, kIsSource };

  explicit VertexTable(Oid table);

  static void write(Oid table, const IdTable& ids, const Arrangement& arrangement);

  Oid id_type() const { return table_.types[0]; }
  const TableShape& shape() const { return table_; }
  const IndexShape& by_id() const { return by_id_; }
  // Memory is sized by a result's count of vertices, so a forged one must not pass.
  void require_room_for(Vertex count) const;

  // Lookups for the length of a block.
  class Finder : Pinned {
   public:
    explicit Finder(const VertexTable& table) : table_(table) {}

    std::optional<Vertex> position_of(Datum id);
    Datum id_at(Vertex position);

   private:
    const VertexTable& table_;
    std::optional<TableScan> by_id_;
    std::optional<TableScan> by_position_;
  };

  struct Row {
    Datum id;
    Vertex position;
    int32 component;
    bool is_source;
  };
  // In the order of the ids, which last for the visit only.
  void for_each(const std::function<void(const Row&)>& visit) const;
  // `count` is the number of vertices.
  Array<Datum> ids_by_position(Vertex count) const;
  // About what that takes.
  uint64_t copied_bytes(Vertex count) const;

 private:
  Datum copy(Datum id) const { return call(datumCopy, id, id_by_value_, id_length_); }

  TableShape table_;
  IndexShape by_id_;
  IndexShape by_position_;
  int16 id_length_ = 0;
  bool id_by_value_ = false;
};

}  // namespace apsp2::pg
