// A search from both ends is quickest in a small world, and a guided one on roads. So the two take
// turns on a growing budget, and the last winner starts.
#include "core/changes/changed_pairs.h"

#include "core/changes/hub_guide.h"
#include "core/layouts/search/search_layout.h"
#include "core/search/both_ends.h"
#include "core/search/breadth_first.h"

namespace apsp2 {
namespace {

// Gives no more arcs once its budget is spent, which ends the search.
template <class Arc>
class RationedArcs : public StoredArcs<Arc> {
 public:
  using StoredArcs<Arc>::StoredArcs;

  void allow(uint64_t work) { last_work_ = this->work() + std::min(work, UINT64_MAX / 2); }
  bool is_spent() const { return this->work() > last_work_; }
  std::span<const Arc> at(Vertex v, Direction direction) {
    return is_spent() ? std::span<const Arc>() : StoredArcs<Arc>::at(v, direction);
  }

 private:
  uint64_t last_work_ = 0;
};

// Lengths are kFar where there is no path, and empty where the budget ran out.
class ChangedPairs final : public PairSearch {
 public:
  ChangedPairs(StoredGraph& changed, const ChangeSet& changes)
      : graph_(changed),
        changes_(changes),
        hop_sides_{HopSide(Hops(changed)), HopSide(Hops(changed))},
        cost_sides_{CostSide(changed), CostSide(changed)},
        guided_arcs_(changed) {}

  Value find(const StoredPart& part, Vertex from, Vertex to, Value most) override {
    const Metric& metric = graph_.metric();
    if (!metric.has_costs) {
      const Length hops = shortest(part, from, to, std::min<Value>(most, part.limit));
      return hops == kFar<Length> ? kNoValue : static_cast<Value>(hops);
    }
    if (std::exchange(most_, most) != most) {
      limit_ =
          metric.longest_within(std::min(ValueRange{.most = most}.most_cost(), metric.max_cost));
    }
    const Length length = shortest(part, from, to, limit_);
    return length == kFar<Length> ? kNoValue : value_of(metric.cost_of(length));
  }

  uint64_t work() const override {
    uint64_t work = guided_work();
    for (const Direction side : kDirections) {
      work += hop_sides_[side].arcs.work() + cost_sides_[side].arcs.work();
    }
    return work;
  }

 private:
  using Hops = RationedArcs<Vertex>;
  using HopSide = HopSearch<Hops>;
  using CostSide = Dijkstra<RationedArcs<CostArc<Length>>, Length>;
  struct Reach {
    uint64_t gone;
    uint64_t left;
  };

  Length shortest(const StoredPart& part, Vertex from, Vertex to, Length limit) {
    constexpr uint64_t kFirstBudget = 50'000;
    constexpr uint64_t kGrowth = 4;
    bool is_guided = changes_.prefers_guide;
    for (uint64_t budget = kFirstBudget;; is_guided = !is_guided) {
      const bool may_guide = !has_tried_guide_ || guide_;
      const std::optional<Length> length =
          is_guided ? guided(part, from, to, limit, kGrowth * budget)
                    : from_both_ends(part, from, to, limit, may_guide ? budget : UINT64_MAX);
      if (length) {
        changes_.prefers_guide = is_guided;
        return *length <= limit ? *length : kFar<Length>;
      }
      if (is_guided != changes_.prefers_guide) budget *= kGrowth;
    }
  }

  std::optional<Length> from_both_ends(const StoredPart& part, Vertex from, Vertex to, Length limit,
                                       uint64_t budget) {
    if (!changes_.stored().distances().has_hubs()) budget = UINT64_MAX;
    const Vertex ends[] = {from, to};
    const auto run = [&](auto& sides, auto start, auto most, auto choose) -> std::optional<Length> {
      for (const Direction side : kDirections) {
        sides[side].arcs.select(part);
        sides[side].arcs.allow(budget);
        start(sides[side], side);
      }
      const auto length = meet(sides, from, most, std::identity(), choose).length;
      if (sides[kForward].arcs.is_spent() || sides[kBackward].arcs.is_spent()) return std::nullopt;
      return length == kFar<decltype(most)> ? kFar<Length> : Length{length};
    };
    if (graph_.metric().has_costs) {
      const auto start = [&](CostSide& search, Direction side) {
        search.start({&ends[side], 1}, side, limit);
      };
      return run(cost_sides_, start, limit, SmallerFrontier());
    }
    const auto start = [&](HopSide& search, Direction side) { search.start(ends[side], side); };
    return run(hop_sides_, start, static_cast<Distance>(limit), side_with_fewer_arcs<Hops>);
  }

  uint64_t guided_work() const { return guided_arcs_.work() + (guide_ ? guide_->work() : 0); }

  // Among equal bounds it goes on from the vertex that is nearest to the target.
  std::optional<Length> guided(const StoredPart& part, Vertex from, Vertex to, Length limit,
                               uint64_t budget) {
    if (!has_tried_guide_) guide_ = HubGuide::make(graph_, changes_);
    has_tried_guide_ = true;
    if (!guide_) return std::nullopt;
    guide_->aim(to);
    guided_arcs_.select(part);
    places_.clear();
    reached_.clear();
    queue_.clear();
    const auto key_of = [](const Reach& at) { return Length{at.gone + at.left} << 64 | at.left; };
    const auto offer = [&](Vertex v, uint64_t gone) {
      const uint32_t place = places_.find_or_add(v, reached_.size());
      if (place == reached_.size()) reached_.push_back({kFar<uint64_t>, guide_->length_from(v)});
      Reach& at = reached_[place];
      if (gone >= at.gone || gone + at.left > limit) return;
      at.gone = gone;
      queue_.push(key_of(at), v);
    };
    offer(from, 0);
    for (const uint64_t last_work = guided_work() + budget; !queue_.empty();) {
      const auto [key, v] = queue_.pop();
      const Reach at = reached_[places_.find(v)];
      if (key != key_of(at)) continue;
      if (v == to) return at.gone;
      if (guided_work() > last_work) return std::nullopt;
      guided_arcs_.step(reached_.size());
      for (const CostArc<Length>& arc : guided_arcs_.at(v, kForward)) {
        if (arc.length[kForward] == kFar<Length>) continue;
        offer(arc.head, at.gone + static_cast<uint64_t>(arc.length[kForward]));
      }
    }
    return kFar<Length>;
  }

  StoredGraph& graph_;
  const ChangeSet& changes_;
  Value most_ = -1;
  Length limit_ = 0;
  HopSide hop_sides_[2];
  CostSide cost_sides_[2];

  bool has_tried_guide_ = false;
  std::unique_ptr<HubGuide> guide_;
  StoredArcs<CostArc<Length>> guided_arcs_;
  FlatMap places_;
  std::vector<Reach> reached_;
  LengthQueue<Length> queue_;
};

// A vertex that is gone has no arcs, so all that is left to hide is its pair with itself.
class ChangedDistances final : public Distances {
 public:
  ChangedDistances(StoredGraph& changed, const ChangeSet& changes)
      : Distances(changed),
        changes_(changes),
        searched_(searched_distances(changed, std::make_unique<ChangedPairs>(changed, changes))) {}

  Value between(Vertex source, Vertex target) override {
    return changes_.is_gone(source) ? kNoValue : searched_->between(source, target);
  }
  void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) override {
    if (!changes_.is_gone(vertex)) searched_->read(end, vertex, range, out);
  }
  void look_up(End end, Vertex vertex, std::span<const Vertex> others, ValueRange range,
               std::vector<Pair>& out) override {
    if (!changes_.is_gone(vertex)) searched_->look_up(end, vertex, others, range, out);
  }
  uint32_t lines_at_once(End end) const override { return searched_->lines_at_once(end); }
  void expect(std::span<const Vertex> vertices) override { searched_->expect(vertices); }

 private:
  const ChangeSet& changes_;
  std::unique_ptr<Distances> searched_;
};

}  // namespace

std::unique_ptr<Distances> changed_distances(StoredGraph& changed, const ChangeSet& changes) {
  return std::make_unique<ChangedDistances>(changed, changes);
}

}  // namespace apsp2
