#include "support/pairs.h"

#include <numeric>

#include "core/analysis/query/pair_reader.h"

namespace apsp2::test {
namespace {

uint32_t whole_part(Cost cost) {
  return static_cast<uint32_t>(std::min<Cost>(cost, UINT32_MAX));
}

template <class Cell>
void add(const TileBatch<Cell>& batch, Pairs& pairs) {
  for (uint32_t line = 0; line < batch.lines; ++line) {
    for (uint32_t column = 0; column < batch.columns; ++column) {
      const Distance distance = batch.tile->line(line)[column];
      if (distance > batch.range.most) continue;
      const Vertex source = batch.first_source + line;
      const Vertex target = batch.first_target + column;
      pairs.push_back({source, target, distance});
      if (column < batch.mirrored_columns) pairs.push_back({target, source, distance});
    }
  }
}

std::vector<Vertex> spelled_out(const Positions& positions, Vertex count) {
  if (positions.listed) return {positions.listed->begin(), positions.listed->end()};
  std::vector<Vertex> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace

Pairs pairs_by_cursor(StoredResult& result, const PairFilter& filter) {
  Pairs pairs;
  const std::unique_ptr<Cursor> cursor = result.open_cursor();
  result.for_each_part([&](const StoredPart& part) {
    cursor->start(part, filter);
    while (const std::optional<Batch> batch = cursor->next()) {
      std::visit([&](const auto& some) { add(some, pairs); }, *batch);
    }
  });
  std::ranges::sort(pairs);
  return pairs;
}

Pairs pairs_by_reader(StoredResult& result, const WantedPairs& choice) {
  if (choice.distances.empty()) return {};
  const auto value = [&](Distance bound) {
    return result.metric().has_costs ? value_of(Cost{1} * bound) : Value{bound};
  };
  const auto [least, most] = choice.distances;
  const Value values[] = {value(least), most == kUnreachable ? kNoValue : value(most) + 1};
  const Selection selection{.ends = {choice.sources, choice.targets}, .values = values};
  PairReader reader(result);
  reader.start({&selection, 1}, {});
  Pairs pairs;
  for (std::span<const Pair> some; !(some = reader.next_pairs()).empty();) {
    for (const auto& [ends, found] : some) {
      pairs.push_back({ends[kSource], ends[kTarget], whole_part(cost_in(result.metric(), found))});
    }
  }
  std::ranges::sort(pairs);
  return pairs;
}

Pairs pairs_by_lookups(StoredResult& result, const WantedPairs& choice) {
  Pairs pairs;
  const std::vector<Vertex> targets = spelled_out(choice.targets, result.manifest().vertex_count);
  for (const Vertex source : spelled_out(choice.sources, result.manifest().vertex_count)) {
    for (const Vertex target : targets) {
      const Cost cost = cost_in(result.metric(), result.distances().between(source, target));
      if (cost >= choice.distances.least && cost <= choice.distances.most)
        pairs.push_back({source, target, whole_part(cost)});
    }
  }
  return pairs;
}

}  // namespace apsp2::test
