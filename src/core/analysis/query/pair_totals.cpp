#include "core/analysis/query/pair_totals.h"

#include <numeric>

#include "core/analysis/tile_counts.h"
#include "core/kernels/packing.h"
#include "core/kernels/totals.h"
#include "core/search/ball_walker.h"
#include "core/search/strong_components.h"

namespace apsp2 {
namespace {

void add_count(Totals& totals, uint64_t count, uint64_t weight) {
  totals.count = capped_sum(totals.count, capped_product(count, weight));
}

void add_totals(Totals& totals, const Totals& more, uint64_t weight) {
  add_count(totals, more.count, weight);
  totals.hops = capped_sum(totals.hops, capped_product(more.hops, weight));
  totals.cost += more.cost * static_cast<double>(weight);
  totals.least = std::min(totals.least, more.least);
  totals.most = std::max(totals.most, more.most);
}

// Of one batch, whose totals are too small to overflow.
void add_unweighted(Totals& totals, uint64_t count, uint64_t hops, Value least, Value most) {
  totals.count += count;
  totals.hops += hops;
  totals.least = std::min(totals.least, least);
  totals.most = std::max(totals.most, most);
}

bool has_end(const Selection& selection, const StoredPart& part, End end, Vertex position) {
  return (end == kTarget || position - part.first < part.sources) &&
         selection.ends[end].any_of(position);
}

}  // namespace

std::vector<std::vector<Vertex>> components_of(StoredGraph& graph, const StoredPart& part) {
  std::vector<std::vector<Vertex>> components;
  if (part.size > kBlock) {
    std::vector<Vertex>& all = components.emplace_back(part.size);
    std::iota(all.begin(), all.end(), part.first);
    return components;
  }
  const Workers alone(1);
  BallWalker walker(graph.load_shape(part), alone);
  bool is_seen[kBlock] = {};
  for (Vertex root = 0; root < part.size; ++root) {
    if (is_seen[root]) continue;
    std::vector<Vertex>& members = components.emplace_back();
    for (const Reached& at : walker.walk(root, kUnreachable)) {
      if (!std::exchange(is_seen[at.vertex], true)) members.push_back(part.first + at.vertex);
    }
  }
  return components;
}

Totals& PairTotals::group(Value key) {
  const uint32_t index = index_of_.find_or_add(key, groups_.size());
  if (index == groups_.size()) groups_.push_back({key, {}});
  return groups_[index].totals;
}

void PairTotals::add(std::span<const Pair> pairs, const Selection& selection) {
  const auto key_of = [by = by_](const Pair& pair) -> Value {
    if (by == GroupBy::kNothing) return 0;
    return by == GroupBy::kValue ? pair.value : pair.ends[static_cast<int>(by)];
  };
  const ArcKind kind = result_.metric();
  for (auto pair = pairs.begin(); pair != pairs.end();) {
    const Value key = key_of(*pair);
    Totals run;
    for (; pair != pairs.end() && key_of(*pair) == key; ++pair) {
      add_unweighted(run, 1, pair->value, pair->value, pair->value);
      run.cost += cost_in(kind, pair->value);
    }
    add_totals(group(key), run, selection.weight);
  }
}

void PairTotals::add_directed(const StoredPart& part, const Selection& selection) {
  const End end = by_ == GroupBy::kTarget ? kTarget : kSource;
  // The graph, its strong components, and the arcs between those.
  const MemoryClaim claim =
      result_.claim(2 * result_.loaded_bytes<Vertex>(part) + part.size * 48UL);
  std::vector<bool> is_asked(part.size);
  std::vector<bool> is_counted(part.size);
  for (Vertex v = 0; v < part.size; ++v) {
    is_asked[v] = has_end(selection, part, end, part.first + v);
    is_counted[v] = has_end(selection, part, other_end(end), part.first + v);
  }
  const Graph graph = result_.load(part);
  const Workers alone(1, [&] { result_.poll(); });
  const std::vector<Vertex> counts =
      count_reached(end == kSource ? graph : graph.reversed(), is_asked, is_counted, alone);
  const bool takes_own = (selection.orders & kSame) != 0;
  for (Vertex v = 0; v < part.size; ++v) {
    const Vertex count = counts[v] - (!takes_own && is_asked[v] && is_counted[v] ? 1 : 0);
    if (count == 0) continue;
    add_count(group(by_ == GroupBy::kNothing ? 0 : part.first + v), count, selection.weight);
  }
}

void PairTotals::add(const WholePart& whole, const Selection& selection) {
  const StoredPart& part = whole.part;
  if (result_.metric().is_directed) return add_directed(part, selection);
  const End end = by_ == GroupBy::kTarget ? kTarget : kSource;
  // From the side of `end`.
  const bool takes_later = (selection.orders & (end == kSource ? kBelow : kAbove)) != 0;
  const bool takes_earlier = (selection.orders & (end == kSource ? kAbove : kBelow)) != 0;
  const bool takes_own = (selection.orders & kSame) != 0;
  const auto is_other = [&](Vertex position) {
    return has_end(selection, part, other_end(end), position);
  };

  for (std::vector<Vertex>& members : components_of(result_, part)) {
    if (takes_later != takes_earlier) {
      std::ranges::sort(members, {}, [&](Vertex position) { return selection.ranks[position]; });
    }
    uint64_t earlier = 0;
    uint64_t later = std::ranges::count_if(members, is_other);
    Totals all;
    for (const Vertex position : members) {
      const uint64_t own = is_other(position) ? 1 : 0;
      later -= own;
      const uint64_t count =
          (takes_earlier ? earlier : 0) + (takes_own ? own : 0) + (takes_later ? later : 0);
      earlier += own;
      if (count == 0 || !has_end(selection, part, end, position)) continue;
      add_count(by_ == GroupBy::kNothing ? all : group(position), count, selection.weight);
    }
    if (all.count > 0) add_count(group(0), all.count, 1);
  }
}

// Each of the first `columns` goes to its target's group, or to the only one.
template <class Cell>
void PairTotals::add_columns(const TileBatch<Cell>& batch, uint32_t columns, uint64_t weight) {
  if (columns == 0) return;
  ColumnTotals<Cell> found;
  TotalsKernels<Cell>::best().total_columns(*batch.tile, batch.lines, batch.range.most, found);
  Totals all;
  for (uint32_t i = 0; i < columns; ++i) {
    if (found.count[i] == 0) continue;
    if (by_ == GroupBy::kNothing) {
      const uint64_t times = i < batch.mirrored_columns ? 2 : 1;
      add_unweighted(all, found.count[i] * times, found.sum[i] * times, found.least[i],
                     found.most[i]);
    } else {
      add_totals(group(batch.first_target + i),
                 {found.count[i], found.sum[i], 0, found.least[i], found.most[i]}, weight);
    }
  }
  if (all.count > 0) add_totals(group(0), all, weight);
}

template <class Cell>
void PairTotals::add(const TileBatch<Cell>& batch, const Selection& selection) {
  const uint64_t weight = selection.weight;
  if (by_ == GroupBy::kNothing) return add_columns(batch, batch.columns, weight);
  if (by_ == GroupBy::kValue) {
    const auto [least, most] = batch.range;
    counts_.assign(most - least + 1, 0);
    count_distances(batch, counts_);
    for (Distance value = least; value <= most; ++value) {
      const uint64_t count = counts_[value - least];
      if (count > 0) add_totals(group(value), {count, count * value, 0, value, value}, weight);
    }
    return;
  }
  const bool by_target = by_ == GroupBy::kTarget;
  add_columns(batch, by_target ? batch.columns : batch.mirrored_columns, weight);
  const uint32_t lines = by_target ? batch.mirrored_columns : batch.columns;
  if (lines == 0) return;
  Tile<Cell> turned;
  PackingKernels<Cell>::best().transpose(*batch.tile, turned);
  add_columns(TileBatch<Cell>{&turned, batch.first_target, batch.first_source, lines, batch.lines,
                              0, batch.range},
              batch.lines, weight);
}

std::span<const PairTotals::Group> PairTotals::next(PairReader& reader) {
  const size_t most_groups = std::max<size_t>(result_.manifest().vertex_count, 1 << 16);
  index_of_.clear();
  groups_.clear();
  while (groups_.size() <= most_groups) {
    const std::optional<PairBatch> batch = reader.next();
    if (!batch) break;
    std::visit([&](const auto& pairs) { add(pairs, reader.selection()); }, *batch);
  }
  return groups_;
}

const PairTotals::Group* PairTotals::find(Value key) const {
  const uint32_t index = index_of_.find(key);
  return index == FlatMap::kAbsent ? nullptr : &groups_[index];
}

}  // namespace apsp2
