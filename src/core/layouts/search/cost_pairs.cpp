// A search from both ends by the midpoints of the arcs, which are stored cheapest first.
#include "core/layouts/search/search_layout.h"
#include "core/search/both_ends.h"
#include "core/search/midpoint_search.h"

namespace apsp2 {
namespace {

template <class L>
class CheapestFirst {
 public:
  struct Queue {
    uint64_t offset;
    uint32_t left;
    uint8_t width;
  };

  explicit CheapestFirst(StoredGraph& graph)
      : graph_(graph),
        claim_(graph.claim()),
        longest_(static_cast<L>(graph.metric().longest())),
        directory_(graph.open(Stream::kDirectory)),
        lists_(graph.open(Stream::kDistances)) {
    directory_.hold_once_it_pays(graph.claim());
    lists_.hold_once_it_pays(graph.claim());
  }

  void select(const StoredPart& part) { part_ = part; }
  uint64_t steps() const { return steps_; }
  static uint32_t least_length() { return 0; }
  void step(size_t reached) {
    // For both sides, with the room that arrays keep for growing.
    constexpr uint64_t kBytesPerReached = 2 * (128 + 8 * sizeof(L));
    if (++steps_ % 256 != 0) return;
    graph_.poll();
    claim_.set(reached * kBytesPerReached);
  }

  // Opening takes two cache misses in a row, so the second is started a few vertices later.
  void expect(Vertex v, Direction direction) {
    if (!directory_.is_held()) return;
    const uint64_t entry = arcs_entry(part_, v, direction);
    directory_.prefetch(entry * sizeof(DirectoryEntry));
    const uint64_t earlier =
        std::exchange(expected_[++expectations_ % std::size(expected_)], entry);
    lists_.prefetch(directory_.record<DirectoryEntry>(earlier).offset);
  }
  Queue open(Vertex v, Direction direction) {
    const auto list = directory_.record<DirectoryEntry>(arcs_entry(part_, v, direction));
    const auto width = lists_.record<uint8_t>(list.offset);
    require_intact(list.size < part_.size && width >= 1 && width <= sizeof(L),
                   "a list of edges has an impossible size");
    return {list.offset + 1, list.size, width};
  }
  std::pair<Vertex, L> take(Queue& queue) {
    if (queue.left == 0) return {0, kFar<L>};
    const uint32_t head_bytes = graph_.manifest().vertex_bytes;
    uint8_t bytes[most_label_bytes<L>(1)] = {queue.width};
    // A copy of a fixed size needs no call.
    if (constexpr size_t kMost = sizeof(HubLength<L>); queue.offset + kMost <= lists_.size()) {
      lists_.read(queue.offset, bytes + 1, kMost);
    } else {
      lists_.read(queue.offset, bytes + 1, head_bytes + queue.width);
    }
    queue = {queue.offset + head_bytes + queue.width, queue.left - 1, queue.width};
    const Label<L> arc(bytes, 1, head_bytes);
    require_intact(arc.hub(0) < part_.size && arc.length(0) <= longest_, "an edge is impossible");
    return {arc.hub(0), arc.length(0)};
  }

 private:
  StoredGraph& graph_;
  MemoryClaim claim_;
  L longest_;
  StreamReader directory_;
  StreamReader lists_;
  StoredPart part_{};
  uint64_t steps_ = 0;
  uint64_t expected_[4] = {};
  size_t expectations_ = 0;
};

template <class L>
class CostPairs final : public PairSearch {
 public:
  explicit CostPairs(StoredGraph& graph)
      : metric_(graph.metric()), arcs_(graph), sides_{Side(arcs_), Side(arcs_)} {}

  Value find(const StoredPart& part, Vertex from, Vertex to, Value most) override {
    if (std::exchange(most_, most) != most) {
      const Cost cost = std::min(ValueRange{.most = most}.most_cost(), metric_.max_cost);
      doubled_limit_ = 2 * static_cast<L>(metric_.longest_within(cost));
    }
    arcs_.select(part);
    sides_[kForward].start(from, kForward, doubled_limit_);
    sides_[kBackward].start(to, kBackward, doubled_limit_);
    const auto idler = [](const Side(&sides)[2]) {
      return sides[kForward].steps() <= sides[kBackward].steps() ? kForward : kBackward;
    };
    const L doubled = meet(sides_, from, doubled_limit_, std::identity(), idler).length;
    return doubled <= doubled_limit_ ? value_of(metric_.cost_of(doubled / 2)) : kNoValue;
  }

  uint64_t work() const override {
    constexpr uint64_t kArcsPerStep = 4;
    return arcs_.steps() * kArcsPerStep;
  }

 private:
  using Side = MidpointSearch<CheapestFirst<L>, L>;

  Metric metric_;
  CheapestFirst<L> arcs_;
  Side sides_[2];
  Value most_ = -1;
  L doubled_limit_ = 0;
};

}  // namespace

std::unique_ptr<PairSearch> cost_pair_search(StoredGraph& graph) {
  return graph.metric().with_length([&]<class L>(L) -> std::unique_ptr<PairSearch> {
    return std::make_unique<CostPairs<L>>(graph);
  });
}

}  // namespace apsp2
