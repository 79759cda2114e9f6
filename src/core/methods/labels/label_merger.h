// From the top down, after Abraham, Delling, Goldberg and Werneck: a contracted vertex takes the
// hubs of the neighbors that outlasted it, and drops those that it reaches through a higher hub.
#pragma once

#include "core/methods/labels/hierarchy.h"
#include "core/methods/labels/label_store.h"

namespace apsp2 {

template <class L>
class LabelMerger {
 public:
  LabelMerger(const HubRanking<L>& hierarchy, const LabelStore<L>& labels)
      : hierarchy_(hierarchy),
        limit_(hierarchy.limit),
        labels_(labels),
        candidates_(hierarchy.rank_of.size(), Candidate{kFar<L>, 0}) {}

  // Valid until the next call.
  std::span<const HubLength<L>> merge(Vertex v, std::span<const CostArc<L>> arcs_up,
                                      Direction direction) {
    size_t count = 0;
    uint32_t neighbors = 0;
    for (const CostArc<L>& arc : arcs_up) {
      if (arc.length[direction] > limit_) continue;
      ++neighbors;
      count = offer(labels_.get(arc.head, direction), arc.length[direction], count);
    }
    entries_.resize(std::max(entries_.size(), count + 1));
    size_t kept = 0;
    for (const Vertex hub : std::span(hubs_.data(), count)) {
      const Candidate& candidate = candidates_[hub];
      // A hub that every neighbor has kept lies behind no higher one, whichever way is taken.
      if (candidate.length <= limit_ &&
          (candidate.offers == neighbors || !is_behind_higher_hub(hub, direction))) {
        entries_[kept++] = {hub, candidate.length};
      }
    }
    for (const Vertex hub : std::span(hubs_.data(), count)) candidates_[hub] = {kFar<L>, 0};
    entries_[kept++] = {hierarchy_.rank_of[v], 0};
    return {entries_.data(), kept};
  }

 private:
  struct Candidate {
    L length;
    uint32_t offers;
  };

  // Returns the new count of candidates.
  size_t offer(const Label<L> label, L offset, size_t count) {
    hubs_.resize(std::max(hubs_.size(), count + label.size()));
    Vertex* hubs = hubs_.data();
    Candidate* candidates = candidates_.data();
    for (uint32_t index = 0; index < label.size(); ++index) {
      const Vertex hub = hubs[count] = label.hub(index);
      Candidate& candidate = candidates[hub];
      count += candidate.offers++ == 0 ? 1 : 0;
      candidate.length = std::min<L>(candidate.length, offset + label.length(index));
    }
    return count;
  }

  bool is_behind_higher_hub(Vertex hub, Direction direction) const {
    const Label<L> above = labels_.get(hierarchy_.vertex_at_rank[hub], opposite(direction));
    const L length = candidates_[hub].length;
    for (uint32_t index = above.size() - 1; index-- > 0;) {
      if (candidates_[above.hub(index)].length + above.length(index) <= length) return true;
    }
    return false;
  }

  const HubRanking<L>& hierarchy_;
  L limit_;
  const LabelStore<L>& labels_;
  Array<Candidate> candidates_;  // By rank.
  std::vector<Vertex> hubs_;
  std::vector<HubLength<L>> entries_;
};

}  // namespace apsp2
