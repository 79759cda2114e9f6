// What labels take, against their forecasts, and what happens where they would take too much.
#include <gtest/gtest.h>

#include "core/layouts/labels/label.h"
#include "core/methods/labels/advice.h"
#include "support/memory_meter.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

struct Footprint {
  uint64_t forecast_bytes;
  uint64_t bytes;
};

Footprint expect_never_below(const ArcList& graph, const Options& options) {
  Workers workers(options.threads);
  const Arrangement arrangement =
      arrange(std::make_shared<const Network>(graph.size, graph.arcs, graph.kind, workers),
              options.is_source, workers);
  CountingSink sink;
  StageLog log;
  Plan plan;
  const uint64_t peak = peak_memory_of([&] {
    plan = make_plan(arrangement, options.request, workers);
    compute(arrangement, options.request, plan, sink, log, workers);
  });
  const Footprint found{likely_stored_bytes(arrangement, plan, workers), sink.bytes};
  const uint64_t memory = working_memory(arrangement, options.request, plan, workers);
  EXPECT_GE(found.forecast_bytes, found.bytes);
  EXPECT_LE(found.forecast_bytes, 2.5 * static_cast<double>(found.bytes));
  EXPECT_GE(memory, peak);
  std::printf("memory %7.2f MB, forecast %7.2f MB; size %7.2f MB, forecast %7.2f MB\n", 1e-6 * peak,
              1e-6 * memory, 1e-6 * found.bytes, 1e-6 * found.forecast_bytes);
  return found;
}

TEST(LargeLabels, StayWithinTheirForecasts) {
  if (!can_meter_memory()) GTEST_SKIP() << "a sanitizer has the allocator";
  for (const EdgeList& shape :
       {grid(110, 110), path(20'000), star(9000), power_law(5000, 4, 1),
        random_graph(2000, 9000, 1), clique(300), small_components(2000, 30, 1)}) {
    SCOPED_TRACE(sentence(shape.size, " vertices and ", shape.edges.size(), " edges"));
    expect_never_below(with_costs(as_arcs(shape), kTies, 1), {{kLabels}, {}, 1});
    expect_never_below(with_costs(with_direction(shape, 90, 1), kWide, 1), {{kLabels}, {}, 4});
  }
}

TEST(LargeLabels, FitWithWhatIsAdvised) {
  if (!can_meter_memory()) GTEST_SKIP() << "a sanitizer has the allocator";
  constexpr uint64_t kAllowed = 3'000'000;
  const ArcList graph =
      with_costs(with_direction(random_graph(6000, 24'000, 1), 50, 1), kDecimals, 1);
  Workers workers(2);
  const Prepared all = prepare(graph, {{kLabels}}, workers);
  ASSERT_GT(likely_stored_bytes(all.arrangement, all.plan, workers), 3 * kAllowed);

  const WhatFits fits = what_fits(all.arrangement, {kLabels}, kAllowed, workers);
  std::vector<uint8_t> is_source(graph.size);
  std::fill_n(is_source.begin(), fits.sources, 1);
  for (const Options& less :
       {Options{{kLabels}, is_source}, {{.method = kLabels, .max_cost = fits.max_cost.value()}}}) {
    const Footprint found = expect_never_below(graph, less);
    EXPECT_LE(found.forecast_bytes, kAllowed);
    EXPECT_GE(found.bytes, kAllowed / 3);
  }
  EXPECT_EQ(what_fits(all.arrangement, {kLabels}, 1000, workers).sources, 0);
}

TEST(LargeLabels, AreForecastFromADistrictOfAMap) {
  Workers workers(2);
  const auto plan_of = [&](const EdgeList& graph, bool may_extrapolate) {
    return prepare(graph, {{.method = kLabels, .may_extrapolate = may_extrapolate}}, workers).plan;
  };
  const EdgeList map = grid(2100, 100);
  const Plan rough = plan_of(map, true);
  const Plan whole = plan_of(map, false);
  ASSERT_TRUE(rough.is_extrapolated);
  ASSERT_FALSE(whole.is_extrapolated);
  // apsp2_estimate trusts it only if a limit is twice as far off.
  EXPECT_GT(rough.effort.bytes, whole.effort.bytes / 2);
  EXPECT_LT(rough.effort.bytes, whole.effort.bytes * 2);
  EXPECT_FALSE(plan_of(star(210'000), true).is_extrapolated);
}

TEST(Labels, GiveWayToWholeRowsWhereMemoryIsShort) {
  const ArcList graph = with_costs(with_direction(random_graph(400, 4000, 1), 50, 1), kTies, 1);
  EXPECT_EQ(Result(graph).stored().part(0).layout_word, kTwoLabelsEach);
  EXPECT_EQ(Result(graph, {{.memory_limit = 100'000}}).stored().part(0).layout_word, kWholeRows);
}

TEST(Labels, AskForMemoryWhereRowsWouldBeFarLarger) {
  const ArcList graph = with_costs(as_arcs(grid(60, 60)), kTies, 1);
  const Request request{.method = kLabels, .memory_limit = 2'000'000};
  Workers workers(1);
  const Prepared prepared = prepare(graph, {request}, workers);
  constexpr uint64_t kBufferAndStack = 500'000;
  EXPECT_GT(working_memory(prepared.arrangement, request, prepared.plan, workers),
            request.memory_limit + kBufferAndStack);
}

TEST(Labels, StopAtTheMemoryLimitWhateverWasPlanned) {
  Workers workers(2);
  const Prepared prepared =
      prepare(with_costs(as_arcs(grid(40, 40)), kTies, 1), {{kLabels}}, workers);
  CountingSink sink;
  StageLog log;
  const Request request{.method = kLabels, .memory_limit = 20'000};
  EXPECT_THROW(compute(prepared.arrangement, request, prepared.plan, sink, log, workers),
               OverMemoryLimit);
}

// A hub cuts a grid badly if it is chosen by degree, and a path if the rounds are uneven.
TEST(Labels, AreShortWhereTheGraphHasAHierarchy) {
  const std::tuple<EdgeList, const char*, double> cases[] = {
      {path(8000), "paths", 20},
      {grid(70, 70), "paths", 60},
      {bridged(star(500), power_law(4000, 3, 1)), "degree", 80}};
  for (const auto& [shape, order, most_hubs] : cases) {
    const std::string detail =
        Result(with_costs(as_arcs(shape), kDecimals, 1)).detail(Stage::kLabels);
    EXPECT_LE(std::stod(detail.substr(detail.find(':') + 1)), most_hubs) << detail;
    EXPECT_TRUE(detail.ends_with(order)) << detail;
  }
}

TEST(Labels, CanBeCancelledAtAnyPoll) {
  const ArcList graph = with_costs(with_direction(random_graph(1100, 3000, 1), 90, 1), kTies, 1);
  const auto finishes_within = [&](uint64_t most_polls) {
    std::atomic<uint64_t> polls = 0;
    Workers workers(3, [&] {
      if (++polls > most_polls) throw Cancelled();
    });
    MemoryStore store;
    StageLog log;
    try {
      const Prepared prepared = prepare(graph, {{kLabels}}, workers);
      return compute(prepared.arrangement, {kLabels}, prepared.plan, store, log, workers);
    } catch (const Cancelled&) {
      EXPECT_TRUE(store.bytes(Stream::kManifest).empty());
      return false;
    }
  };
  uint64_t polls = 1;
  while (!finishes_within(polls)) polls += polls / 2 + 1;
  EXPECT_GT(polls, 1000);
}

}  // namespace
}  // namespace apsp2::test
