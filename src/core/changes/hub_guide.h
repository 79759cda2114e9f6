// Lower bounds on the lengths to one target in a changed graph, from the stored labels.
//
// Arcs that have closed or grown dearer lower no distance. Those that are new or cheaper, the
// shortcuts, are joined to the hubs of their ends in a small graph. One search of that gives each
// hub's length to the target, and a vertex's bound is the least sum over its label.
#pragma once

#include "core/changes/change_set.h"
#include "core/search/cost_search.h"

namespace apsp2 {

class HubGuide {
 public:
  // Null where the result has no labels that can guide, or the shortcuts would take too much.
  static std::unique_ptr<HubGuide> make(StoredGraph& changed, const ChangeSet& changes);
  HubGuide(StoredGraph& changed, const ChangeSet& changes);

  void aim(Vertex target);
  // kFar if there is no path.
  uint64_t length_from(Vertex v);
  // Of all its work so far, in the unit of `whole_search_work`.
  uint64_t work() const { return hubs_read_ / kHubsPerArc; }

 private:
  static constexpr uint64_t kHubsPerArc = 8;

  std::span<const Hub> hubs_of(Vertex v, Direction direction);
  bool join_shortcuts();
  void lower(Vertex hub, uint64_t length);

  const ChangeSet& changes_;
  uint64_t scale_;
  Workers alone_;
  MemoryClaim claim_;
  std::vector<Hub> hubs_;
  uint64_t hubs_read_ = 0;

  // Its vertices are the shortcuts and then their hubs, and its arcs lead away from the target.
  CostGraph<uint64_t> small_;
  Vertex shortcut_count_ = 0;
  FlatMap places_;
  std::vector<Vertex> hub_at_;
  std::optional<CostSearch<uint64_t>> search_;

  Vertex target_ = kNoVertex;
  Array<uint64_t> to_target_;  // By hub.
  std::vector<Vertex> lowered_;
};

}  // namespace apsp2
