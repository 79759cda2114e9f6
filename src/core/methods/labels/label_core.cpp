// Pruned searches from each vertex in order of rank, after Akiba, Iwata and Yoshida: a search turns
// back wherever the labels so far already give its length. A batch of hubs is searched side by side
// against the labels of the earlier batches, and what they cover for each other is dropped after.
#include <cmath>

#include "core/methods/labels/labeling.h"
#include "core/search/cost_search.h"

namespace apsp2 {
namespace {

template <class L>
class CoreLabeler {
 public:
  CoreLabeler(const HubRanking<L>& hierarchy, L limit, LabelStore<L>& store, Workers& workers)
      : hierarchy_(hierarchy),
        limit_(limit),
        store_(store),
        workers_(workers),
        sides_(store.directions().size()),
        ranks_(hierarchy.core.size()),
        labels_(ranks_.size() * sides_),
        scratch_(workers) {
    for (Vertex rank = 0; rank < ranks_.size(); ++rank) ranks_[hierarchy.core_by_rank[rank]] = rank;
  }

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
      advance(share_before(end) - share_before(first));
    }
    workers_.for_each_item(size, [&](Vertex v, unsigned thread) {
      for (const Direction direction : store_.directions()) {
        const Entries entries = std::move(label(v, direction));
        store_.put(hierarchy_.core_vertices[v], direction, entries, thread);
        store_.count(-static_cast<int64_t>(entries.capacity() * sizeof(HubLength<L>)));
      }
    });
  }

 private:
  using Entries = std::vector<HubLength<L>>;
  using Search = CostSearch<L>;

  struct Found {
    Entries vertices;  // Here `hub` is the vertex that was reached.
    // The higher hubs of the batch that this search came to.
    Entries mates;
  };
  struct Scratch {
    Scratch(const CostGraph<L>& core, const Workers& workers)
        : search(core, workers), lengths(core.size(), kFar<L>) {}
    Search search;
    Array<L> lengths;  // By rank. All kFar between uses.
  };

  Scratch& scratch(unsigned thread) { return scratch_.get(thread, hierarchy_.core, workers_); }
  Entries& label(Vertex v, Direction direction) {
    return labels_[v * sides_ + store_.side(direction)];
  }

  template <class Body>
  static void with_lengths(const Entries& entries, Array<L>& lengths, Body body) {
    for (const HubLength<L>& entry : entries) lengths[entry.hub] = entry.length;
    body();
    for (const HubLength<L>& entry : entries) lengths[entry.hub] = kFar<L>;
  }

  // Among the entries from `first_rank` on. The lowest hubs are the likeliest, and come last.
  static bool covers(const Entries& entries, Vertex first_rank, const L* lengths, L length) {
    for (auto entry = entries.rbegin(); entry != entries.rend() && entry->hub >= first_rank;
         ++entry) {
      if (lengths[entry->hub] + entry->length <= length) return true;
    }
    return false;
  }

  void search(Vertex rank, Direction direction, Vertex first_rank, unsigned thread) {
    const Vertex hub = hierarchy_.core_by_rank[rank];
    Found& found = searches_[(rank - first_rank) * sides_ + direction];
    Scratch& own = scratch(thread);
    const auto settle = [&](Vertex v, L length) {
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
    with_lengths(label(hub, direction), own.lengths, [&] {
      own.search.run({&hub, 1}, direction, limit_, settle, [](Vertex, Vertex, auto) {});
    });
  }

  // Each share of the vertices has its own task, so no write is shared.
  void add_entries(Vertex first_rank, size_t share, Array<L>& lengths) {
    const uint64_t first = ranks_.size() * share / workers_.threads();
    const uint64_t count = ranks_.size() * (share + 1) / workers_.threads() - first;
    for (size_t index = 0; index < searches_.size(); ++index) {
      workers_.poll();
      const Vertex rank = first_rank + index / sides_;
      const Found& found = searches_[index];
      size_t grown = 0;
      with_lengths(found.mates, lengths, [&] {
        for (const HubLength<L>& at : found.vertices) {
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
      store_.count(static_cast<int64_t>(grown * sizeof(HubLength<L>)));
    }
  }

  const HubRanking<L>& hierarchy_;
  L limit_;
  LabelStore<L>& store_;
  Workers& workers_;
  size_t sides_;
  Array<Vertex> ranks_;
  std::vector<Entries> labels_;
  std::vector<Found> searches_;
  PerThread<Scratch> scratch_;
};

}  // namespace

template <class L>
void label_core(const HubRanking<L>& hierarchy, L limit, std::span<const Vertex> sampled_hubs,
                LabelStore<L>& labels, const Advance& advance, Workers& workers) {
  CoreLabeler<L>(hierarchy, limit, labels, workers).run(sampled_hubs, advance);
}

#define APSP2_INSTANTIATE(L)                                                                 \
  template void label_core(const HubRanking<L>&, L, std::span<const Vertex>, LabelStore<L>&, \
                           const Advance&, Workers&);
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
