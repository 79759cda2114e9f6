// No pair is stored. Each is found when it is read, by a search from both ends. Once the pairs of
// one vertex have taken as long as its whole line would, the rest of them come from that line.
#include "core/layouts/search/search_layout.h"

#include "core/layouts/line_search.h"

namespace apsp2 {
namespace {

class SearchDistances final : public Distances {
 public:
  SearchDistances(StoredGraph& graph, std::unique_ptr<PairSearch> pairs)
      : Distances(graph), pairs_(std::move(pairs)), lines_(graph), claim_(graph.claim()) {}

  Value between(Vertex source, Vertex target) override {
    return between_within(source, target, ValueRange{}.most);
  }
  void look_up(End end, Vertex vertex, std::span<const Vertex> others, ValueRange range,
               std::vector<Pair>& out) override {
    if (range.empty()) return;
    for (const Vertex other : others) {
      graph_.poll();
      Pair pair = pair_with(end, vertex, other, 0);
      pair.value = between_within(pair.ends[kSource], pair.ends[kTarget], range.most);
      if (range.holds(pair.value)) out.push_back(pair);
    }
  }

  void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) override {
    lines_.read(end, vertex, range, out);
  }
  uint32_t lines_at_once(End) const override { return lines_.lines_at_once(); }
  void expect(std::span<const Vertex> vertices) override { lines_.expect(vertices); }

 private:
  // The lookups in a row that have had the same vertex at one end.
  struct Streak {
    Vertex vertex = kNoVertex;
    uint64_t work_before = 0;
  };

  Value between_within(Vertex source, Vertex target, Value most) {
    const StoredPart* shared = part_of(source, target);
    if (shared == nullptr) return kNoValue;
    if (source == target) return 0;
    const StoredPart part = *shared;
    const Vertex ends[] = {source, target};
    for (const End end : kEnds) {
      if (!line_has(end, ends[end], most) && line_pays(part, end, ends[end])) {
        keep_line(part, end, ends[end], most);
      }
      if (!line_has(end, ends[end], most)) continue;
      const End other = other_end(end);
      const auto found = std::ranges::lower_bound(line_, ends[other], {},
                                                  [&](const Pair& at) { return at.ends[other]; });
      return found != line_.end() && found->ends[other] == ends[other] ? found->value : kNoValue;
    }
    return pairs_->find(part, source - part.first, target - part.first, most);
  }

  bool line_has(End end, Vertex vertex, Value most) const {
    return vertex == line_vertex_ && end == line_end_ && most <= line_most_;
  }

  bool line_pays(const StoredPart& part, End end, Vertex vertex) {
    // A whole search runs in memory, where an arc takes less time.
    constexpr uint64_t kSpeedup = 4;
    Streak& streak = streaks_[end];
    if (streak.vertex != vertex) {
      streak = {vertex, pairs_->work()};
      return false;
    }
    if (std::exchange(measured_part_, part.first) != part.first) {
      line_work_ = whole_search_work(graph_, part) / kSpeedup;
    }
    return pairs_->work() - streak.work_before > line_work_;
  }

  // A line is never needed, so it is left alone where memory is short.
  void keep_line(const StoredPart& part, End end, Vertex vertex, Value most) {
    streaks_[end].work_before = pairs_->work();
    if (!claim_.set_if_ample(uint64_t{part.size} * sizeof(Pair))) return;
    line_vertex_ = kNoVertex;
    line_.clear();
    try {
      lines_.read(end, vertex, {.most = most}, line_);
    } catch (const OverMemoryLimit&) {
      return;
    }
    line_vertex_ = vertex;
    line_end_ = end;
    line_most_ = most;
  }

  std::unique_ptr<PairSearch> pairs_;
  LineSearch lines_;
  Streak streaks_[2];
  Vertex measured_part_ = kNoVertex;
  uint64_t line_work_ = 0;

  MemoryClaim claim_;
  std::vector<Pair> line_;
  Vertex line_vertex_ = kNoVertex;
  End line_end_ = kSource;
  Value line_most_ = 0;
};

constexpr StreamSpec kHopStreams[] = {{Stream::kDistances, true}};
constexpr StreamSpec kCostStreams[] = {{Stream::kDirectory, true, sizeof(DirectoryEntry)},
                                       {Stream::kDistances, true}};

bool has_sides(const StoredPart& part) {
  return stored_sides(part) == 1 || stored_sides(part) == 2;
}

struct HopSearchLayout final : Layout {
  uint32_t tag() const override { return 7; }
  std::span<const StreamSpec> streams() const override { return kHopStreams; }
  LayoutTraits traits() const override {
    return {.takes = kAllHops, .reading = Reading::kSearched, .is_exact = true};
  }
  uint64_t extent(const StoredPart& part) const override {
    return part.size * landmark_bytes(part);
  }
  bool accepts(const StoredPart& part) const override {
    const uint32_t bits = part.distance_bits;
    return has_sides(part) && (bits == 0 || bits == 8 || bits == 16 || bits == 32);
  }
  std::unique_ptr<Distances> open_distances(StoredGraph& graph) const override {
    return searched_distances(graph, hop_pair_search(graph));
  }
  std::unique_ptr<Cursor> open_cursor(StoredGraph& graph) const override {
    return searching_cursor(graph);
  }
};

struct CostSearchLayout final : Layout {
  uint32_t tag() const override { return 8; }
  std::span<const StreamSpec> streams() const override { return kCostStreams; }
  LayoutTraits traits() const override {
    return {.takes = kCosts, .reading = Reading::kSearched, .is_exact = true};
  }
  uint64_t extent(const StoredPart& part) const override {
    return part.sources == 0 ? 0 : uint64_t{part.size} * stored_sides(part);
  }
  bool accepts(const StoredPart& part) const override { return has_sides(part); }
  std::unique_ptr<Distances> open_distances(StoredGraph& graph) const override {
    return searched_distances(graph, cost_pair_search(graph));
  }
};

constexpr HopSearchLayout kHopSearchLayoutInstance;
constexpr CostSearchLayout kCostSearchLayoutInstance;

}  // namespace

std::unique_ptr<Distances> searched_distances(StoredGraph& graph,
                                              std::unique_ptr<PairSearch> pairs) {
  return std::make_unique<SearchDistances>(graph, std::move(pairs));
}

extern const Layout* const kHopSearchLayout = &kHopSearchLayoutInstance;
extern const Layout* const kCostSearchLayout = &kCostSearchLayoutInstance;

}  // namespace apsp2
