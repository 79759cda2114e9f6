// The rows that have come and gone since a result was stored. Vertices go by their positions, and
// new ones follow those that are stored.
#pragma once

#include <map>
#include <unordered_map>

#include "core/graph/row_counts.h"
#include "core/layouts/table/table.h"

namespace apsp2 {

class ChangeSet {
 public:
  // The result must outlive it, and have row counts.
  explicit ChangeSet(StoredResult& stored);

  StoredResult& stored() const { return *stored_; }
  Vertex vertex_count() const { return vertex_count_; }
  Vertex add_vertex() { return vertex_count_++; }

  // `rows` is negative for rows that go, which must have been there.
  void count_end(Vertex v, int64_t rows);
  void count_arc(const Arc& arc, int64_t rows);

  // No row names the vertex any longer.
  bool is_gone(Vertex v) const;
  // No more arcs than this have joined the stored ones.
  uint64_t most_new_arcs() const { return entries_; }
  uint64_t bytes() const;

  // That of the changed graph. Empty if its costs have no decimal unit that holds them all.
  std::optional<Metric> metric() const;
  // How many of those units make a stored one.
  Length scale() const;

  // The ways between a vertex and a neighbor as they are now, in the unit of `metric`.
  struct Patch {
    CostArc<Length> arc;
    int64_t edge_id;
    bool is_shorter;  // Forward, than the stored way.

    bool is_open() const { return std::min(arc.length[0], arc.length[1]) != kFar<Length>; }
  };
  struct Patches {
    std::vector<Patch> list;
    int64_t added_degree = 0;
  };
  // Null if the vertex has its stored arcs. Valid until the next change.
  const Patches* patches_of(Vertex v) const {
    return v < is_touched_.size() && is_touched_[v] ? &resolved(v) : nullptr;
  }
  template <class Visit>
  void for_each_touched(Visit visit) const {
    for (const auto& [v, changes] : touched_) visit(v, resolved(v));
  }

  // Searches leave each other this hint: the last pair was found sooner with a guide.
  mutable bool prefers_guide = false;

 private:
  // An entry with this cost hides the stored way. The others count rows.
  static constexpr Cost kHidesStored = -1;
  struct Way {
    Vertex head;
    Direction direction;
    Cost cost;
    int64_t edge_id;
    auto operator<=>(const Way&) const = default;  // NOLINT(modernize-use-nullptr): no pointer
  };
  struct Touched {
    std::map<Way, int64_t> rows;
    mutable std::optional<Patches> patches;
    mutable int32_t patched_exponent = 0;
  };
  struct Counts {
    StreamReader ends;
    StreamReader repeated;
  };

  int64_t rows_of(Vertex from, const Way& way) const;
  void put(const Arc& arc, int64_t rows);
  void take_over(const Arc& arc);
  const Patches& resolved(Vertex v) const;
  Patches resolve(Vertex v, const Touched& changes) const;

  StoredResult* stored_;
  std::shared_ptr<Counts> counts_;
  Vertex vertex_count_;
  std::unordered_map<Vertex, int64_t> added_ends_;
  std::unordered_map<Vertex, Touched> touched_;
  std::vector<bool> is_touched_;
  uint64_t entries_ = 0;

  // These only ever move one way, so they hold for every cost that has come.
  int32_t stored_exponent_;
  int32_t exponent_;
  long double added_costs_ = 0;
};

}  // namespace apsp2
