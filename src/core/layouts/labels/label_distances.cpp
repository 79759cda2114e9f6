// A pair is read by spreading one end's label over a table of hubs, and going through the other's.
// A row or a column comes from a search of the stored graph, which reads far less than all the
// labels, and gives the same bits since the sums are exact.
#include <cstdlib>

#include "core/layouts/labels/label.h"
#include "core/layouts/line_search.h"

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
        recent_(graph.cache(), kUsualLabelBytes),
        lines_(graph) {}

  Value between(Vertex source, Vertex target) override {
    const L length = length_between(source, target);
    return length != kFar<L> ? value_at(length) : kNoValue;
  }

  Length guiding_length(Vertex source, Vertex target) override {
    const StoredPart& part = graph_.part_at(source);
    const L length = part.sources == part.size ? length_between(source, target) : kFar<L>;
    return length != kFar<L> ? length : kFar<Length>;
  }
  // A limit on hops cannot be told from a bound on them.
  bool guides_every_pair(const StoredPart& part) const override {
    return part.sources == part.size && metric_.has_costs && metric_.max_cost == kNoCost;
  }

  bool has_hubs() const override { return metric_.is_narrow(); }
  void read_hubs(Vertex vertex, Direction direction, std::vector<Hub>& out) override {
    const StoredPart& part = graph_.part_at(vertex);
    if (label_form(part) == kWholeRows && direction == kBackward) return out.push_back({vertex, 0});
    const Label<L> label = load(part, label_entry(part, vertex - part.first, direction));
    const auto longest = static_cast<L>(metric_.longest());
    out.resize(label.size());
    for (uint32_t index = 0; index < label.size(); ++index) {
      require_intact(label.hub(index) < part.size && label.length(index) <= longest,
                     "a label holds an impossible entry");
      out[index] = {part.first + label.hub(index), static_cast<uint64_t>(label.length(index))};
    }
  }

  void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) override {
    // A search settles a vertex in about the time of a lookup in a cached chunk.
    constexpr uint64_t kVerticesPerLookup = 32;
    const StoredPart part = graph_.part_at(vertex);
    if (range.empty() || (end == kSource && vertex - part.first >= part.sources)) return;
    if (end == kTarget && part.sources * kVerticesPerLookup < part.size) {
      std::vector<Vertex> sources(part.sources);
      std::iota(sources.begin(), sources.end(), part.first);
      look_up(end, vertex, sources, range, out);
    } else if (end == kSource && label_form(part) == kWholeRows) {
      read_row(part, vertex, range, out);
    } else {
      lines_.read(end, vertex, range, out);
    }
  }
  uint32_t lines_at_once(End) const override { return lines_.lines_at_once(); }
  void expect(std::span<const Vertex> vertices) override { lines_.expect(vertices); }

 private:
  static constexpr size_t kUsualLabelBytes = 512;

  struct Place {
    uint64_t offset;
    uint32_t size;
    uint8_t width;
  };

  L limit_of(const StoredPart& part) const { return metric_.has_costs ? limit_ : part.limit; }
  Value value_at(L length) const {
    return metric_.has_costs ? value_of(metric_.cost_of(length)) : static_cast<Value>(length);
  }

  // kFar where the result has no row.
  L length_between(Vertex source, Vertex target) {
    const StoredPart* part = part_of(source, target);
    if (part == nullptr) return kFar<L>;
    const L length = length_in(*part, source, target);
    return length <= limit_of(*part) ? length : kFar<L>;
  }

  L length_in(const StoredPart& part, Vertex source, Vertex target) {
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
  // The count of its entries, and then the label. The widest so far says how much to read.
  Piece peek(const StoredPart& part, uint64_t entry) {
    const auto found = directory_.record<DirectoryEntry>(entry);
    require_intact(found.size <= part.size && found.offset < labels_.size(),
                   "a label has an impossible size");
    const uint32_t count = found.size;
    const auto bytes_at = [&](size_t width) { return 1 + count * (hub_bytes_ + width); };
    while (true) {
      const size_t size = std::min(bytes_at(widest_), labels_.size() - found.offset);
      Piece piece(sizeof(count) + size + kLabelPadding);
      uint8_t* const label = piece.bytes.get() + sizeof(count);
      std::memcpy(piece.bytes.get(), &count, sizeof(count));
      labels_.peek(found.offset, label, size);
      std::memset(label + size, 0, kLabelPadding);
      const uint8_t width = label[0];
      require_intact(width >= 1 && width <= sizeof(L), "a label has an impossible size");
      if (bytes_at(width) <= size) return piece;
      require_intact(width > widest_, "a label is cut short");
      widest_ = width;
    }
  }
  Label<L> load(const StoredPart& part, uint64_t entry) {
    if (labels_.outgrows_cache() && label_form(part) != kWholeRows) {
      recent_.release();
      const uint8_t* piece = recent_.get(entry, 0, [&] { return peek(part, entry); });
      return {piece + sizeof(uint32_t), *reinterpret_cast<const uint32_t*>(piece), hub_bytes_};
    }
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

  void read_row(const StoredPart& part, Vertex source, ValueRange range, std::vector<Pair>& out) {
    const Label<L> row = load(part, label_entry(part, source - part.first, kForward));
    for (uint32_t index = 0; index < row.size(); ++index) {
      require_intact(row.hub(index) < part.size && row.length(index) <= limit_of(part),
                     "a label holds an impossible entry");
      const Value value = value_at(row.length(index));
      if (range.holds(value)) out.push_back({{source, part.first + row.hub(index)}, value});
    }
  }

  Metric metric_;
  L limit_;
  uint32_t hub_bytes_;
  StreamReader directory_;
  StreamReader labels_;
  // Single labels, where their chunks would not fit.
  Shelf recent_;
  uint8_t widest_ = 1;
  std::vector<uint8_t> bytes_;
  HubTable<L> table_;
  Vertex last_target_ = kNoVertex;
  LineSearch lines_;
};

}  // namespace

std::unique_ptr<Distances> label_distances(StoredGraph& graph) {
  return graph.metric().with_length([&]<class L>(L) -> std::unique_ptr<Distances> {
    return std::make_unique<LabelDistances<L>>(graph);
  });
}

}  // namespace apsp2
