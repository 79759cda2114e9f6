#pragma once

#include "postgres/store/kept_ids.h"
#include "postgres/store/packed_result.h"

namespace apsp2::pg {

// The vertices of a result: those in its table, and those that it holds in memory.
// Ids that it gives out are copies in the current memory context.
class VertexTable {
 public:
  enum Column : uint8_t { kId, kPosition, kComponent, kIsSource };

  explicit VertexTable(Oid table);
  // With those that the result holds, which must outlive it.
  VertexTable(VertexTable stored, const PackedResult& result);

  static void write(Oid table, const IdTable& ids, const Arrangement& arrangement, Loading loading);

  Oid id_type() const { return table_.types[0]; }
  const TableShape& shape() const { return table_; }
  // Memory is sized by a result's count of vertices, so a forged one must not pass.
  void require_room_for(Vertex count) const;

  KeptIds& kept_ids() const { return *kept_ids_; }

  // Lookups for the length of a block.
  class Finder : Pinned {
   public:
    explicit Finder(const VertexTable& table) : table_(table) {}

    // Empty for a vertex that is gone, too.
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
  // The same, over those that meet the key, until `visit` returns false.
  void walk(const std::optional<IdKey>& key, bool descends,
            const std::function<bool(Datum id, Vertex position)>& visit) const;
  // The same in any order, with a `visit` that runs inside a `call`. Tells whether it saw them all.
  template <class Visit>
  bool for_each_id(Visit visit) const {
    const auto visit_row = [&](const Datum* row) {
      return visit(row[kId], DatumGetUInt32(row[kPosition]));
    };
    if (uses_table() && !TableScan(table_).for_each(kPosition + 1, visit_row)) return false;
    return held_ == nullptr || call([&] {
             Vertex position = held_->in_table();
             return std::ranges::all_of(held_->by_position(),
                                        [&](Datum id) { return visit(id, position++); });
           });
  }
  // `count` is the number of vertices.
  Array<Datum> ids_by_position(Vertex count) const;
  // About what that takes.
  uint64_t copied_bytes(Vertex count) const;

 private:
  Datum copy(Datum id) const { return call(datumCopy, id, id_by_value_, id_length_); }
  bool uses_table() const { return held_ == nullptr || held_->in_table() > 0; }

  const HeldVertices* held_ = nullptr;
  const ChangeSet* changes_ = nullptr;
  TableShape table_;
  IndexShape by_id_;
  IndexShape by_position_;
  std::shared_ptr<KeptIds> kept_ids_;  // Its copies share them.
  Vertex stored_count_ = 0;            // Once it has a result.
  int16 id_length_ = 0;
  bool id_by_value_ = false;
};

}  // namespace apsp2::pg
