// A stored result with changes laid over it. It reads like any other, and finds each pair by a
// search.
//
// All its vertices are one part, which need not be connected. A vertex that is gone keeps its
// position, and is in no pair. So its pairs cannot be counted from its components.
#pragma once

#include "core/changes/change_set.h"

namespace apsp2 {

class ChangedResult final : public StoredResult {
 public:
  // The changes must outlive it, stay as they are, and have this metric. The source is asked for
  // no chunks.
  ChangedResult(ChunkSource& source, const ChangeSet& changes, const Metric& metric,
                Distance max_distance);

  const ChangeSet& changes() const { return changes_; }

  StoredPart part(uint32_t /*index*/) override { return whole_; }
  uint64_t arc_count(const StoredPart& /*part*/) override {
    return stored_.arc_count() + changes_.most_new_arcs();
  }
  Adjacency adjacency(const StoredPart& part, Vertex v) override;
  std::span<const Vertex> neighbors(const StoredPart& part, const Adjacency& adjacency) override;
  std::span<const Vertex> heads(const StoredPart& part, const Adjacency& adjacency,
                                Direction direction) override;
  std::span<const CostArc<Length>> arcs(const StoredPart& part,
                                        const Adjacency& adjacency) override;
  int64_t edge_id(uint64_t arc) override;

 private:
  struct StoredPlace {
    StoredPart part;
    Adjacency adjacency;
  };
  // Empty for a new vertex.
  std::optional<StoredPlace> stored_place(Vertex v);
  std::span<const Vertex> list_heads(Vertex v, std::optional<Direction> direction);
  template <class Item, class Head>
  void drop_patched(Array<Item>& items, const ChangeSet::Patches& patches, Head head);

  const ChangeSet& changes_;
  StoredResult& stored_;
  Length scale_;
  StoredPart whole_;
  std::vector<bool> is_patched_;
  Array<Vertex> heads_;
  Array<CostArc<Length>> arcs_;
};

}  // namespace apsp2
