// The forecasts of memory and size, against what a computation takes. Each test prints its ratios.
#include <gtest/gtest.h>

#include "support/memory_meter.h"
#include "support/result.h"
#include "support/shared_graphs.h"

namespace apsp2::test {
namespace {

// Forecast over fact.
struct Ratios {
  double memory;
  double size;
};

Ratios expect_never_below(const EdgeList& graph, const Options& options) {
  const Request& request = options.request;
  SCOPED_TRACE(sentence(request.method->name(), " on ", options.threads, " threads"));
  Workers workers(options.threads);
  const Prepared prepared = prepare(graph, options, workers);
  const Arrangement& arrangement = prepared.arrangement;
  const Plan& plan = prepared.plan;
  CountingSink sink;
  StageLog log;
  const uint64_t peak =
      peak_memory_of([&] { compute(arrangement, request, plan, sink, log, workers); });
  const uint64_t memory = working_memory(arrangement, request, plan, workers);
  const uint64_t size = likely_stored_bytes(arrangement, plan, workers);
  EXPECT_GE(memory, peak);
  EXPECT_LE(least_working_memory(arrangement, plan), peak);
  EXPECT_GE(size, sink.bytes);
  EXPECT_GE(most_stored_bytes(arrangement, plan), size);
  const Ratios ratios{static_cast<double>(memory) / static_cast<double>(peak),
                      static_cast<double>(size) / static_cast<double>(sink.bytes)};
  std::printf("%-8s on %u: memory %7.2f MB, forecast %.2fx; size %7.2f MB, forecast %.2fx\n",
              request.method->name(), options.threads, static_cast<double>(peak) / 1e6,
              ratios.memory, static_cast<double>(sink.bytes) / 1e6, ratios.size);
  return ratios;
}

class LargeFootprint : public testing::Test {
 protected:
  void SetUp() override {
    if (!can_meter_memory()) GTEST_SKIP() << "a sanitizer has the allocator";
  }
};

TEST_F(LargeFootprint, CoversEveryFamily) {
  for (const EdgeList& graph :
       {EdgeList{}, path(3), small_components(3000, 12, 1), path(2500), grid(50, 50), star(3000),
        tree(3000, 3000, 1), random_graph(3000, 6000, 1), random_graph(2000, 90'000, 1),
        random_graph(1500, 400'000, 1), block_chain(16, 90, 85, 1), bridged(clique(700), path(900)),
        hubs_with_legs(20, 3, 60, 3, 1),
        side_by_side({grid(30, 30), clique(300), cycle(1000), tree(1000, 9, 1)})}) {
    SCOPED_TRACE(sentence(graph.size, " vertices and ", graph.edges.size(), " edges"));
    for (const Method* method : hop_methods()) {
      for (const unsigned threads : {1, 4}) expect_never_below(graph, {{method}, {}, threads});
    }
    expect_never_below(graph, {passes(), {}, 2});
  }
}

// A few vertices near a hub can have most of the pairs, where a sample would miss them.
TEST_F(LargeFootprint, CoversSourcesAndLimits) {
  for (const EdgeList& graph :
       {power_law(20'000, 2, 1), grid(140, 140), bridged(path(60'000), clique(400)),
        bridged(star(900), path(50'000))}) {
    SCOPED_TRACE(sentence(graph.size, " vertices and ", graph.edges.size(), " edges"));
    for (const Distance limit : {1, 2}) expect_never_below(graph, {{kExact, limit}});
    for (const Distance limit : {5U, kNoLimit}) {
      expect_never_below(graph, {{kExact, limit}, random_sources(graph.size, 200, 1)});
    }
  }
}

class LargeRealFootprint : public LargeFootprint,
                           public testing::WithParamInterface<const char*> {};

// On one thread, since the peak of several depends on how they overlap.
TEST_P(LargeRealFootprint, IsClose) {
  const EdgeList graph = shared_graph(GetParam());
  for (const Method* method : hop_methods()) {
    // That would take a minute in all.
    if (method == kPaper && graph.size > 10'000) continue;
    const Ratios ratios = expect_never_below(graph, {{method}, {}, 1});
    // That of labels covers their planning too, and that of a search the dearer of its two ways.
    if (method != kLabels && method != kSearch) {
      EXPECT_LE(ratios.memory, 2.5) << method->name();
    }
    EXPECT_LE(ratios.size, 2.5) << method->name();
  }
}

INSTANTIATE_TEST_SUITE_P(Large, LargeRealFootprint,
                         testing::Values("facebook", "squirrel", "flights", "power", "california",
                                         "enron", "github"),
                         [](const auto& info) { return std::string(info.param); });

}  // namespace
}  // namespace apsp2::test
