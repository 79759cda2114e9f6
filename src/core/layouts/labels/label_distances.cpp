// A pair is read by spreading one end's label over a table of hubs, and going through the other's.
// A row or a column comes from a search of the stored graph, which reads far less than all the
// labels, and gives the same bits since the sums are exact.
#include <cstdlib>

#include "core/layouts/labels/label.h"
#include "core/search/cost_walker.h"

namespace apsp2 {
namespace {

// The lengths of one label, by hub.
template <class L>
class HubTable {
 public:
  bool holds(uint64_t entry) const { return entry == entry_; }

  void fill(uint64_t entry, const Label<L>& label, Vertex hubs) {
    entry_ = UINT64_MAX;
    for (const Vertex hub : filled_) nearness_[hub] = 0;
    filled_.clear();
    if (hubs > capacity_) {
      // A large table comes as untouched pages, so a single lookup does not pay for all of it.
      nearness_.reset(static_cast<L*>(std::calloc(hubs, sizeof(L))));
      capacity_ = nearness_ ? hubs : 0;
      if (!nearness_) throw std::bad_alloc();
    }
    filled_.resize(label.size());
    for (uint32_t index = 0; index < label.size(); ++index) {
      const Vertex hub = filled_[index] = checked(label.hub(index), hubs);
      nearness_[hub] = kFar<L> - label.length(index);
    }
    entry_ = entry;
  }

  L least_sum(const Label<L> label, Vertex hubs) const {
    hubs = std::min(hubs, capacity_);
    const L* nearness = nearness_.get();
    L least = kFar<L>;
    for (uint32_t index = 0; index < label.size(); ++index) {
      const L to_hub = kFar<L> - nearness[checked(label.hub(index), hubs)];
      least = std::min<L>(least, to_hub + label.length(index));
    }
    return least;
  }

 private:
  struct Free {
    void operator()(L* memory) const { std::free(memory); }
  };

  static Vertex checked(Vertex hub, Vertex hubs) {
    require_intact(hub < hubs, "a label holds an impossible hub");
    return hub;
  }

  std::unique_ptr<L[], Free> nearness_;  // kFar less the length, so 0 for a hub that it lacks.
  Vertex capacity_ = 0;
  std::vector<Vertex> filled_;
  uint64_t entry_ = UINT64_MAX;
};

template <class L>
class LabelDistances final : public Distances {
 public:
  explicit LabelDistances(StoredGraph& graph)
      : Distances(graph),
        metric_(graph.metric()),
        limit_(static_cast<L>(metric_.longest_within(metric_.max_cost))),
        hub_bytes_(graph.manifest().vertex_bytes),
        directory_(graph.open(Stream::kDirectory)),
        labels_(graph.open(Stream::kDistances)),
        walker_(graph) {}

  Value between(Vertex source, Vertex target) override {
    const L length = length_between(source, target);
    return length <= limit_ ? value_of(metric_.cost_of(length)) : kNoValue;
  }

  Length guiding_length(Vertex source, Vertex target) override {
    const StoredPart& part = graph_.part_at(source);
    const L length = part.sources == part.size ? length_between(source, target) : kFar<L>;
    return length <= limit_ ? length : kFar<Length>;
  }

  void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) override {
    // A search settles a vertex in about the time of a lookup in a cached chunk.
    constexpr uint64_t kVerticesPerLookup = 32;
    const StoredPart part = graph_.part_at(vertex);
    const auto is_no_source = [&](Vertex at) { return at - part.first >= part.sources; };
    if (range.empty() || (end == kSource && is_no_source(vertex))) return;
    if (end == kTarget && part.sources * kVerticesPerLookup < part.size) {
      std::vector<Vertex> sources(part.sources);
      std::iota(sources.begin(), sources.end(), part.first);
      return look_up(end, vertex, sources, range, out);
    }
    if (end == kSource && label_form(part) == kWholeRows) {
      read_row(part, vertex - part.first, line_);
    } else {
      walker_.walk(vertex, end == kSource ? kForward : kBackward,
                   std::min(range.most_cost(), metric_.max_cost), line_);
    }
    if (end == kTarget)
      std::erase_if(line_, [&](const Costed& at) { return is_no_source(at.vertex); });
    append(end, vertex, 0, line_, range, out);
  }

 private:
  struct Place {
    uint64_t offset;
    uint32_t size;
    uint8_t width;
  };

  L length_between(Vertex source, Vertex target) {
    const StoredPart* shared = part_of(source, target);
    if (shared == nullptr) return kFar<L>;
    const StoredPart& part = *shared;
    const Vertex from = source - part.first;
    const Vertex to = target - part.first;
    if (label_form(part) == kWholeRows) return find_in_row(part, from, to);

    uint64_t spread = label_entry(part, from, kForward);
    uint64_t other = label_entry(part, to, kBackward);
    const bool target_repeats = std::exchange(last_target_, target) == target;
    if (!table_.holds(spread) && (target_repeats || table_.holds(other))) std::swap(spread, other);
    if (!table_.holds(spread)) table_.fill(spread, load(part, spread), part.size);
    return table_.least_sum(load(part, other), part.size);
  }

  Place place_of(const StoredPart& part, uint64_t entry) {
    const auto found = directory_.record<DirectoryEntry>(entry);
    const auto width = labels_.record<uint8_t>(found.offset);
    require_intact(found.size <= part.size && width >= 1 && width <= sizeof(L),
                   "a label has an impossible size");
    return {found.offset, found.size, width};
  }

  // Valid until the next call.
  Label<L> load(const Place& place, uint32_t first, uint32_t count) {
    const size_t stride = hub_bytes_ + place.width;
    if (bytes_.size() < most_label_bytes<L>(count)) bytes_.resize(most_label_bytes<L>(count));
    bytes_[0] = place.width;
    labels_.read(place.offset + 1 + first * stride, &bytes_[1], count * stride);
    return {bytes_.data(), count, hub_bytes_};
  }
  Label<L> load(const StoredPart& part, uint64_t entry) {
    const Place place = place_of(part, entry);
    return load(place, 0, place.size);
  }

  L find_in_row(const StoredPart& part, Vertex from, Vertex to) {
    const Place place = place_of(part, label_entry(part, from, kForward));
    // The fewer vertices a row lacks, the nearer an entry's index is to its number.
    uint32_t low = to - std::min(to, part.size - place.size);
    for (uint32_t high = std::min(place.size, to + 1); low < high;) {
      const uint32_t middle = low + (high - low) / 2;
      const Label<L> one = load(place, middle, 1);
      if (one.hub(0) == to) return one.length(0);
      if (to < one.hub(0)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return kFar<L>;
  }

  void read_row(const StoredPart& part, Vertex from, std::vector<Costed>& out) {
    out.clear();
    const Label<L> row = load(part, label_entry(part, from, kForward));
    for (uint32_t index = 0; index < row.size(); ++index) {
      require_intact(row.hub(index) < part.size && row.length(index) <= limit_,
                     "a label holds an impossible entry");
      out.push_back({part.first + row.hub(index), metric_.cost_of(row.length(index))});
    }
  }

  Metric metric_;
  L limit_;
  uint32_t hub_bytes_;
  StreamReader directory_;
  StreamReader labels_;
  std::vector<uint8_t> bytes_;
  HubTable<L> table_;
  Vertex last_target_ = kNoVertex;
  CostWalker walker_;
  std::vector<Costed> line_;
};

}  // namespace

std::unique_ptr<Distances> label_distances(StoredGraph& graph) {
  return graph.metric().with_length([&]<class L>(L) -> std::unique_ptr<Distances> {
    return std::make_unique<LabelDistances<L>>(graph);
  });
}

}  // namespace apsp2
