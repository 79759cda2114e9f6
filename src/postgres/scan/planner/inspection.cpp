#include "postgres/scan/planner/inspection.h"

#include <deque>

#include "core/analysis/query/pair_sample.h"
#include "postgres/store/kept_result.h"

namespace apsp2::pg {
namespace {

// The stored bytes under one key never change, so a connection need look at them only once.
struct Inspected {
  int64 key;
  PairRelation facts;
  PairSample sample;
  bool is_drawn = false;
};

Inspected& inspected(KeptResult& stored, bool wants_distances) {
  const RunRecord& run = stored.run();
  const ScanPlan tables{stored.tables()[kRunTable], stored.tables()[kVertexTable],
                        stored.tables()[kBlockTable], stored.result()};
  constexpr size_t kMostKept = 32;
  static std::deque<Inspected> kept;
  auto found = std::ranges::find_if(kept, [&](const Inspected& other) {
    const ScanPlan& plan = other.facts.plan;
    return plan.block_table == tables.block_table && plan.run_table == tables.run_table &&
           plan.vertex_table == tables.vertex_table && other.key == run.key;
  });
  if (found != kept.end() && (found->is_drawn || !wants_distances)) return *found;

  const std::shared_ptr<PackedResult> packed = stored.packed();
  StoredResult& result = packed->graph();
  PairSample sample(result);
  PairRelation facts{};
  facts.plan = tables;
  facts.plan.kind = result.metric();
  facts.reading = result.reading();
  facts.plan.has_all_pairs = !run.options.may_lack_pairs() && !result.metric().is_directed;
  // With direction that can take a search from each vertex, which tiles would beat.
  const bool searches_rows =
      facts.reading == Reading::kLongRows || facts.reading == Reading::kSearched;
  facts.plan.counts_by_graph =
      facts.plan.has_all_pairs || (searches_rows && !run.options.has_limit());
  const bool draws = wants_distances || !facts.plan.has_all_pairs;
  if (draws) sample.draw(result, facts.plan.has_all_pairs);
  facts.vertices = result.manifest().vertex_count;
  facts.arcs = static_cast<double>(result.arc_count());
  facts.sources = sample.sources;
  facts.connected_pairs = sample.connected_pairs;
  facts.rows = sample.rows;
  facts.is_connected = sample.is_connected;

  if (kept.size() == kMostKept) kept.pop_back();
  return kept.emplace_front(Inspected{run.key, facts, std::move(sample), draws});
}

// What `body` gives, or nothing if the result cannot be read.
template <class Body>
auto unless_damaged(Body body) {
  return at_boundary([&]() -> decltype(body()) {
    try {
      return body();
    } catch (const DamagedResult&) {
      return {};
    } catch (const UnknownFeature&) {
      return {};
    } catch (const Error&) {
      // It is no result, or is not populated. The view's guard will say so.
      return {};
    }
  });
}

}  // namespace

PairRelation* inspect_result(Oid vertex_table) {
  return unless_damaged([&]() -> PairRelation* {
    const Oid result = linked_relation(vertex_table, kVertexTable);
    if (result == InvalidOid) return nullptr;
    const std::shared_ptr<KeptResult> stored = KeptResult::open(result);
    if (stored->tables()[kVertexTable] != vertex_table) return nullptr;
    PairRelation pairs = inspected(*stored, false).facts;
    pairs.plan.follows = stored->run().follows;
    if (pairs.vertices == 0) {
      if (!pairs.plan.follows) return nullptr;
      // As PostgreSQL does for a new table, it is taken to have grown.
      constexpr double kGuessedVertices = 1000;
      pairs.vertices = pairs.sources = pairs.arcs = kGuessedVertices;
      pairs.rows = pairs.connected_pairs = kGuessedVertices * kGuessedVertices;
    }
    return call([&] { return allocate(pairs); });
  });
}

std::span<const Value> sampled_distances(const PairRelation& pairs) {
  return unless_damaged([&]() -> std::span<const Value> {
    const std::vector<Value>& values =
        inspected(*KeptResult::open(pairs.plan.result), true).sample.values;
    auto* copy = static_cast<Value*>(call(palloc, values.size() * sizeof(Value)));
    return {copy, std::ranges::copy(values, copy).out};
  });
}

}  // namespace apsp2::pg
