#include "core/changes/change_set.h"

#include <cmath>

#include "core/graph/cost_unit.h"

namespace apsp2 {
namespace {

int32_t exponent_of(const Metric& metric) {
  return metric.exponent.value_or(-static_cast<int32_t>(std::lround(std::log10(metric.divisor))));
}

// A binary unit of 1 looks like a decimal one, but is taken only where the lengths are very wide.
bool has_decimal_unit(const Metric& metric) {
  return metric.exponent || (metric.unit == 1 && metric.length_bits < kMostLengthBits - 4);
}

}  // namespace

ChangeSet::ChangeSet(StoredResult& stored)
    : stored_(&stored),
      counts_(new Counts{stored.open(Stream::kRowEnds), stored.open(Stream::kRepeatedArcs)}),
      vertex_count_(stored.manifest().vertex_count),
      stored_exponent_(exponent_of(stored.metric())),
      exponent_(stored_exponent_) {
  require_intact(counts_->ends.size() == uint64_t{vertex_count_} * sizeof(uint32_t),
                 "its counts of rows are missing");
}

void ChangeSet::count_end(Vertex v, int64_t rows) {
  if ((added_ends_[v] += rows) == 0) added_ends_.erase(v);
}

bool ChangeSet::is_gone(Vertex v) const {
  const auto found = added_ends_.find(v);
  const int64_t added = found == added_ends_.end() ? 0 : found->second;
  if (v >= stored_->manifest().vertex_count) return added == 0;
  return added < 0 && added + counts_->ends.record<uint32_t>(v) == 0;
}

uint64_t ChangeSet::bytes() const {
  constexpr uint64_t kBytesPerEntry = 160;
  constexpr uint64_t kBytesPerVertex = 192;
  return entries_ * kBytesPerEntry + (touched_.size() + added_ends_.size()) * kBytesPerVertex +
         is_touched_.size() / 8;
}

int64_t ChangeSet::rows_of(Vertex from, const Way& way) const {
  const auto vertex = touched_.find(from);
  if (vertex == touched_.end()) return 0;
  const auto found = vertex->second.rows.find(way);
  return found == vertex->second.rows.end() ? 0 : found->second;
}

void ChangeSet::put(const Arc& arc, int64_t rows) {
  if (stored_->metric().has_costs && arc.cost > 0 && rows > 0) {
    exponent_ = std::min(exponent_, shortest_decimal(arc.cost).exponent);
    added_costs_ += arc.cost;
  }
  if (is_touched_.size() < vertex_count_) is_touched_.resize(vertex_count_);
  const auto put_at = [&](Vertex v, const Way& way) {
    Touched& changes = touched_[v];
    entries_ -= changes.rows.size();
    if ((changes.rows[way] += rows) == 0) changes.rows.erase(way);
    entries_ += changes.rows.size();
    changes.patches.reset();
    is_touched_[v] = !changes.rows.empty();
    if (changes.rows.empty()) touched_.erase(v);
  };
  put_at(arc.from, {arc.to, kForward, arc.cost, arc.edge_id});
  put_at(arc.to,
         {arc.from, stored_->metric().is_directed ? kBackward : kForward, arc.cost, arc.edge_id});
}

// The stored rows between the arc's ends become entries here, of which one can then go.
void ChangeSet::take_over(const Arc& arc) {
  if (rows_of(arc.from, {arc.to, kForward, kHidesStored, 0}) > 0) return;
  const Metric& metric = stored_->metric();
  std::pair ends(arc.from, arc.to);
  if (!metric.is_directed && ends.first > ends.second) std::swap(ends.first, ends.second);

  const size_t width = repeated_arc_bytes(metric);
  const uint64_t count = counts_->repeated.size() / width;
  const auto at = [&](uint64_t index) {
    RepeatedArc found{0, 0, 0, 1, 0};
    counts_->repeated.read(index * width, &found, width);
    return found;
  };
  const auto ends_at = [&](uint64_t index) { return std::pair(+at(index).from, +at(index).to); };
  uint64_t first = 0;
  for (uint64_t end = count; first < end;) {
    const uint64_t middle = first + (end - first) / 2;
    if (ends_at(middle) < ends) {
      first = middle + 1;
    } else {
      end = middle;
    }
  }
  put({arc.from, arc.to, kHidesStored, 0}, 1);
  uint64_t next = first;
  for (; next < count && ends_at(next) == ends; ++next) {
    const RepeatedArc rows = at(next);
    require_intact(rows.cost >= 0 && rows.cost < kNoCost, "an edge has an impossible cost");
    put({arc.from, arc.to, rows.cost, rows.edge_id}, rows.rows);
  }
  if (next == first) put(arc, 1);
}

void ChangeSet::count_arc(const Arc& arc, int64_t rows) {
  if (arc.from == arc.to) return;
  const Way way{arc.to, kForward, arc.cost, arc.edge_id};
  if (rows_of(arc.from, way) + rows < 0) take_over(arc);
  require_intact(rows_of(arc.from, way) + rows >= 0, "a deleted edge was never there");
  put(arc, rows);
}

Length ChangeSet::scale() const {
  Length scale = 1;
  for (int32_t digit = exponent_; digit < stored_exponent_; ++digit) scale *= 10;
  return scale;
}

std::optional<Metric> ChangeSet::metric() const {
  // As in choose_unit, one division must round correctly.
  constexpr int32_t kLeastExactExponent = -22;
  constexpr uint32_t kExactBits = 53;
  Metric metric = stored_->metric();
  if (!metric.has_costs) return metric;
  if (!has_decimal_unit(metric)) return std::nullopt;
  const long double longest = std::ldexp(std::pow(10.0L, stored_exponent_ - exponent_),
                                         static_cast<int>(metric.length_bits)) +
                              added_costs_ * std::pow(10.0L, -exponent_);
  const long double bits = std::floor(std::log2(longest * 1.001L)) + 1;
  if (bits > kMostLengthBits || longest * std::pow(10.0L, exponent_) > 1e307L) return std::nullopt;
  metric.length_bits = static_cast<uint32_t>(bits);
  metric.divisor = 1;
  metric.exponent.reset();
  if (exponent_ < 0 && exponent_ >= kLeastExactExponent && metric.length_bits <= kExactBits) {
    for (int32_t digit = exponent_; digit < 0; ++digit) metric.divisor *= 10;
  } else if (exponent_ != 0) {
    metric.exponent = exponent_;
  }
  return metric;
}

const ChangeSet::Patches& ChangeSet::resolved(Vertex v) const {
  const Touched& changes = touched_.at(v);
  if (changes.patches && changes.patched_exponent == exponent_) return *changes.patches;
  Patches patches = resolve(v, changes);
  changes.patched_exponent = exponent_;
  return changes.patches.emplace(std::move(patches));
}

ChangeSet::Patches ChangeSet::resolve(Vertex v, const Touched& changes) const {
  const Metric& kind = stored_->metric();
  Patches patches;
  std::vector<Patch>& list = patches.list;
  for (const auto& [way, rows] : changes.rows) {
    if (list.empty() || list.back().arc.head != way.head) {
      list.push_back({{way.head, {kFar<Length>, kFar<Length>}}, 0, false});
    }
  }
  const auto patch_for = [&](Vertex head) {
    const auto found =
        std::ranges::lower_bound(list, head, {}, [](const Patch& at) { return at.arc.head; });
    return found != list.end() && found->arc.head == head ? &*found : nullptr;
  };

  std::vector<Length> stored_lengths(list.size(), kFar<Length>);
  if (v < stored_->manifest().vertex_count) {
    const StoredPart part = stored_->part_at(v);
    const StoredGraph::Adjacency adjacency = stored_->adjacency(part, v - part.first);
    const Length factor = scale();
    uint64_t next_arc = adjacency.first_arc;
    for (const CostArc<Length>& arc : stored_->arcs(part, adjacency)) {
      const uint64_t index = next_arc++;
      Patch* patch = patch_for(part.first + arc.head);
      if (patch == nullptr) continue;
      --patches.added_degree;
      for (const Direction side : kDirections) {
        if (arc.length[side] != kFar<Length>) patch->arc.length[side] = arc.length[side] * factor;
      }
      if (kind.has_edge_ids) patch->edge_id = stored_->edge_id(index);
      stored_lengths[patch - list.data()] = patch->arc.length[kForward];
    }
  }

  Metric decimal;
  decimal.exponent = exponent_;
  for (const auto& [way, rows] : changes.rows) {
    Patch& patch = *patch_for(way.head);
    Length& known = patch.arc.length[way.direction];
    if (way.cost == kHidesStored) {
      known = kFar<Length>;
      continue;
    }
    const Length length = kind.has_costs ? length_of(way.cost, decimal) : 1;
    if (way.direction == kForward &&
        std::pair(length, way.edge_id) < std::pair(known, patch.edge_id)) {
      patch.edge_id = way.edge_id;
    }
    known = std::min(known, length);
  }
  for (Patch& patch : list) {
    if (!kind.is_directed) patch.arc.length[kBackward] = patch.arc.length[kForward];
    patch.is_shorter = patch.arc.length[kForward] < stored_lengths[&patch - list.data()];
    patches.added_degree += patch.is_open() ? 1 : 0;
  }
  return patches;
}

}  // namespace apsp2
