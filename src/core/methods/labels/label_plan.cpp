#include "core/methods/labels/label_plan.h"

#include "core/methods/labels/core_arcs.h"
#include "core/methods/labels/extrapolation.h"
#include "core/methods/labels/label_store.h"

namespace apsp2 {
namespace {

// Hubs take about as many entries for each vertex, and as long to find as this many searches.
constexpr uint64_t kEntriesWorthHubs = 128;
// Whole rows need next to no memory. They are stored where the hubs' labels would pass its limit,
// unless they are so much larger that more memory is the better advice.
constexpr double kMostGrowthToSaveMemory = 8;
// A new entry is tested against a label, and in the core so are its vertex's neighbors. Where they
// are many, most have been seen already.
LabelWork work_of_hubs(const HubCounts& counts, double vertices, double sides, bool is_shared) {
  // Where neighbors share their labels, most contracted vertices lie in cells.
  const double merged = (vertices - counts.core) * (is_shared ? 0.4 : 1);
  const double entries = counts.label.entries;
  const double tested = std::min(counts.core_arcs, 10 * counts.core);
  return {.writing = sides * vertices * (200 + 20 * entries),
          .core = sides * entries * (tested * (140 + entries) + 3 * counts.core_arcs),
          .contracted = sides * merged * (600 + entries * (60 + entries / 5))};
}

// No shortest path is longer than the longest arcs out of all vertices together. That often leaves
// room for narrower sums than the limit does.
template <class L>
L tightened(L limit, const CostGraph<L>& graph, const Workers& workers) {
  L sum = 0;
  for (Vertex v = 0; v < graph.size() && sum < limit; ++v) {
    workers.poll_at(v);
    L longest = 0;
    for (const CostArc<L>& arc : graph[v]) {
      if (arc.length[kForward] <= limit) longest = std::max(longest, arc.length[kForward]);
    }
    sum += longest;
  }
  return std::min(limit, sum);
}

template <class L>
PartLabelPlan<L> plan_part(const Arrangement& arrangement, const Part& part, const Request& request,
                           L limit, Workers& workers) {
  const CostGraph<L> graph = arrangement.costs_of<L>(part, workers);
  const uint32_t hub_bytes = vertex_bytes_of(arrangement);
  const auto as_rows = [&](const Forecast& row) {
    const double pairs = row.entries * part.sources;
    const double degree = static_cast<double>(graph.items.size()) / part.size;
    return PartLabelPlan<L>{
        nullptr, pairs, row.bytes(hub_bytes) * part.sources, {pairs * (80 + 6 * degree)}};
  };
  const auto whole_rows = [&] {
    return as_rows(forecast_rows(graph, part.sources, limit, part.size, workers));
  };
  const uint64_t long_row = kEntriesWorthHubs * part.size / part.sources;
  const Forecast probe = forecast_rows(graph, part.sources, limit, 8 * long_row, workers);
  if (!probe.is_cut_short && probe.entries <= static_cast<double>(long_row) + 0.5) {
    return as_rows(probe);
  }

  const uint64_t ranking =
      label_search_memory(arrangement.graph_of(part), sizeof(L), workers.threads(), true);
  if (ranking > request.memory_limit) {
    PartLabelPlan<L> rows = whole_rows();
    rows.lacks_memory = rows.pairs > kMostGrowthToSaveMemory * kEntriesWorthHubs * part.size;
    return rows;
  }

  const double sides = arrangement.metric().is_directed ? 2 : 1;
  limit = tightened(limit, graph, workers);
  PartLabelPlan<L> plan;
  std::optional<HubCounts> counts;
  if (request.may_extrapolate && part.sources == part.size && request.max_cost == kNoCost &&
      request.max_distance == kNoLimit) {
    counts = extrapolate_hubs(graph, limit, workers);
  }
  if (!counts) {
    OrderingTerms terms{arrangement.graph.size() / part.size};
    if (part.sources == part.size) {
      terms.is_hopeless = [&](double core, double core_arcs, double entries) {
        const HubCounts least{.label = {entries}, .row = {}, .core = core, .core_arcs = core_arcs};
        return work_of_ordering(core, core_arcs) +
                   work_of_hubs(least, part.size, sides, true).total() >
               request.most_work;
      };
    }
    plan.hierarchy = rank_hubs(graph, limit, terms, workers);
    if (!plan.hierarchy) return whole_rows();
    LabelForecast forecast =
        forecast_labels(graph, plan.hierarchy->rank_of, part.sources, limit, workers);
    counts = HubCounts::of(*plan.hierarchy, forecast);
    plan.sampled_hubs = std::move(forecast.hubs);
  }
  const Forecast& label = counts->label;
  const double bytes = label.bytes(hub_bytes) * (part.size + (sides - 1) * part.sources);
  // The core's labels grow unpacked, and by half at a time.
  const double unpacked = 1.5 * label.entries * sizeof(HubLength<L>) + sizeof(std::vector<L>);
  const double packed = label.bytes(hub_bytes) + LabelStore<L>::kBytesBesideLabel;
  const double memory = 1.25 * sides * (packed * part.size + unpacked * counts->core) +
                        sides * counts->core_arcs * sizeof(OneWayArc<L>);

  PartLabelPlan<L> rows = as_rows(counts->row);
  const bool fits = memory < static_cast<double>(request.memory_limit);
  if (rows.stored_bytes <= bytes * (fits ? 1 : kMostGrowthToSaveMemory)) return rows;
  plan.pairs = rows.pairs;
  plan.stored_bytes = bytes;
  plan.is_shared = bytes > static_cast<double>(request.most_unshared_bytes);
  plan.work = work_of_hubs(*counts, part.size, sides, plan.is_shared);
  plan.ranking_bytes = whole_count(counts->ranking_bytes);
  plan.label_memory = memory;
  return plan;
}

template <class L>
LabelPlan<L> plan_parts(const Arrangement& arrangement, const Request& request, Plan& plan,
                        Workers& workers) {
  const std::vector<Part>& parts = arrangement.parts;
  const Metric metric = arrangement.metric();
  const Cost limit = metric.has_costs ? request.max_cost : request.max_distance;
  LabelPlan<L> made{static_cast<L>(metric.longest_within(limit)),
                    std::vector<PartLabelPlan<L>>(parts.size())};
  for_each_part_to_compute(*request.method, parts, workers, [&](size_t index, Workers& with) {
    made.parts[index] = plan_part(arrangement, parts[index], request, made.limit, with);
  });
  double pairs = 0;
  for (size_t index = 0; index < parts.size(); ++index) {
    const PartLabelPlan<L>& part = made.parts[index];
    pairs += part.pairs;
    plan.effort += {part.work.total(), part.stored_bytes};
    made.held_bytes += sizeof(part) + part.ranking_bytes;
    const LabelForm with_hubs = metric.is_directed ? kTwoLabelsEach : kOneLabelEach;
    plan.is_extrapolated |= part.has_hubs() && !part.hierarchy;
    plan.parts[index].layout_word = part.has_hubs() ? with_hubs : kWholeRows;
    if (metric.has_costs) plan.parts[index].limit = 0;
  }
  const bool is_shared = std::ranges::any_of(made.parts, &PartLabelPlan<L>::is_shared);
  plan.layout = !metric.has_costs ? kHopLabelLayout : is_shared ? kSharedLabelLayout : kLabelLayout;
  if (metric.has_costs && (metric.is_directed || request.max_cost != kNoCost)) {
    plan.pairs = whole_count(pairs + 0.5);
  }
  made.stored_bytes = whole_count(plan.effort.bytes);
  return made;
}

}  // namespace

void plan_labels(const Arrangement& arrangement, const Request& request, Plan& plan,
                 Workers& workers) {
  arrangement.metric().with_length([&]<class L>(L) {
    plan.prepared =
        std::make_shared<const PreparedLabels>(plan_parts<L>(arrangement, request, plan, workers));
  });
}

// Planning alone takes about this much, unless the graph is like a road map.
double least_label_work(const Arrangement& arrangement) {
  constexpr double kWorkPerArc = 5000;
  return kWorkPerArc * static_cast<double>(arrangement.graph.arc_count());
}

uint64_t label_search_memory(const Graph& graph, size_t length_bytes, unsigned threads,
                             bool makes_hierarchy) {
  const uint64_t vertices = graph.size();
  const uint64_t arcs = graph.arc_count() * (graph.is_directed() ? 2 : 1);
  const uint64_t lists = vertices * sizeof(uint64_t) + arcs * 3 * length_bytes;
  const uint64_t searches = threads * vertices * (9 * length_bytes + 16);
  // Contraction holds what is left of the graph twice, with room for shortcuts.
  return searches + (makes_hierarchy ? 5 * lists + 80 * vertices : lists);
}

}  // namespace apsp2
