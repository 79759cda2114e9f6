#include "core/methods/labels/label_plan.h"

#include "core/methods/labels/core_arcs.h"
#include "core/methods/labels/forecast.h"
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
template <class L>
LabelWork work_of_hubs(const HubRanking<L>& hierarchy, double entries, double sides) {
  const auto core = static_cast<double>(hierarchy.core.size());
  const auto core_arcs = static_cast<double>(hierarchy.core.items.size());
  const double contracted = static_cast<double>(hierarchy.rank_of.size()) - core;
  const double tested = std::min(core_arcs, 10 * core);
  return {.writing = sides * (core + contracted) * (200 + 20 * entries),
          .core = sides * entries * (tested * (140 + entries) + 3 * core_arcs),
          .contracted = sides * contracted * (600 + entries * (60 + entries / 5))};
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
  const uint64_t long_row = kEntriesWorthHubs * part.size / part.sources;
  const Forecast probe = forecast_rows(graph, part.sources, limit, 8 * long_row, workers);
  if (!probe.is_cut_short && probe.entries <= static_cast<double>(long_row) + 0.5) {
    return as_rows(probe);
  }

  const uint64_t ranking =
      label_search_memory(arrangement.graph_of(part), sizeof(L), workers.threads(), true);
  if (ranking > request.memory_limit) {
    PartLabelPlan<L> rows = as_rows(forecast_rows(graph, part.sources, limit, part.size, workers));
    rows.lacks_memory = rows.pairs > kMostGrowthToSaveMemory * kEntriesWorthHubs * part.size;
    return rows;
  }

  auto hierarchy = std::make_unique<const HubRanking<L>>(rank_hubs(graph, limit, workers));
  auto [label, row, hubs] =
      forecast_labels(graph, hierarchy->rank_of, part.sources, limit, workers);
  const double sides = arrangement.metric().is_directed ? 2 : 1;
  const double bytes = label.bytes(hub_bytes) * (part.size + (sides - 1) * part.sources);
  // The core's labels grow unpacked, and by half at a time.
  const double unpacked = 1.5 * label.entries * sizeof(HubLength<L>) + sizeof(std::vector<L>);
  const double packed = label.bytes(hub_bytes) + LabelStore<L>::kBytesBesideLabel;
  const auto core_arcs = static_cast<double>(hierarchy->core.items.size() * sizeof(OneWayArc<L>));
  const double memory =
      1.25 * sides * (packed * part.size + unpacked * static_cast<double>(hierarchy->core.size())) +
      sides * core_arcs;

  PartLabelPlan<L> rows = as_rows(row);
  const bool fits = memory < static_cast<double>(request.memory_limit);
  if (rows.stored_bytes <= bytes * (fits ? 1 : kMostGrowthToSaveMemory)) return rows;
  const LabelWork work = work_of_hubs(*hierarchy, label.entries, sides);
  return {std::move(hierarchy), rows.pairs, bytes, work, std::move(hubs), memory};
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
    made.held_bytes += sizeof(part) + (part.hierarchy ? part.hierarchy->bytes() : 0);
    const LabelForm with_hubs = metric.is_directed ? kTwoLabelsEach : kOneLabelEach;
    plan.parts[index].layout_word = part.hierarchy ? with_hubs : kWholeRows;
    if (metric.has_costs) plan.parts[index].limit = 0;
  }
  if (metric.has_costs && (metric.is_directed || request.max_cost != kNoCost)) {
    plan.pairs = whole_count(pairs + 0.5);
  }
  made.stored_bytes = whole_count(plan.effort.bytes);
  return made;
}

}  // namespace

void plan_labels(const Arrangement& arrangement, const Request& request, Plan& plan,
                 Workers& workers) {
  plan.layout = arrangement.metric().has_costs ? kLabelLayout : kHopLabelLayout;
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
