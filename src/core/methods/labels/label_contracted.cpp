// From the top down, after Abraham, Delling, Goldberg and Werneck: a contracted vertex takes the
// hubs of the neighbors that outlasted it, and drops those that it reaches through a higher hub.
#include "core/methods/labels/labeling.h"

namespace apsp2 {
namespace {

template <class L>
class LabelMerger {
 public:
  LabelMerger(const HubRanking<L>& hierarchy, L limit, const LabelStore<L>& labels)
      : hierarchy_(hierarchy),
        limit_(limit),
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

}  // namespace

template <class L>
void label_contracted(const HubRanking<L>& hierarchy, L limit, LabelStore<L>& labels,
                      const Advance& advance, Workers& workers) {
  constexpr size_t kGrain = 32;
  const Lists<Vertex>& rounds = hierarchy.rounds;
  PerThread<LabelMerger<L>> mergers(workers);
  for (size_t round = rounds.size(); round-- > 0;) {
    const size_t size = rounds[round].size();
    workers.for_each(divide_up(size, kGrain), [&](size_t slice, unsigned thread) {
      LabelMerger<L>& merger = mergers.get(thread, hierarchy, limit, labels);
      for (size_t at = slice * kGrain; at < std::min(size, (slice + 1) * kGrain); ++at) {
        const Vertex v = rounds[round][at];
        const auto arcs_up = hierarchy.arcs_up[rounds.starts[round] + at];
        for (const Direction direction : labels.directions()) {
          labels.put(v, direction, merger.merge(v, arcs_up, direction), thread);
        }
      }
    });
    advance(static_cast<double>(size) / static_cast<double>(rounds.items.size()));
  }
}

#define APSP2_INSTANTIATE(L) \
  template void label_contracted(const HubRanking<L>&, L, LabelStore<L>&, const Advance&, Workers&);
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
