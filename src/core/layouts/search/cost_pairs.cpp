// A search from both ends by the midpoints of the arcs, which are stored cheapest first.
#include "core/layouts/search/search_layout.h"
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
  void pause(uint64_t held_bytes) {
    graph_.poll();
    claim_.set(held_bytes);
  }

  // Opening takes two cache misses in a row.
  void expect(Vertex v, Direction direction) const {
    directory_.prefetch(arcs_entry(part_, v, direction) * sizeof(DirectoryEntry),
                        sizeof(DirectoryEntry));
  }
  void expect_soon(Vertex v, Direction direction) {
    if (!directory_.is_held()) return;
    expect({directory_.record<DirectoryEntry>(arcs_entry(part_, v, direction)).offset, 0, 0});
  }
  void expect(const Queue& queue) const {
    constexpr size_t kLikelyBytes = 32;
    lists_.prefetch(queue.offset, kLikelyBytes);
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
    uint8_t spare[sizeof(Vertex) + sizeof(L) + StreamReader::kPadding];
    const uint8_t* bytes = lists_.view(queue.offset, head_bytes + queue.width, spare);
    const auto head = static_cast<Vertex>(number_at(bytes, head_bytes));
    const L length = length_at<L>(bytes + head_bytes, queue.width);
    require_intact(head < part_.size && length <= longest_, "an edge is impossible");
    queue = {queue.offset + head_bytes + queue.width, queue.left - 1, queue.width};
    return {head, length};
  }

 private:
  StoredGraph& graph_;
  MemoryClaim claim_;
  L longest_;
  StreamReader directory_;
  StreamReader lists_;
  StoredPart part_{};
};

template <class L>
class CostPairs final : public PairSearch {
 public:
  explicit CostPairs(StoredGraph& graph) : metric_(graph.metric()), arcs_(graph), search_(arcs_) {}

  Value find(const StoredPart& part, Vertex from, Vertex to, Value most) override {
    if (std::exchange(most_, most) != most) {
      const Cost cost = std::min(ValueRange{.most = most}.most_cost(), metric_.max_cost);
      limit_ = static_cast<L>(metric_.longest_within(cost));
    }
    arcs_.select(part);
    const L length = search_.length(from, to, limit_);
    return length == kFar<L> ? kNoValue : value_of(metric_.cost_of(length));
  }

  uint64_t work() const override {
    constexpr uint64_t kArcsPerStep = 2;
    return search_.steps() * kArcsPerStep;
  }

 private:
  Metric metric_;
  CheapestFirst<L> arcs_;
  MidpointSearch<CheapestFirst<L>, L> search_;
  Value most_ = -1;
  L limit_ = 0;
};

}  // namespace

std::unique_ptr<PairSearch> cost_pair_search(StoredGraph& graph) {
  return graph.metric().with_length([&]<class L>(L) -> std::unique_ptr<PairSearch> {
    return std::make_unique<CostPairs<L>>(graph);
  });
}

}  // namespace apsp2
