#include "core/changes/changed_result.h"

#include "core/changes/changed_pairs.h"

namespace apsp2 {
namespace {

// An arc's index is its tail and its place in the tail's list.
constexpr int kPlaceBits = 32;

Vertex tail_of(uint64_t arc) {
  return arc >> kPlaceBits;
}

// It is never written.
struct ChangedLayout final : Layout {
  uint32_t tag() const override { return UINT32_MAX; }
  std::span<const StreamSpec> streams() const override { return {}; }
  LayoutTraits traits() const override {
    return {.takes = kAllHops | kCosts, .reading = Reading::kSearched, .is_exact = true};
  }
  uint64_t extent(const StoredPart&) const override { return 0; }
  bool accepts(const StoredPart&) const override { return true; }
  std::unique_ptr<Distances> open_distances(StoredGraph& graph) const override {
    return changed_distances(graph, static_cast<ChangedResult&>(graph).changes());
  }
};

constexpr ChangedLayout kChangedLayout;

}  // namespace

ChangedResult::ChangedResult(ChunkSource& source, const ChangeSet& changes, const Metric& metric,
                             Distance max_distance)
    : StoredResult(source, changes.vertex_count(), metric, kChangedLayout),
      changes_(changes),
      stored_(changes.stored()),
      scale_(changes.scale()),
      whole_{.start = 0,
             .first = 0,
             .size = changes.vertex_count(),
             .sources = changes.vertex_count(),
             .limit = std::min(max_distance, changes.vertex_count()),
             .layout_word = 0,
             .distance_bits = 0} {}

std::optional<ChangedResult::StoredPlace> ChangedResult::stored_place(Vertex v) {
  if (v >= stored_.manifest().vertex_count) return std::nullopt;
  const StoredPart& part = stored_.part_at(v);
  return StoredPlace{part, stored_.adjacency(part, v - part.first)};
}

StoredGraph::Adjacency ChangedResult::adjacency(const StoredPart& /*part*/, Vertex v) {
  const ChangeSet::Patches* patches = changes_.patches_of(v);
  const std::optional<StoredPlace> place = stored_place(v);
  const int64_t degree =
      (place ? place->adjacency.degree : 0) + (patches != nullptr ? patches->added_degree : 0);
  return {uint64_t{v} << kPlaceBits, static_cast<Vertex>(degree), false};
}

template <class Item, class Head>
void ChangedResult::drop_patched(Array<Item>& items, const ChangeSet::Patches& patches, Head head) {
  is_patched_.resize(whole_.size);
  for (const ChangeSet::Patch& patch : patches.list) is_patched_[patch.arc.head] = true;
  std::erase_if(items, [&](const Item& item) { return is_patched_[std::invoke(head, item)]; });
  for (const ChangeSet::Patch& patch : patches.list) is_patched_[patch.arc.head] = false;
}

std::span<const Vertex> ChangedResult::list_heads(Vertex v, std::optional<Direction> direction) {
  const ChangeSet::Patches* patches = changes_.patches_of(v);
  heads_.clear();
  if (const std::optional<StoredPlace> place = stored_place(v)) {
    const std::span<const Vertex> stored =
        direction ? stored_.heads(place->part, place->adjacency, *direction)
                  : stored_.neighbors(place->part, place->adjacency);
    if (patches == nullptr && place->part.first == 0) return stored;
    heads_.resize(stored.size());
    std::ranges::transform(stored, heads_.begin(),
                           [first = place->part.first](Vertex head) { return first + head; });
  }
  if (patches == nullptr) return heads_;
  drop_patched(heads_, *patches, std::identity());
  for (const ChangeSet::Patch& patch : patches->list) {
    if (direction ? patch.arc.length[*direction] != kFar<Length> : patch.is_open()) {
      heads_.push_back(patch.arc.head);
    }
  }
  return heads_;
}

std::span<const Vertex> ChangedResult::neighbors(const StoredPart& /*part*/,
                                                 const Adjacency& adjacency) {
  return list_heads(tail_of(adjacency.first_arc), std::nullopt);
}

std::span<const Vertex> ChangedResult::heads(const StoredPart& /*part*/, const Adjacency& adjacency,
                                             Direction direction) {
  return list_heads(tail_of(adjacency.first_arc), direction);
}

std::span<const CostArc<Length>> ChangedResult::arcs(const StoredPart& /*part*/,
                                                     const Adjacency& adjacency) {
  const Vertex v = tail_of(adjacency.first_arc);
  const ChangeSet::Patches* patches = changes_.patches_of(v);
  arcs_.clear();
  if (const std::optional<StoredPlace> place = stored_place(v)) {
    const std::span<const CostArc<Length>> stored = stored_.arcs(place->part, place->adjacency);
    if (patches == nullptr && place->part.first == 0 && scale_ == 1) return stored;
    for (CostArc<Length> arc : stored) {
      arc.head += place->part.first;
      for (Length& length : arc.length) length = length == kFar<Length> ? length : length * scale_;
      arcs_.push_back(arc);
    }
  }
  if (patches == nullptr) return arcs_;
  drop_patched(arcs_, *patches, &CostArc<Length>::head);
  for (const ChangeSet::Patch& patch : patches->list) {
    if (patch.is_open()) arcs_.push_back(patch.arc);
  }
  return arcs_;
}

int64_t ChangedResult::edge_id(uint64_t arc) {
  const Vertex v = tail_of(arc);
  const std::span<const Vertex> all = list_heads(v, std::nullopt);
  const auto index = static_cast<uint32_t>(arc);
  require_intact(index < all.size(), "an index is out of range");
  const Vertex head = all[index];
  if (const ChangeSet::Patches* patches = changes_.patches_of(v)) {
    for (const ChangeSet::Patch& patch : patches->list) {
      if (patch.arc.head == head) return patch.edge_id;
    }
  }
  const StoredPart part = stored_.part_at(v);
  const Adjacency adjacency = stored_.adjacency(part, v - part.first);
  const std::span<const Vertex> stored = stored_.neighbors(part, adjacency);
  return stored_.edge_id(adjacency.first_arc +
                         (std::ranges::find(stored, head - part.first) - stored.begin()));
}

}  // namespace apsp2
