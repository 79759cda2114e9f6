#pragma once

#include <gtest/gtest.h>

#include "support/result.h"

namespace apsp2::test {

// Against a plain Dijkstra's search. Lookups, rows and columns must also agree to the bit.
inline void expect_true_costs(Result& result, const ArcList& graph) {
  const Request& request = result.options().request;
  const Cost limit = graph.kind.has_costs ? request.max_cost : request.max_distance;
  const PlainDijkstra search(graph);
  std::vector<std::vector<Pair>> columns(graph.size);
  std::vector<Pair> found;
  for (Vertex from = 0; from < graph.size; ++from) {
    const Vertex s = result.vertex_at(from);
    const CostRow truth = search.from(s);
    std::vector<Pair> row;
    for (Vertex to = 0; to < graph.size; ++to) {
      const Vertex t = result.vertex_at(to);
      const Cost expected = result.is_source(s) && truth[t] <= limit ? truth[t] : kNoCost;
      const Cost cost = result.cost(s, t);
      if (!is_close(cost, expected))
        FAIL() << s << " to " << t << ": " << cost << " for " << expected;
      if (cost == kNoCost) continue;
      row.push_back({{from, to}, result.distances().between(from, to)});
      columns[to].push_back(row.back());
    }
    result.distances().row(from, found);
    ASSERT_TRUE(found == row) << "the row of " << s;
  }
  for (Vertex to = 0; to < graph.size; ++to) {
    found.clear();
    result.distances().read(kTarget, to, {}, found);
    ASSERT_TRUE(found == columns[to]) << "the column of " << result.vertex_at(to);
  }
  EXPECT_NEAR(result.fraction_done(), 1, 1e-9);
}

}  // namespace apsp2::test
