// The count of pivots is a dial: more of them give a larger table and shorter lists. A search from
// a sample of the other vertices counts the lists for one setting, and the dial is turned until
// the two are in balance. Nothing is timed, and doubles only go through operations that every
// processor rounds alike, so the choice is the same everywhere.
#include <cmath>

#include "core/methods/exact/exact.h"
#include "core/methods/pipeline/completion.h"
#include "core/methods/pipeline/gate_counts.h"
#include "core/methods/pipeline/pivot_ranking.h"

namespace apsp2 {
namespace {

// Totals over a whole part.
struct GateForecast {
  uint64_t pivots = 0;
  uint64_t gates = 0;
  uint64_t local_pairs = 0;
  uint64_t walked_arcs = 0;
  uint64_t table_bytes = 0;
  uint64_t list_bytes = 0;
  uint64_t list_cost = 0;
  bool is_viable = false;

  uint64_t cost() const { return is_viable ? table_bytes + list_cost : UINT64_MAX; }
};

// With more gates, summaries would take several times as long as they do on tiles.
constexpr Allowance kAllowanceToPay{40, 2000};
constexpr Allowance kMostAllowance{128, 20'000};

// Pivots are central, so their distances are mostly well below the part's bound.
uint64_t likely_cell_bits(const StoredPart& part) {
  return part.limit <= 24 ? 4 : 8 * cell_bytes(part.limit);
}

// With direction a vertex has two lists of gates, and the arcs are searched both ways.
uint64_t sides_of(const Graph& graph) {
  return graph.is_directed() ? 2 : 1;
}

uint64_t first_guess(Vertex vertices, uint64_t cell_bits) {
  const uint64_t table_bytes_per_vertex = std::clamp<uint64_t>(vertices / 400, 48, 200);
  return std::sqrt(table_bytes_per_vertex * vertices * 8 / cell_bits);
}

// In units of one walked arc.
uint64_t search_work(const Graph& graph, uint64_t sources) {
  return graph.arc_count() * (sources / 256);
}
constexpr double kWorkPerWalkedArc = 10;

// Pivots that lie close together share a search, which halves its revisits.
double revisits_for_pivot(const Part& part) {
  return work_of_revisits(part) / 2;
}
double work_for_pivot(const Graph& graph, const Part& part) {
  return kWorkPerWalkedArc * static_cast<double>(search_work(graph, 256)) / 128 +
         revisits_for_pivot(part);
}

GateForecast priced(const Graph& graph, const StoredPart& part, GateForecast forecast) {
  const uint64_t sides = sides_of(graph);
  forecast.table_bytes = forecast.pivots * forecast.pivots * likely_cell_bits(part) / 8;
  forecast.list_bytes = forecast.gates * item_bytes(part, kGateLists) +
                        (1 + sides) * sizeof(uint32_t) * part.size +
                        forecast.local_pairs * item_bytes(part, kLocalLists);
  // Lists also take time to walk, and a lookup reads the square of a vertex's gates.
  forecast.list_cost = forecast.list_bytes * 3 / 2 +
                       forecast.gates * (forecast.gates / part.size) / 16 / sides / sides;
  forecast.is_viable = true;
  return forecast;
}

class Dial {
 public:
  Dial(const Graph& graph, const StoredPart& part, std::span<const Vertex> ranking,
       const Allowance& allowance, Workers& workers)
      : graph_(graph),
        part_(part),
        ranking_(ranking),
        allowance_(allowance),
        workers_(workers),
        forward_(graph, part.limit, workers) {
    if (graph.is_directed()) backward_.emplace(graph.reversed(), part.limit, workers);
  }

  GateForecast best(uint64_t most_pivots) {
    // The cost is near its least, and flat, while the table costs this much of what the lists do.
    constexpr double kLeastShare = 0.5, kBestShare = 0.8, kMostShare = 1.25;
    constexpr int kMostViableTrials = 3;
    const uint64_t most =
        std::min({uint64_t{part_.size} * 3 / 8, uint64_t{kMaxPivots}, most_pivots});
    GateForecast best;
    uint64_t too_few = 0;
    uint64_t pivots = std::min(most, first_guess(part_.size, likely_cell_bits(part_)));
    for (int viable = 0; viable < kMostViableTrials && pivots > too_few;) {
      const GateForecast tried = trial(pivots);
      if (tried.cost() < best.cost()) best = tried;
      double factor = best.is_viable ? 1.25 : 2;
      if (tried.is_viable) {
        ++viable;
        const double share = static_cast<double>(tried.table_bytes + 1) / tried.list_cost;
        if (share >= kLeastShare && share <= kMostShare) break;
        // The table grows with the square of the pivots, and the lists shrink about as fast.
        factor = std::sqrt(std::sqrt(kBestShare / share));
      }
      if (factor > 1) too_few = pivots;
      pivots = std::min(most, static_cast<uint64_t>(pivots * factor));
    }
    return best;
  }

 private:
  // Runs count as the single pairs that take as many bytes.
  uint64_t stored_as(const GateCounts& counts) const {
    const uint64_t bytes = item_bytes(part_, kLocalLists);
    return std::min(counts.local_pairs, counts.runs * (bytes + 1) / bytes);
  }

  // The sample is even over the ranking, since a vertex's lists grow with its degree.
  GateForecast trial(uint64_t pivots) {
    const uint64_t others = part_.size - pivots;
    std::vector<Vertex> sample(std::min<uint64_t>(others, GateCounter::kSampled));
    for (size_t i = 0; i < sample.size(); ++i) {
      sample[i] = ranking_[pivots + (2 * i + 1) * others / (2 * sample.size())];
    }
    const auto scaled = [&](uint64_t count) { return count * others / sample.size(); };
    const Array<Pivot> pivot_at = index_pivots(part_.size, ranking_.first(pivots));
    const double vertices_per_source =
        static_cast<double>(part_.size) / static_cast<double>(others);
    const Allowance allowance{allowance_.gates * vertices_per_source,
                              allowance_.walked_arcs * vertices_per_source};
    std::optional<GateCounts> found[2];
    workers_.for_each_with_pool(sides_of(graph_), [&](size_t side, Workers& pool) {
      found[side] =
          (side == kForward ? forward_ : *backward_).count(sample, pivot_at, allowance, pool);
    });
    GateForecast forecast{pivots};
    for (const std::optional<GateCounts>& side : std::span(found, sides_of(graph_))) {
      if (!side) return {};
      forecast.gates += pivots + scaled(side->gates);
      // Either direction samples the same pairs. Without direction, each is kept at one end.
      forecast.local_pairs += scaled(stored_as(*side)) / 2;
      forecast.walked_arcs += scaled(side->walked_arcs) / sides_of(graph_);
    }
    return priced(graph_, part_, forecast);
  }

  const Graph& graph_;
  const StoredPart& part_;
  std::span<const Vertex> ranking_;
  Allowance allowance_;
  Workers& workers_;
  GateCounter forward_;
  std::optional<GateCounter> backward_;
};

// Where no share of them does better, every vertex is a pivot and the table holds all pairs.
GateForecast choose_pivots(const Graph& graph, const Part& part, const StoredPart& stored,
                           const Request& request, PivotChoice& choice, Workers& workers) {
  GateForecast forecast;
  if (part.size <= kMaxPivots) {
    forecast = priced(graph, stored, {.pivots = part.size, .gates = sides_of(graph) * part.size});
  }
  if (part.size > kBlock) {
    const bool must_pay = request.completes == Completes::kWhereItPays;
    const std::vector<Vertex> ranking = rank_pivots(graph, part, request.seed, workers);
    const GateForecast best =
        Dial(graph, stored, ranking, must_pay ? kAllowanceToPay : kMostAllowance, workers)
            .best(whole_count(request.most_work / work_for_pivot(graph, part)));
    if (best.cost() < forecast.cost()) {
      forecast = best;
      choice.pivots.assign(ranking.begin(), ranking.begin() + best.pivots);
    }
  }
  choice.gates = forecast.gates;
  choice.local_pairs = forecast.local_pairs;
  return forecast;
}

// The gate form beside a search from every vertex into tiles. Work is in units of one walked arc.
struct Comparison {
  uint64_t gate_bytes = 0;
  uint64_t tile_bytes = 0;
  uint64_t gate_work = 0;
  uint64_t tile_work = 0;
  bool is_viable = true;

  void add(const Graph& graph, const GateForecast& forecast) {
    const uint64_t sides = sides_of(graph);
    const uint64_t pairs = uint64_t{graph.size()} * graph.size() / 2 * sides;
    const auto searching = [&](uint64_t sources) { return search_work(graph, sources); };
    gate_bytes += forecast.table_bytes + forecast.list_bytes;
    tile_bytes += pairs / 5;
    // Each gate is found, sorted and folded, and each byte of either form is written.
    gate_work += searching((1 + sides) * forecast.pivots) + forecast.walked_arcs +
                 forecast.table_bytes + forecast.list_bytes +
                 forecast.gates * (10 + forecast.pivots / 512 / sides);
    tile_work += searching(graph.size()) + pairs / 10 + pairs / 5;
    is_viable &= forecast.is_viable;
  }

  bool pays() const { return is_viable && 2 * gate_bytes <= tile_bytes && gate_work <= tile_work; }
  bool is_affordable() const {
    constexpr uint64_t kTrifleBytes = 1 << 20;
    return is_viable && gate_bytes <= tile_bytes + kTrifleBytes;
  }
};

std::string explain(const Part& largest, const GateForecast& forecast,
                    const Comparison& comparison) {
  if (!comparison.is_viable || (forecast.pivots == largest.size && !comparison.is_affordable())) {
    return "a sample shows long lists of gates or local pairs for every share of pivots";
  }
  const auto percent = [](uint64_t part, uint64_t whole) { return divide_up(100 * part, whole); };
  return sentence("a sample puts the gate form at ",
                  percent(comparison.gate_bytes, comparison.tile_bytes), "% of the size and ",
                  percent(comparison.gate_work, comparison.tile_work),
                  "% of the work of storing every pair");
}

}  // namespace

double least_completion_work(const Arrangement& arrangement) {
  if (arrangement.parts.empty() || arrangement.parts.front().sources == 0) return 0;
  const Part& part = arrangement.parts.front();
  return static_cast<double>(first_guess(part.size, 8 * cell_bytes(part.diameter_bound))) *
         work_for_pivot(arrangement.graph_of(part), part);
}

bool plan_completion(const Arrangement& arrangement, const Request& request, Plan& plan,
                     Workers& workers) {
  const std::vector<Part>& parts = arrangement.parts;
  const auto is_staged = [](const Part& part) { return part.size > kBlock && part.sources > 0; };
  const auto largest = std::ranges::find_if(parts, is_staged);
  if (largest == parts.end() || request.completes == Completes::kNever) return false;

  std::vector<PivotChoice> choices(parts.size());
  std::vector<GateForecast> forecasts(parts.size());
  const auto choose = [&](size_t index, Workers& with) {
    forecasts[index] = choose_pivots(arrangement.graph_of(parts[index]), parts[index],
                                     plan.parts[index], request, choices[index], with);
  };
  for_each_part_to_compute(*plan.method, parts, workers, choose);
  // Batches take about as much either way, so they must not keep the other parts from completing.
  const bool must_pay = request.completes == Completes::kWhereItPays;
  Comparison comparison;
  for (size_t index = 0; index < parts.size(); ++index) {
    if (is_staged(parts[index]) || (must_pay && parts[index].sources > 0)) {
      comparison.add(arrangement.graph_of(parts[index]), forecasts[index]);
    }
  }
  plan.reason = explain(*largest, forecasts[largest - parts.begin()], comparison);
  if (!(must_pay ? comparison.pays() : comparison.is_affordable())) return false;

  plan.layout = arrangement.metric().is_directed ? kDirectedGateLayout : kGateLayout;
  plan.effort = {kWorkPerWalkedArc * static_cast<double>(comparison.gate_work),
                 static_cast<double>(comparison.gate_bytes)};
  plan.prepared = std::move(choices);
  for (size_t index = 0; index < parts.size(); ++index) {
    plan.parts[index].layout_word = forecasts[index].pivots;
    plan.effort.work +=
        static_cast<double>(forecasts[index].pivots) * revisits_for_pivot(parts[index]);
  }
  return true;
}

}  // namespace apsp2
