// Pruned searches from each vertex in order of rank, after Akiba, Iwata and Yoshida: a search turns
// back wherever the labels so far already give its length. A batch of hubs is searched side by side
// against the labels of the earlier batches, and what they cover for each other is dropped after.
#include <cmath>

#include "core/methods/labels/core_arcs.h"
#include "core/methods/labels/labeling.h"
#include "core/search/cost_search.h"

namespace apsp2 {
namespace {

// `Sum` holds the lengths up to the limit. Reading labels is most of the work, so it is narrow.
template <class L, class Sum>
class CoreLabeler {
 public:
  CoreLabeler(const HubRanking<L>& hierarchy, LabelStore<L>& store, Workers& workers)
      : hierarchy_(hierarchy),
        limit_(static_cast<Sum>(hierarchy.limit)),
        store_(store),
        workers_(workers),
        sides_(store.directions().size()),
        ranks_(ranks_in(hierarchy.core_by_rank)),
        arcs_(hierarchy.core, ranks_, hierarchy.limit, sides_, workers),
        labels_(ranks_.size() * sides_),
        scratch_(workers) {}

  void run(std::span<const Vertex> sampled_hubs, const Advance& advance) {
    // The top hubs cover much for each other, so their batches are small.
    constexpr Vertex kRanksPerHub = 8;
    constexpr Vertex kLargestBatch = 1024;
    const Vertex size = ranks_.size();
    // An entry takes the longer, the more there are before it.
    const auto share_before = [&](Vertex rank) {
      const auto entries = [&](Vertex end) {
        return std::ranges::lower_bound(sampled_hubs, end) - sampled_hubs.begin() +
               1.0 * end / size;
      };
      return std::pow(entries(rank) / entries(size), 1.5);
    };
    for (Vertex first = 0, end = 0; first < size; first = end) {
      end = std::min(size, first + std::min(kLargestBatch, 2 + first / kRanksPerHub));
      searches_.assign((end - first) * sides_, {});
      workers_.for_each(searches_.size(), [&](size_t index, unsigned thread) {
        search(first + index / sides_, kDirections[index % sides_], first, thread);
      });
      workers_.for_each(workers_.threads(), [&](size_t share, unsigned thread) {
        add_entries(first, share, scratch(thread).lengths);
      });
      for (const Vertex hub : std::span(hierarchy_.core_by_rank).subspan(first, end - first)) {
        workers_.poll();
        for (const CostArc<L>& arc : hierarchy_.core[hub]) arcs_.drop_above(end, arc.head);
      }
      advance(share_before(end) - share_before(first));
    }
    workers_.for_each_item(size, [&](Vertex v, unsigned thread) {
      for (const Direction direction : store_.directions()) {
        const Entries entries = std::move(label(v, direction));
        std::vector<HubLength<L>>& wide = scratch(thread).wide;
        wide.clear();
        for (const HubLength<Sum>& entry : entries) wide.push_back({entry.hub, entry.length});
        store_.put(hierarchy_.core_vertices[v], direction, wide, thread);
        store_.count(-static_cast<int64_t>(entries.capacity() * sizeof(HubLength<Sum>)));
      }
    });
  }

 private:
  using Entries = std::vector<HubLength<Sum>>;
  using Search = Dijkstra<typename CoreArcs<Sum>::Source, Sum>;

  struct Found {
    Entries vertices;  // Here `hub` is the vertex that was reached.
    // The higher hubs of the batch that this search came to.
    Entries mates;
  };
  struct Scratch {
    Scratch(const CoreArcs<Sum>& core, const Workers& workers)
        : search(core, workers), lengths(search.arcs.size(), kFar<Sum>) {}
    Search search;
    Array<Sum> lengths;  // By rank. All kFar between uses.
    std::vector<HubLength<L>> wide;
  };

  static Array<Vertex> ranks_in(std::span<const Vertex> order) {
    Array<Vertex> ranks(order.size());
    for (Vertex rank = 0; rank < order.size(); ++rank) ranks[order[rank]] = rank;
    return ranks;
  }

  Scratch& scratch(unsigned thread) { return scratch_.get(thread, arcs_, workers_); }
  Entries& label(Vertex v, Direction direction) {
    return labels_[v * sides_ + store_.side(direction)];
  }

  template <class Body>
  static void with_lengths(const Entries& entries, Array<Sum>& lengths, Body body) {
    for (const HubLength<Sum>& entry : entries) lengths[entry.hub] = entry.length;
    body();
    for (const HubLength<Sum>& entry : entries) lengths[entry.hub] = kFar<Sum>;
  }

  // Among the entries from `first_rank` on. The lowest hubs are the likeliest, and come last.
  static bool covers(const Entries& entries, Vertex first_rank, const Sum* lengths, Sum length) {
    for (auto entry = entries.rbegin(); entry != entries.rend() && entry->hub >= first_rank;
         ++entry) {
      if (lengths[entry->hub] + entry->length <= length) return true;
    }
    return false;
  }

  // Most tests find no cover, and so read the whole label.
  static void prefetch(const Entries& entries) {
    constexpr size_t kMostLines = 24;
    constexpr size_t kPerLine = kCacheLineBytes / sizeof(HubLength<Sum>);
    for (size_t back = 1; back <= std::min(entries.size(), kMostLines * kPerLine); back += kPerLine)
      apsp2::prefetch(&entries[entries.size() - back]);
  }

  void search(Vertex rank, Direction direction, Vertex first_rank, unsigned thread) {
    const Vertex hub = hierarchy_.core_by_rank[rank];
    Found& found = searches_[(rank - first_rank) * sides_ + direction];
    Scratch& own = scratch(thread);
    const auto settle = [&](Vertex v, Sum length) {
      prefetch(label(own.search.coming(v), opposite(direction)));
      if (ranks_[v] < rank) {
        if (ranks_[v] >= first_rank) found.mates.push_back({ranks_[v], length});
        return Search::Then::kTurnBack;
      }
      if (v != hub && covers(label(v, opposite(direction)), 0, own.lengths.data(), length)) {
        return Search::Then::kTurnBack;
      }
      found.vertices.push_back({v, length});
      return Search::Then::kGoOn;
    };
    const auto come_to = [&](Vertex, Vertex v, auto) {
      apsp2::prefetch(&label(v, opposite(direction)));
    };
    with_lengths(label(hub, direction), own.lengths, [&] {
      own.search.run({&hub, 1}, direction, limit_, settle, come_to);
    });
  }

  // Each share of the vertices has its own task, so no write is shared.
  void add_entries(Vertex first_rank, size_t share, Array<Sum>& lengths) {
    const uint64_t first = ranks_.size() * share / workers_.threads();
    const uint64_t count = ranks_.size() * (share + 1) / workers_.threads() - first;
    for (size_t index = 0; index < searches_.size(); ++index) {
      workers_.poll();
      const Vertex rank = first_rank + index / sides_;
      const Found& found = searches_[index];
      size_t grown = 0;
      with_lengths(found.mates, lengths, [&] {
        for (const HubLength<Sum>& at : found.vertices) {
          if (at.hub - first >= count) continue;
          Entries& entries = label(at.hub, opposite(kDirections[index % sides_]));
          if (ranks_[at.hub] != rank && covers(entries, first_rank, lengths.data(), at.length)) {
            continue;
          }
          if (entries.size() == entries.capacity()) {
            entries.reserve(entries.size() + entries.size() / 2 + 8);
            grown += entries.capacity() - entries.size();
          }
          entries.push_back({rank, at.length});
        }
      });
      store_.count(static_cast<int64_t>(grown * sizeof(HubLength<Sum>)));
    }
  }

  const HubRanking<L>& hierarchy_;
  Sum limit_;
  LabelStore<L>& store_;
  Workers& workers_;
  size_t sides_;
  Array<Vertex> ranks_;
  CoreArcs<Sum> arcs_;
  std::vector<Entries> labels_;
  std::vector<Found> searches_;
  PerThread<Scratch> scratch_;
};

}  // namespace

template <class L>
void label_core(const HubRanking<L>& hierarchy, std::span<const Vertex> sampled_hubs,
                LabelStore<L>& labels, const Advance& advance, Workers& workers) {
  with_narrowest(hierarchy.limit, [&]<class Sum>(Sum) {
    CoreLabeler<L, Sum>(hierarchy, labels, workers).run(sampled_hubs, advance);
  });
}

#define APSP2_INSTANTIATE(L)                                                              \
  template void label_core(const HubRanking<L>&, std::span<const Vertex>, LabelStore<L>&, \
                           const Advance&, Workers&);
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
