#include "core/methods/pipeline/gate_counts.h"

#include "core/search/breadth_first.h"
#include "core/search/spread_search.h"

namespace apsp2 {
namespace {

// What GateSearch does, for one source.
class LoneGateSearch {
 public:
  LoneGateSearch(const Graph& graph, const Workers& workers)
      : arcs_(graph, workers), is_unseen_(graph.size(), 1) {}

  GateCounts count(Vertex source, std::span<const Pivot> pivot_at, Distance limit) {
    for (const std::vector<Vertex>* queue : {&direct_, &others_}) {
      for (const Vertex v : *queue) is_unseen_[v] = 1;
    }
    direct_.assign(1, source);
    others_.clear();
    is_unseen_[source] = 0;
    GateCounts counts{.sources = 1};
    const auto all = [](Vertex) { return true; };
    const auto add_other = [&](size_t, Vertex head) {
      if (lower(is_unseen_[head], 0)) others_.push_back(head);
      return false;
    };
    const auto add_direct = [&](size_t, Vertex head) {
      ++counts.walked_arcs;
      if (!lower(is_unseen_[head], 0)) return false;
      const bool is_gate = pivot_at[head] != kNoPivot;
      ++(is_gate ? counts.gates : counts.local_pairs);
      counts.runs += !is_gate && head != direct_.back() + 1 ? 1 : 0;
      (is_gate ? others_ : direct_).push_back(head);
      return false;
    };
    size_t next_direct = 0;
    size_t next_other = 0;
    for (Distance level = 0; level < limit && next_direct < direct_.size(); ++level) {
      spread(arcs_, kForward, others_, std::exchange(next_other, others_.size()), all, add_other);
      spread(arcs_, kForward, direct_, std::exchange(next_direct, direct_.size()), all, add_direct);
      // The last few direct ways lead very far, and add little.
      if ((direct_.size() - next_direct) * (level + 1) < counts.local_pairs / 16) break;
    }
    return counts;
  }

 private:
  MemoryArcs<Graph> arcs_;
  Array<uint8_t> is_unseen_;
  std::vector<Vertex> direct_;
  std::vector<Vertex> others_;
};

}  // namespace

void GateCounts::operator+=(const GateCounts& more) {
  gates += more.gates;
  local_pairs += more.local_pairs;
  runs += more.runs;
  walked_arcs += more.walked_arcs;
  sources += more.sources;
}

bool Allowance::covers(const GateCounts& counts, uint64_t sources) const {
  return static_cast<double>(counts.gates) <= gates * static_cast<double>(sources) &&
         static_cast<double>(counts.walked_arcs) <= walked_arcs * static_cast<double>(sources);
}

GateCounter::GateCounter(const Graph& graph, Distance limit, const Workers& workers)
    : graph_(graph), limit_(limit) {
  if (!has_thin_frontiers(graph, limit, workers)) lanes_.emplace(graph, workers);
}

std::optional<GateCounts> GateCounter::count(std::span<const Vertex> sample,
                                             std::span<const Pivot> pivot_at,
                                             const Allowance& allowance, Workers& workers) {
  return lanes_ ? count_together(sample, pivot_at, allowance)
                : count_apart(sample, pivot_at, allowance, workers);
}

std::optional<GateCounts> GateCounter::count_together(std::span<const Vertex> sample,
                                                      std::span<const Pivot> pivot_at,
                                                      const Allowance& allowance) {
  GateSearch& search = *lanes_;
  search.start(sample, pivot_at);
  GateCounts counts{.sources = sample.size()};
  for (Distance level = 0; level < limit_ && !search.direct().empty(); ++level) {
    for (const Arrival& at : search.direct()) counts.walked_arcs += graph_.degree(at.vertex);
    if (!allowance.covers(counts, sample.size())) return std::nullopt;
    search.step();
    counts.gates = search.direct_at_pivots();
    counts.local_pairs += search.direct().size();
    counts.runs += search.direct_runs();
  }
  return allowance.covers(counts, sample.size()) ? std::optional(counts) : std::nullopt;
}

// In waves, so that a hopeless count of pivots is given up after the first.
std::optional<GateCounts> GateCounter::count_apart(std::span<const Vertex> sample,
                                                   std::span<const Pivot> pivot_at,
                                                   const Allowance& allowance, Workers& workers) {
  constexpr size_t kWaves = 16;
  PerThread<LoneGateSearch> searches(workers);
  GateCounts total;
  for (size_t wave = 0; wave < kWaves; ++wave) {
    std::vector<GateCounts> found((sample.size() + kWaves - 1 - wave) / kWaves);
    workers.for_each(found.size(), [&](size_t index, unsigned thread) {
      found[index] = searches.get(thread, graph_, workers)
                         .count(sample[index * kWaves + wave], pivot_at, limit_);
    });
    for (const GateCounts& counts : found) total += counts;
    // The sources yet to come may be lighter.
    if (!allowance.covers(total, std::min(sample.size(), total.sources + sample.size() / kWaves)))
      return std::nullopt;
  }
  return total;
}

}  // namespace apsp2
