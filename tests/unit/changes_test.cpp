// A stored result with changes laid over it, against a plain search of the changed rows.
#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/changes/changed_result.h"
#include "core/changes/hub_guide.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

// Vertices go by their positions, once it is stored.
class Changing {
 public:
  Changing(const ArcList& graph, const Method* method) : rows_(graph) {
    Workers workers(1);
    auto [arrangement, plan] = prepare(graph, {{method}}, workers);
    auto counts = std::make_shared<RowCounts>(RowCounts{Array<uint32_t>(graph.size, 0), {}});
    std::vector<Edge> edges;
    for (Arc& arc : rows_.arcs) {
      arc.edge_id = 0;
      edges.push_back({arc.from, arc.to});
      ++counts->ends[arc.from];
      ++counts->ends[arc.to];
    }
    counts->find_repeated<Arc>(Graph::from_edges(graph.size, edges, workers), rows_.arcs,
                               graph.kind.is_directed, workers);
    arrangement.row_counts = counts;
    StageLog log;
    compute(arrangement, {method}, plan, store_, log, workers);
    changes_.emplace(stored_.emplace(store_, kFormatVersion));
    std::vector<Vertex> position_of(graph.size);
    for (Vertex at = 0; at < graph.size; ++at) position_of[arrangement.vertex_at[at]] = at;
    for (Arc& arc : rows_.arcs) arc = {position_of[arc.from], position_of[arc.to], arc.cost, 0};
  }

  void change(Random& random) {
    const size_t index = random.below(rows_.arcs.size());
    Arc arc = rows_.arcs[index];
    const uint64_t way = random.below(5);
    if (way < 3) {
      count(arc, -1);
      rows_.arcs.erase(rows_.arcs.begin() + static_cast<ptrdiff_t>(index));
    }
    if (way == 0) return;
    if (rows_.kind.has_costs) arc.cost = static_cast<Cost>(random.below(400'000)) / 10'000;
    if (way == 3) arc.to = random.below(rows_.size);
    if (way == 4) rows_.size = (arc.to = changes_->add_vertex()) + 1;
    count(arc, 1);
    rows_.arcs.push_back(arc);
  }

  void expect_true_costs(Random& random, bool has_guide) {
    ChangedResult result(store_, *changes_, changes_->metric().value_or(Metric{}), kNoLimit);
    const std::unique_ptr<HubGuide> guide = HubGuide::make(result, *changes_);
    ASSERT_EQ(guide != nullptr, has_guide);
    const PlainDijkstra search(rows_);
    std::vector<Pair> row;
    for (int sample = 0; sample < 6; ++sample) {
      const Vertex from = rows_.arcs[random.below(rows_.arcs.size())].from;
      const CostRow truth = search.from(from);
      result.distances().row(from, row);
      ASSERT_EQ(row.size(), truth.size() - std::ranges::count(truth, kNoCost));
      for (const auto& [ends, value] : row)
        ASSERT_TRUE(is_close(cost_in(result.metric(), value), truth[ends[kTarget]]));
      for (int pair = 0; pair < 8; ++pair) {
        const Vertex to = random.below(rows_.size);
        changes_->prefers_guide = pair % 2 == 0;
        ASSERT_TRUE(
            is_close(cost_in(result.metric(), result.distances().between(from, to)), truth[to]))
            << from << " to " << to;
      }
    }
  }

  ChangeSet& changes() { return *changes_; }

 private:
  void count(const Arc& arc, int64_t rows) {
    changes_->count_end(arc.from, rows);
    changes_->count_end(arc.to, rows);
    changes_->count_arc(arc, rows);
  }

  ArcList rows_;
  MemoryStore store_;
  std::optional<StoredResult> stored_;
  std::optional<ChangeSet> changes_;
};

TEST(Changes, GiveTheCostsOfTheChangedRows) {
  const ArcList one_way = with_direction(grid(24, 24), 80, 1);
  for (const ArcList& graph :
       {as_arcs(power_law(500, 2, 1)), one_way, with_costs(as_arcs(grid(24, 24)), kZeros, 2),
        with_costs(one_way, kDecimals, 3)}) {
    for (const Method* method : {kLabels, kSearch}) {
      Random random(5);
      Changing changing(graph, method);
      for (int round = 0; round < 8; ++round) {
        for (int count = 0; count <= 4 * round; ++count) changing.change(random);
        ASSERT_NO_FATAL_FAILURE(changing.expect_true_costs(random, method == kLabels))
            << method->name() << ", round " << round;
      }
    }
  }
}

TEST(Changes, AVertexGoesWithItsLastRow) {
  Changing changing({2, {{0, 1, 1, 0}, {1, 0, 1, 0}}, {}}, kSearch);
  ChangeSet& changes = changing.changes();
  for (const bool is_last : {false, true}) {
    changes.count_end(0, -1);
    changes.count_arc({0, 1, 1, 0}, -1);
    EXPECT_EQ(changes.is_gone(0), is_last);
  }
  EXPECT_THROW(changes.count_arc({0, 1, 1, 0}, -1), DamagedResult);
}

}  // namespace
}  // namespace apsp2::test
