#include "core/analysis/query/pair_sample.h"

#include "core/analysis/query/pair_totals.h"

namespace apsp2 {
namespace {

constexpr int kSampledSources = 32;
constexpr int kSampledTargets = 12;

}  // namespace

PairSample::PairSample(StoredResult& result) {
  // Small components share parts. The first few of those stand for the rest.
  constexpr int kSplitParts = 16;
  int split_parts = 0;
  double connected_share = 1;
  result.for_each_part([&](const StoredPart& part) {
    size_t components = 1;
    if (part.size <= kBlock && split_parts++ < kSplitParts) {
      connected_share = 0;
      const auto all = components_of(result, part);
      for (const auto& members : all) connected_share += members.size() * members.size();
      connected_share /= part.size * part.size;
      components = all.size();
    }
    is_connected = part.first == 0 && components == 1;
    sources += part.sources;
    connected_pairs += connected_share * part.sources * part.size;
  });
  rows = connected_pairs;
}

void PairSample::draw(StoredResult& result, bool has_all_pairs) {
  const bool is_searched = result.reading() == Reading::kSearched;
  const bool reads_rows =
      !has_all_pairs && !is_searched &&
      (result.reading() == Reading::kShortRows || result.metric().max_cost != kNoCost);
  const auto weight_of = [&](const StoredPart& part) {
    return static_cast<double>(part.sources) * (reads_rows ? 1 : part.size);
  };
  double all_weight = 0;
  result.for_each_part([&](const StoredPart& part) { all_weight += weight_of(part); });

  // The sources lie at even steps through the parts' weights.
  const double step = all_weight / kSampledSources;
  double ahead = step / 2;
  double found = 0;
  Random random(0);
  std::vector<Pair> pairs;
  std::vector<Vertex> targets(is_searched ? 1 : kSampledTargets);
  result.for_each_part([&](const StoredPart& part) {
    for (; ahead < weight_of(part); ahead += step) {
      const Vertex source =
          part.first + static_cast<Vertex>(ahead / weight_of(part) * part.sources);
      for (Vertex& target : targets) target = part.first + random.below(part.size);
      pairs.clear();
      if (reads_rows) {
        result.distances().read(kSource, source, {}, pairs);
      } else {
        result.distances().look_up(kSource, source, targets, {}, pairs);
      }
      std::erase_if(pairs,
                    [](const Pair& pair) { return pair.ends[kSource] == pair.ends[kTarget]; });
      found += step * pairs.size() / (reads_rows ? 1 : targets.size());
      for (const Pair& pair : random.sample(pairs, kSampledTargets)) values.push_back(pair.value);
    }
    ahead -= weight_of(part);
  });
  std::ranges::sort(values);
  if (!has_all_pairs) rows = std::min(connected_pairs, sources + found);
}

}  // namespace apsp2
