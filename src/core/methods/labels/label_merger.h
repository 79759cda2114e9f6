// From the top down, after Abraham, Delling, Goldberg and Werneck: a contracted vertex takes the
// hubs of the neighbors that outlasted it, and drops those that it reaches through a higher hub.
#pragma once

#include "core/methods/labels/hierarchy.h"
#include "core/methods/labels/label_store.h"

namespace apsp2 {

// `Sum` holds the lengths up to the limit.
template <class L, class Sum>
class LabelMerger {
 public:
  LabelMerger(const HubRanking<L>& hierarchy, const LabelStore<L>& labels)
      : hierarchy_(hierarchy),
        limit_(hierarchy.limit),
        labels_(labels),
        lengths_(hierarchy.rank_of.size(), kFar<Sum>),
        offers_(hierarchy.rank_of.size(), 0) {}

  // Valid until the next call.
  std::span<const HubLength<L>> merge(Vertex v, Direction direction) {
    size_t count = 0;
    uint32_t neighbors = 0;
    for (const CostArc<L>& arc : hierarchy_.arcs_above(v)) {
      if (arc.length[direction] > limit_) continue;
      ++neighbors;
      count = offer(labels_.get(arc.head, direction), arc.length[direction], count);
    }
    entries_.resize(std::max(entries_.size(), count + 1));
    // A hub that every neighbor has kept lies behind no higher one, whichever way is taken.
    doubtful_.resize(std::max(doubtful_.size(), count));
    size_t doubts = 0;
    for (const Vertex hub : std::span(hubs_.data(), count)) {
      doubtful_[doubts] = hub;
      doubts += offers_[hub] != neighbors ? 1 : 0;
    }
    drop_those_behind(std::span(doubtful_).first(doubts), direction);
    size_t kept = 0;
    for (const Vertex hub : std::span(hubs_.data(), count)) {
      entries_[kept] = {hub, lengths_[hub]};
      kept += offers_[hub] != 0 && lengths_[hub] <= limit_ ? 1 : 0;
    }
    for (const Vertex hub : std::span(hubs_.data(), count)) {
      lengths_[hub] = kFar<Sum>;
      offers_[hub] = 0;
    }
    entries_[kept++] = {hierarchy_.rank_of[v], 0};
    return {entries_.data(), kept};
  }

 private:
  // Returns the new count of candidates.
  size_t offer(const Label<L> label, L offset, size_t count) {
    hubs_.resize(std::max(hubs_.size(), count + label.size()));
    Vertex* hubs = hubs_.data();
    Sum* lengths = lengths_.data();
    uint16_t* offers = offers_.data();
    for (uint32_t index = 0; index < label.size(); ++index) {
      const Vertex hub = hubs[count] = label.hub(index);
      count += offers[hub]++ == 0 ? 1 : 0;
      lengths[hub] = std::min(lengths[hub], static_cast<Sum>(offset + label.length(index)));
    }
    return count;
  }

  // It takes a few passes, so that the cache misses of each overlap.
  void drop_those_behind(std::span<Vertex> hubs, Direction direction) {
    const auto vertex = [&](Vertex hub) { return hierarchy_.vertex_at_rank[hub]; };
    for (const Vertex hub : hubs) labels_.expect(vertex(hub), opposite(direction));
    for (const Vertex hub : hubs) labels_.expect_soon(vertex(hub), opposite(direction));
    constexpr size_t kAhead = 2;
    for (size_t at = 0; at < hubs.size(); ++at) {
      if (at + kAhead < hubs.size()) {
        const auto bytes = labels_.get(vertex(hubs[at + kAhead]), opposite(direction)).bytes();
        const size_t tail = std::min(bytes.size(), 4 * kCacheLineBytes);
        prefetch_lines(bytes.last(tail).data(), tail);
      }
      if (is_behind(labels_.get(vertex(hubs[at]), opposite(direction)), hubs[at]))
        offers_[hubs[at]] = 0;
    }
  }

  // Whether a higher hub of its own label lies on the way to it. The last are the likeliest.
  bool is_behind(const Label<L> above, Vertex hub) const {
    const Sum* lengths = lengths_.data();
    const auto through = [&](uint32_t index) {
      return lengths[above.hub(index)] + static_cast<Sum>(above.length(index));
    };
    uint32_t left = above.size() - 1;
    for (; left >= 4; left -= 4) {
      if (std::min({through(left - 1), through(left - 2), through(left - 3), through(left - 4)}) <=
          lengths[hub])
        return true;
    }
    while (left-- > 0) {
      if (through(left) <= lengths[hub]) return true;
    }
    return false;
  }

  const HubRanking<L>& hierarchy_;
  L limit_;
  const LabelStore<L>& labels_;
  // Both by rank.
  Array<Sum> lengths_;
  Array<uint16_t> offers_;
  std::vector<Vertex> hubs_;
  std::vector<Vertex> doubtful_;
  std::vector<HubLength<L>> entries_;
};

}  // namespace apsp2
