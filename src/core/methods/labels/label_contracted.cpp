#include "core/methods/labels/label_merger.h"
#include "core/methods/labels/labeling.h"

namespace apsp2 {
namespace {

template <class L, class Sum>
void label_rounds(const HubRanking<L>& hierarchy, std::span<const uint8_t> is_skipped,
                  LabelStore<L>& labels, const Advance& advance, Workers& workers) {
  constexpr size_t kGrain = 32;
  const Lists<Vertex>& rounds = hierarchy.rounds;
  PerThread<LabelMerger<L, Sum>> mergers(workers);
  for (size_t round = rounds.size(); round-- > 0;) {
    const size_t size = rounds[round].size();
    workers.for_each(divide_up(size, kGrain), [&](size_t slice, unsigned thread) {
      LabelMerger<L, Sum>& merger = mergers.get(thread, hierarchy, labels);
      for (size_t at = slice * kGrain; at < std::min(size, (slice + 1) * kGrain); ++at) {
        const Vertex v = rounds[round][at];
        if (!is_skipped.empty() && is_skipped[v] != 0) continue;
        for (const Direction direction : labels.directions()) {
          labels.put(v, direction, merger.merge(v, direction), thread);
        }
      }
    });
    advance(static_cast<double>(size) / static_cast<double>(rounds.items.size()));
  }
}

}  // namespace

template <class L>
void label_contracted(const HubRanking<L>& hierarchy, std::span<const uint8_t> is_skipped,
                      LabelStore<L>& labels, const Advance& advance, Workers& workers) {
  with_narrowest(hierarchy.limit, [&]<class Sum>(Sum) {
    label_rounds<L, Sum>(hierarchy, is_skipped, labels, advance, workers);
  });
}

#define APSP2_INSTANTIATE(L)                                                                     \
  template void label_contracted(const HubRanking<L>&, std::span<const uint8_t>, LabelStore<L>&, \
                                 const Advance&, Workers&);
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
