#include "core/analysis/histogram.h"

#include <cmath>

#include "core/analysis/tile_counts.h"
#include "core/graph/cost_unit.h"

namespace apsp2 {
namespace {

template <class Cell>
void count(const TileBatch<Cell>& batch, std::span<uint64_t> counts) {
  if (batch.range.empty()) return;
  count_distances(batch, counts.subspan(batch.range.least));
}

void count_sampled(StoredGraph& graph, const StoredPart& part, std::span<uint64_t> counts) {
  const std::vector<Vertex> sources = sampled_sources(part.sources);
  std::vector<uint64_t> sampled(counts.size());
  for_each_searched_tile(graph, part, sources, kForward,
                         [&](const auto& batch) { count(batch, sampled); });
  // Rounding the running total keeps the sum of the counts right.
  uint64_t seen = 0;
  uint64_t reported = 0;
  for (size_t distance = 0; distance < counts.size(); ++distance) {
    seen += sampled[distance];
    const uint64_t whole = seen / sources.size() * part.sources;
    const uint64_t total = whole + seen % sources.size() * part.sources / sources.size();
    counts[distance] += total - std::exchange(reported, total);
  }
}

void count_sampled(StoredResult& result, const StoredPart& part, Buckets& buckets) {
  const std::vector<Vertex> sources = sampled_sources(part.sources, kSampledLines);
  std::vector<Pair> row;
  for (uint64_t index = 0; index < sources.size(); ++index) {
    const uint64_t weight =
        (index + 1) * part.sources / sources.size() - index * part.sources / sources.size();
    result.distances().row(part.first + sources[index], row);
    for (const Pair& pair : row) buckets.add(cost_in(result.metric(), pair.value), weight);
  }
}

}  // namespace

std::vector<uint64_t> histogram(StoredResult& result) {
  const std::unique_ptr<Cursor> cursor = result.open_cursor();
  std::vector<uint64_t> all;
  result.for_each_part([&](const StoredPart& part) {
    if (part.sources == 0) return;
    if (all.size() <= part.limit) all.resize(part.limit + 1);
    const auto counts = std::span(all).first(part.limit + 1);
    if (result.samples_summaries()) return count_sampled(result, part, counts);
    if (!cursor || !cursor->beats_lines(part, part.limit)) {
      return for_each_row(result, part, [&](Vertex, std::span<const Pair> row) {
        for (const Pair& pair : row) ++all.at(pair.value);
      });
    }
    cursor->start(part, {});
    while (const std::optional<Batch> batch = cursor->next()) {
      std::visit([&](const auto& pairs) { count(pairs, counts); }, *batch);
    }
  });
  return all;
}

Buckets::Buckets(Cost width, MemoryClaim claim)
    : claim_(std::move(claim)),
      width_(width),
      divisor_(decimal_divisor({&width, 1}, Workers(1)).value_or(1)),
      units_(divisor_ > 1 ? std::rint(width * divisor_) : width) {}

void Buckets::add(Cost cost, uint64_t pairs) {
  constexpr size_t kMostFirstBuckets = 1 << 20;
  const double quotient = cost / width_;
  // Past this, neighboring buckets could have the same lower end.
  if (!(quotient >= 0 && quotient < 0x1p50)) throw TooManyBuckets();
  auto bucket = static_cast<int64_t>(quotient);
  bucket += lower_end(bucket + 1) <= cost ? 1 : 0;
  bucket -= lower_end(bucket) > cost ? 1 : 0;
  if (const auto index = static_cast<size_t>(bucket); index < kMostFirstBuckets) {
    if (index >= first_buckets_.size()) {
      claim_.add((index + 1 - first_buckets_.size()) * 2 * sizeof(uint64_t));
      first_buckets_.resize(index + 1);
    }
    first_buckets_[index] += pairs;
  } else if (pairs > 0) {
    constexpr uint64_t kNodeBytes = 64;
    const auto [entry, is_new] = later_buckets_.try_emplace(bucket, 0);
    entry->second += pairs;
    if (is_new) claim_.add(kNodeBytes);
    if (later_buckets_.size() > kMostBuckets - kMostFirstBuckets) throw TooManyBuckets();
  }
}

void Buckets::for_each(const std::function<void(Cost, uint64_t)>& visit) const {
  int64_t index = 0;
  for (const uint64_t pairs : first_buckets_) {
    if (pairs > 0) visit(lower_end(index), pairs);
    ++index;
  }
  for (const auto& [bucket, pairs] : later_buckets_) visit(lower_end(bucket), pairs);
}

void count_into(StoredResult& result, Buckets& buckets) {
  if (!result.metric().has_costs) {
    Distance hops = 0;
    for (const uint64_t pairs : histogram(result)) buckets.add(hops++, pairs);
    return;
  }
  result.for_each_part([&](const StoredPart& part) {
    if (samples_lines(result, part)) return count_sampled(result, part, buckets);
    for_each_row(result, part, [&](Vertex, std::span<const Pair> row) {
      for (const Pair& pair : row) buckets.add(cost_in(result.metric(), pair.value));
    });
  });
}

}  // namespace apsp2
