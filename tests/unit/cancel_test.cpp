// Work stops when a poll throws, or when the sink does.
#include <gtest/gtest.h>

#include <csignal>

#include "core/analysis/centrality.h"
#include "core/analysis/drawing.h"
#include "core/analysis/histogram.h"
#include "core/analysis/verify.h"
#include "core/search/graph_search.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

// Dense, and long enough to have sparse vertices, so that every stage has work.
EdgeList busy_graph() {
  return barbell(220, 330);
}

void run(const EdgeList& graph, const Request& request, ChunkSink& sink, StageLog& log,
         Workers& workers) {
  Prepared prepared;
  log.run(Stage::kOrder, 0, [&] {
    prepared = prepare(graph, {request}, workers);
    return "";
  });
  compute(prepared.arrangement, request, prepared.plan, sink, log, workers);
}

void expect_cancelled_in(const Request& request, std::initializer_list<Stage> stages) {
  const EdgeList graph = busy_graph();
  for (const Stage stage : stages) {
    StageLog log;
    MemoryStore store;
    Workers workers(3, [&] {
      if (log.current() == stage) throw Cancelled();
    });
    EXPECT_THROW(run(graph, request, store, log, workers), Cancelled) << stage_name(stage);
    for (const StageLog::Entry& finished : log.entries()) EXPECT_NE(finished.stage, stage);
    EXPECT_TRUE(store.bytes(Stream::kManifest).empty());
  }
}

TEST(Cancel, StopsEveryStage) {
  expect_cancelled_in({kPipeline}, {Stage::kOrder, Stage::kCompletion});
  expect_cancelled_in(passes(),
                      {Stage::kOrder, Stage::kSampling, Stage::kLowDegree, Stage::kInitialEstimate,
                       Stage::kEnsureCloseness, Stage::kPivotDistances, Stage::kBallProximity,
                       Stage::kSparseCase, Stage::kDenseCase, Stage::kClosePairs, Stage::kExpand});
  expect_cancelled_in({kExact}, {Stage::kSearch});
  expect_cancelled_in({kExact, 0}, {Stage::kSearch});
  expect_cancelled_in({kOracle}, {Stage::kLandmarks});
  expect_cancelled_in({kSearch}, {Stage::kLandmarks});
  expect_cancelled_in({kLabels}, {Stage::kLabels});
}

TEST(Cancel, ComesFromAFailingSinkToo) {
  struct FullDisk : ChunkSink {
    void put(Chunks /*chunks*/) override { throw std::length_error("full"); }
  } sink;
  Workers workers(3);
  for (const Method* method : hop_methods()) {
    StageLog log;
    EXPECT_THROW(run(random_graph(1100, 2200, 1), {method}, sink, log, workers), std::length_error);
  }
}

TEST(Cancel, StopsEveryReader) {
  struct Cancelling : ChunkSource {
    explicit Cancelling(MemoryStore& store) : store(store) {}
    void fetch(Stream stream, uint64_t chunk, std::span<uint8_t> out) override {
      store.fetch(stream, chunk, out);
    }
    void poll() override { throw Cancelled(); }
    MemoryStore& store;
  };
  for (const Request& request :
       {Request{kExact}, {kExact, 1}, {kPipeline}, {kOracle}, {kLabels}, {kSearch}}) {
    Result result(path(600), {request});
    Cancelling source(result.store());
    StoredResult graph(source, kFormatVersion);
    EXPECT_THROW(histogram(graph), Cancelled);
    EXPECT_THROW(centrality(graph, [](Vertex, const Centrality&) {}), Cancelled);
    EXPECT_THROW(draw_graph(graph), Cancelled);
    EXPECT_THROW(verify(graph, graph.distances(), request, 9, 9), Cancelled);
    EXPECT_THROW(GraphSearch(graph).within(0, kNoLimit), Cancelled);
    EXPECT_THROW(GraphSearch(graph).path(result.position(0), result.position(599)), Cancelled);
  }
}

TEST(Workers, RunEachTaskOnceEvenAfterAFailure) {
  Workers workers(4);
  const auto fail = [](size_t index, unsigned) {
    if (index == 50) throw Cancelled();
  };
  EXPECT_THROW(workers.for_each(100, fail), Cancelled);
  std::vector<int> runs(5000);
  workers.for_each_item(runs.size(), [&](size_t index, unsigned) { ++runs[index]; });
  EXPECT_EQ(runs, std::vector<int>(5000, 1));
}

TEST(Workers, StartWithSignalsBlocked) {
  const auto blocks_interrupts = [] {
    sigset_t mask;
    pthread_sigmask(SIG_SETMASK, nullptr, &mask);
    return sigismember(&mask, SIGINT) == 1;
  };
  const bool before = blocks_interrupts();
  bool in_thread = false;
  start_quiet_thread([&] { in_thread = blocks_interrupts(); }).join();
  EXPECT_TRUE(in_thread);
  EXPECT_EQ(blocks_interrupts(), before);
}

}  // namespace
}  // namespace apsp2::test
