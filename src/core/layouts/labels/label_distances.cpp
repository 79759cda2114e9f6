// A pair is read by spreading one end's label over a table of hubs, and going through the other's.
// A row or a column comes from a search of the stored graph, which reads far less than all the
// labels, and gives the same bits since the sums are exact.
#include "core/layouts/labels/hub_table.h"
#include "core/layouts/labels/label_reader.h"
#include "core/layouts/line_search.h"

namespace apsp2 {
namespace {

template <class L>
class LabelDistances final : public Distances {
 public:
  explicit LabelDistances(StoredGraph& graph)
      : Distances(graph),
        metric_(graph.metric()),
        limit_(static_cast<L>(metric_.longest_within(metric_.max_cost))),
        labels_(graph),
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
    const auto longest = static_cast<L>(metric_.longest());
    const SharedLabel<L> label =
        labels_.label(part, label_entry(part, vertex - part.first, direction));
    out.resize(label.size());
    size_t count = 0;
    label.for_each([&](Vertex hub, L length) {
      require_intact(hub < part.size && (length <= longest) | (length == kFar<L>),
                     "a label holds an impossible entry");
      out[count] = {part.first + hub, static_cast<uint64_t>(length)};
      count += length <= longest ? 1 : 0;
    });
    out.resize(count);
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
    if (!table_.holds(spread)) {
      labels_.expect(part, {spread, other});
      table_.fill(spread, labels_.label(part, spread), part.size);
    }
    return table_.least_sum(labels_.label(part, other), part.size);
  }

  L find_in_row(const StoredPart& part, Vertex from, Vertex to) {
    const LabelAddress row = labels_.address_of(part, label_entry(part, from, kForward));
    // The fewer vertices a row lacks, the nearer an entry's index is to its number.
    uint32_t low = to - std::min(to, part.size - row.size);
    for (uint32_t high = std::min(uint32_t{row.size}, to + 1); low < high;) {
      const uint32_t middle = low + (high - low) / 2;
      const Label<L> one = labels_.entries(row, middle, 1);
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
    const uint64_t entry = label_entry(part, source - part.first, kForward);
    labels_.label(part, entry).for_each([&](Vertex target, L length) {
      require_intact(target < part.size && length <= limit_of(part),
                     "a label holds an impossible entry");
      const Value value = value_at(length);
      if (range.holds(value)) out.push_back({{source, part.first + target}, value});
    });
  }

  Metric metric_;
  L limit_;
  LabelReader<L> labels_;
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
