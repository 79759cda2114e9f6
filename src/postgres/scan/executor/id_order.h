// The pairs of some boxes in the order of one end's id, and then of the other's.
//
// It walks the leading end. At first it walks the other end too and looks each pair up, so that a
// page costs a few index steps. After that it reads whole lines and sorts them.
#pragma once

#include "core/analysis/query/selection.h"
#include "postgres/scan/executor/box.h"

namespace apsp2::pg {

class IdOrder : Pinned {
 public:
  // The boxes must last until the last pair.
  IdOrder(StoredResult& result, Vertices& vertices, std::span<const Box> boxes, End first_end,
          bool first_descends, bool second_descends);

  // Valid until the next call, and empty at the end.
  std::span<const Pair> next();

 private:
  Ids union_at(End end, std::span<const Box* const> boxes) const;
  bool next_line();
  void look_up_some();
  void read_rest();
  void keep_wanted();
  void sort_pairs();

  StoredResult& result_;
  Vertices& vertices_;
  std::vector<const Box*> boxes_;
  End end_;
  bool descends_[2];
  int64_t lookups_left_;

  std::optional<IdWalk> leaders_;
  std::span<const Vertex> waiting_;

  // The line that is being read, the boxes that it crosses, and their vertices at the other end.
  Vertex leader_ = kNoVertex;
  StoredPart part_{};
  std::vector<const Box*> crossed_;
  Ids others_;
  ValueRange range_;
  std::optional<IdWalk> walk_;
  Vertex last_walked_ = kNoVertex;

  std::vector<Pair> pairs_;
  std::vector<Value> by_rank_;
};

}  // namespace apsp2::pg
