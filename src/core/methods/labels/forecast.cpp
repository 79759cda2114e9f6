// A vertex's label holds just the vertices that outrank all others on the shortest paths to them.
// So one search, which carries the highest rank so far, gives the size of one label exactly.
#include "core/methods/labels/forecast.h"

#include "core/layouts/labels/label.h"

namespace apsp2 {
namespace {

constexpr size_t kWave = 12;
constexpr size_t kMostSamples = 1024;

struct Tally {
  uint64_t visits = 0;
  uint64_t hubs = 0;
  uint32_t width = 0;
  std::vector<Vertex> ranks{};
};

// Steps of the golden ratio keep the sample even wherever it stops.
Vertex sampled_vertex(size_t index, Vertex count) {
  const uint64_t fraction = (index + 1) * 0x9e3779b97f4a7c15 >> 32;
  return fraction * count >> 32;
}

// Where searches are short they differ most, and more of them are taken. A large graph gets few,
// and fewer still while each of them comes to `most_visits`.
template <class L, class Search>
std::vector<Tally> take_samples(const CostGraph<L>& graph, uint64_t most_visits, Workers& workers,
                                Search search) {
  constexpr uint64_t kMostArcsOfWave = 12'000'000;
  constexpr uint64_t kEnoughLikeVisits = 500'000;
  const size_t wave =
      2 * std::clamp<uint64_t>(kMostArcsOfWave / 2 / (graph.items.size() + 4 * graph.size()), 2,
                               kWave / 2);
  std::vector<Tally> tallies;
  uint64_t visits = 0;
  const auto take = [&](size_t count) {
    const size_t first = tallies.size();
    tallies.resize(first + count);
    workers.for_each(count, [&](size_t offset, unsigned thread) {
      tallies[first + offset] = search(first + offset, thread);
    });
    for (const Tally& tally : std::span(tallies).subspan(first)) visits += tally.visits;
  };
  const size_t first = 2 * most_visits >= kEnoughLikeVisits ? 2 : wave;
  take(first);
  if (visits == first * most_visits && (first < wave || most_visits < graph.size())) return tallies;
  take(wave - first);
  const uint64_t budget = std::min<uint64_t>(graph.size() * wave / 2, 1'000'000);
  while (visits < budget && tallies.size() < kMostSamples) take(wave);
  return tallies;
}

// Over every `step`th tally.
Forecast mean_of(std::span<const Tally> tallies, uint64_t Tally::*entries, size_t step) {
  Forecast mean;
  const auto count = static_cast<double>(divide_up(tallies.size(), step));
  for (size_t index = 0; index < tallies.size(); index += step) {
    const auto share = static_cast<double>(tallies[index].*entries) / count;
    mean.entries += share;
    mean.length_bytes += share * tallies[index].width;
  }
  return mean;
}

}  // namespace

template <class L>
Forecast forecast_rows(const CostGraph<L>& graph, Vertex sources, L limit, uint64_t most_entries,
                       Workers& workers) {
  using Then = typename CostSearch<L>::Then;
  PerThread<CostSearch<L>> searches(workers);
  const uint64_t most = std::min<uint64_t>(most_entries + 1, graph.size());
  const auto tallies = take_samples(graph, most, workers, [&](size_t index, unsigned thread) {
    const Vertex root = sampled_vertex(index, sources);
    uint64_t visits = 0;
    L farthest = 0;
    const auto settle = [&](Vertex, L length) {
      farthest = length;
      return ++visits > most_entries ? Then::kStop : Then::kGoOn;
    };
    searches.get(thread, graph, workers)
        .run({&root, 1}, kForward, limit, settle, [](Vertex, Vertex, auto) {});
    return Tally{visits, 0, length_width(farthest)};
  });
  Forecast mean = mean_of(tallies, &Tally::visits, 1);
  mean.is_cut_short = std::ranges::max(tallies, {}, &Tally::visits).visits > most_entries;
  return mean;
}

template <class L>
LabelForecast forecast_labels(const CostGraph<L>& graph, std::span<const Vertex> rank_of,
                              Vertex sources, L limit, Workers& workers) {
  using Search = CostSearch<L>;
  PerThread<Search> searches(workers);
  PerThread<Array<Vertex>> ranks(workers);
  const auto tallies =
      take_samples(graph, graph.size(), workers, [&](size_t index, unsigned thread) {
        const Direction direction = kDirections[index % 2];
        const Vertex root = sampled_vertex(index, direction == kForward ? sources : graph.size());
        Array<Vertex>& highest = ranks.get(thread, graph.size());
        highest[root] = rank_of[root];
        Tally tally;
        L farthest = 0;
        const auto settle = [&](Vertex v, L length) {
          ++tally.visits;
          if (highest[v] == rank_of[v]) tally.ranks.push_back(rank_of[v]);
          farthest = length;
          return Search::Then::kGoOn;
        };
        const auto found = [&](Vertex from, Vertex to, typename Search::Way way) {
          highest[to] =
              std::min(highest[from], way == Search::Way::kTied ? highest[to] : rank_of[to]);
        };
        searches.get(thread, graph, workers).run({&root, 1}, direction, limit, settle, found);
        tally.hubs = tally.ranks.size();
        tally.width = length_width(farthest);
        return tally;
      });
  std::vector<Vertex> hubs;
  for (const Tally& tally : tallies)
    hubs.insert(hubs.end(), tally.ranks.begin(), tally.ranks.end());
  std::ranges::sort(hubs);
  return {mean_of(tallies, &Tally::hubs, 1), mean_of(tallies, &Tally::visits, 2), std::move(hubs)};
}

template <class L>
L limit_for_rows_of(const CostGraph<L>& graph, Vertex sources, L limit, uint64_t entries,
                    Workers& workers) {
  using Then = typename CostSearch<L>::Then;
  // One search may take up the entries of many, so none is cut short before the sample's total.
  constexpr size_t kSamples = 4 * kWave;
  const uint64_t total = kSamples * entries;
  CostSearch<L> search(graph, workers);
  std::vector<L> lengths;
  for (size_t index = 0; index < kSamples; ++index) {
    const Vertex root = sampled_vertex(index, sources);
    uint64_t visits = 0;
    const auto settle = [&](Vertex, L length) {
      lengths.push_back(length);
      return ++visits > total ? Then::kStop : Then::kGoOn;
    };
    search.run({&root, 1}, kForward, limit, settle, [](Vertex, Vertex, auto) {});
    if (lengths.size() <= total) continue;
    std::ranges::nth_element(lengths, lengths.begin() + total);
    if (lengths[total] == 0) return kFar<L>;
    limit = lengths[total] - 1;
    lengths.resize(total);
  }
  return limit;
}

#define APSP2_INSTANTIATE(L)                                                                      \
  template Forecast forecast_rows(const CostGraph<L>&, Vertex, L, uint64_t, Workers&);            \
  template LabelForecast forecast_labels(const CostGraph<L>&, std::span<const Vertex>, Vertex, L, \
                                         Workers&);                                               \
  template L limit_for_rows_of(const CostGraph<L>&, Vertex, L, uint64_t, Workers&);
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
