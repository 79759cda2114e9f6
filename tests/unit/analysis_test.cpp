// The summaries of a stored result, against its own rows and against a plain search.
#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "core/analysis/centrality.h"
#include "core/analysis/drawing.h"
#include "core/analysis/histogram.h"
#include "core/analysis/verify.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

// Small worlds have few values in a tile, and long graphs have many.
EdgeList mixed_graph() {
  return renumbered(
      side_by_side({power_law(330, 2, 1), grid(2, 140), small_components(25, 9, 2), path(1)}), 3);
}

std::vector<uint64_t> without_trailing_zeros(std::vector<uint64_t> counts) {
  while (!counts.empty() && counts.back() == 0) counts.pop_back();
  return counts;
}

std::vector<uint64_t> plain_histogram(const Matrix& rows) {
  std::vector<uint64_t> counts;
  for (const Row& row : rows) {
    for (const Distance distance : row) {
      if (distance == kUnreachable) continue;
      if (counts.size() <= distance) counts.resize(distance + 1);
      ++counts[distance];
    }
  }
  return counts;
}

Centrality plain_centrality(const Row& row) {
  Centrality totals{};
  for (const Distance distance : row) {
    if (distance == 0 || distance == kUnreachable) continue;
    totals = {totals.reachable + 1, totals.distance_sum + distance,
              totals.harmonic + 1.0 / distance, std::max<double>(totals.eccentricity, distance)};
  }
  return totals;
}

void expect_summaries_of(Result& result, const Matrix& rows) {
  EXPECT_EQ(without_trailing_zeros(histogram(result.stored())), plain_histogram(rows));
  std::vector<Vertex> visited;
  centrality(result.stored(), [&](Vertex position, const Centrality& found) {
    visited.push_back(position);
    const Centrality expected = plain_centrality(rows[result.arrangement().vertex_at[position]]);
    EXPECT_EQ(found.reachable, expected.reachable);
    EXPECT_EQ(found.distance_sum, expected.distance_sum);
    EXPECT_NEAR(found.harmonic, expected.harmonic, 1e-9);
    EXPECT_EQ(found.eccentricity, expected.eccentricity);
  });
  std::vector<Vertex> sources;
  for (Vertex position = 0; position < rows.size(); ++position) {
    if (result.is_source(result.arrangement().vertex_at[position])) sources.push_back(position);
  }
  EXPECT_EQ(visited, sources);
}

TEST(Summaries, AgreeWithTheRows) {
  const EdgeList graph = mixed_graph();
  std::set<const Layout*> layouts;
  for (const Method* method : {kExact, kPipeline, kPaper}) {
    for (const Distance limit : {kNoLimit, 20U, 1U}) {
      for (const uint32_t spacing : {1, 2, 60}) {
        SCOPED_TRACE(sentence(method->name(), " within ", limit, " from one in ", spacing));
        Result result(graph, {{method, limit}, random_sources(graph.size, spacing, 1)});
        layouts.insert(result.layout());
        expect_summaries_of(result, result.all_rows());
      }
    }
  }
  EXPECT_EQ(layouts.size(), 3U);
}

TEST(Summaries, OfAnEmptyResultAreEmpty) {
  for (const Method* method : hop_methods()) {
    Result result(EdgeList{}, method);
    expect_summaries_of(result, {});
    EXPECT_TRUE(draw_graph(result.stored()).empty());
    EXPECT_EQ(verify(result.stored(), result.distances(), {method}, 10, 10).pairs, 0U);
  }
}

TEST(Summaries, OfAnOracleAreExactWhereTheSampleIsEverything) {
  const EdgeList graph = side_by_side({path(128), small_components(40, 9, 2)});
  Result result(graph, kOracle);
  expect_summaries_of(result, PlainSearch(graph).all_pairs());
}

TEST(Summaries, OfAnOracleComeClose) {
  const EdgeList graph = side_by_side({power_law(900, 2, 1), grid(25, 25)});
  const Matrix truth = PlainSearch(graph).all_pairs();
  Result result(graph, kOracle);
  const auto totals = [](const std::vector<uint64_t>& counts) {
    std::pair<double, double> pairs_and_hops;
    for (size_t d = 0; d < counts.size(); ++d) {
      pairs_and_hops.first += static_cast<double>(counts[d]);
      pairs_and_hops.second += static_cast<double>(counts[d] * d);
    }
    return pairs_and_hops;
  };
  const auto [pairs, hops] = totals(histogram(result.stored()));
  const auto [true_pairs, true_hops] = totals(plain_histogram(truth));
  EXPECT_EQ(pairs, true_pairs);
  EXPECT_NEAR(hops / true_hops, 1, 0.05);
  Vertex visits = 0;
  centrality(result.stored(), [&](Vertex position, const Centrality& found) {
    ++visits;
    const Centrality expected = plain_centrality(truth[result.arrangement().vertex_at[position]]);
    EXPECT_EQ(found.reachable, expected.reachable);
    EXPECT_NEAR(found.distance_sum / expected.distance_sum, 1, 0.15);
    EXPECT_LE(found.eccentricity, expected.eccentricity);
  });
  EXPECT_EQ(visits, graph.size);
}

TEST(Verify, MeasuresWhatAPlainSearchDoes) {
  const EdgeList graph = mixed_graph();
  const Matrix truth = PlainSearch(graph).all_pairs();
  for (const Method* method : hop_methods()) {
    SCOPED_TRACE(method->name());
    Result result(graph, {{.method = method, .landmarks = 3}});
    const Matrix rows = result.all_rows();
    Verdict expected;
    for (Vertex s = 0; s < graph.size; ++s) {
      for (Vertex t = 0; t < graph.size; ++t) {
        if (s == t || truth[s][t] == kUnreachable) continue;
        const double stretch = static_cast<double>(rows[s][t]) / truth[s][t];
        ++expected.pairs;
        expected.exact += rows[s][t] == truth[s][t] ? 1 : 0;
        expected.stretch_sum += stretch;
        expected.max_stretch = std::max(expected.max_stretch, stretch);
      }
    }
    const Verdict found =
        verify(result.stored(), result.distances(), {method}, UINT64_MAX, UINT64_MAX);
    EXPECT_EQ(found.violations, 0U);
    EXPECT_EQ(found.pairs, expected.pairs);
    EXPECT_EQ(found.measured, expected.pairs);
    EXPECT_EQ(found.exact, expected.exact);
    EXPECT_NEAR(found.stretch_sum, expected.stretch_sum, 1e-3);
    EXPECT_EQ(found.max_stretch, expected.max_stretch);
  }
}

TEST(Verify, AcceptsLimitsAndSamplesTargets) {
  const EdgeList graph = mixed_graph();
  for (const Method* method : hop_methods()) {
    Result limited(graph, {{method, 4}, random_sources(graph.size, 3, 1)});
    const Verdict found = verify(limited.stored(), limited.distances(), {method, 4}, 1000, 50);
    EXPECT_GT(found.pairs, 0U);
    EXPECT_EQ(found.violations, 0U) << method->name();
  }
  Result whole(grid(20, 20), kExact);
  EXPECT_EQ(verify(whole.stored(), whole.distances(), {kExact}, 7, 30).exact, 7U * 30U);
}

// A result's rows, with one edit made to each source's.
class Edited : public Distances {
 public:
  using Edit = std::function<void(std::vector<Pair>&)>;
  Edited(StoredResult& result, Edit edit)
      : Distances(result), rows_(result.distances()), edit_(std::move(edit)) {}

  Value between(Vertex source, Vertex target) override { return rows_.between(source, target); }
  void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) override {
    rows_.read(end, vertex, range, out);
    std::ranges::sort(out, {}, &Pair::value);
    edit_(out);
  }

 private:
  Distances& rows_;
  Edit edit_;
};

TEST(Verify, FindsEachKindOfViolation) {
  Result result(grid(9, 9), kExact);
  const auto violations = [&](const Method* method, const Edited::Edit& edit) {
    Edited edited(result.stored(), edit);
    return verify(result.stored(), edited, {method}, 5, UINT64_MAX).violations;
  };
  const auto doubled_plus = [](Distance extra) {
    return [extra](auto& row) { row.back().value = 2 * row.back().value + extra; };
  };
  EXPECT_EQ(violations(kPipeline, doubled_plus(0)), 0U);
  EXPECT_EQ(violations(kPipeline, doubled_plus(1)), 5U);
  EXPECT_EQ(violations(kPaper, doubled_plus(1)), 0U);
  EXPECT_EQ(violations(kPaper, doubled_plus(2)), 5U);
  EXPECT_EQ(violations(kExact, [](auto& row) { ++row.back().value; }), 5U);
  EXPECT_EQ(violations(kOracle, [](auto& row) { --row.back().value; }), 5U);
  EXPECT_EQ(violations(kOracle, [](auto& row) { ++row.front().value; }), 5U);
  EXPECT_EQ(violations(kOracle, [](auto& row) { row.pop_back(); }), 5U);
  EXPECT_EQ(violations(kOracle, [](auto& row) { row.push_back(row.back()); }), 5U);
}

double gap(const Place& a, const Place& b) {
  return std::hypot(a.x - b.x, a.y - b.y);
}

TEST(Drawing, DrawsAPathStraightAndToScale) {
  Result result(path(200), kOracle);
  const std::vector<Place> places = draw_graph(result.stored());
  for (Vertex v = 0; v < 200; ++v) {
    EXPECT_NEAR(gap(places[result.position(0)], places[result.position(v)]), v, 0.01);
  }
}

TEST(Drawing, SpreadsAGridOverThePlane) {
  Result result(grid(20, 20), kOracle);
  const std::vector<Place> places = draw_graph(result.stored());
  const auto between = [&](Vertex s, Vertex t) {
    return gap(places[result.position(s)], places[result.position(t)]);
  };
  EXPECT_NEAR(between(0, 19) / between(0, 380), 1, 0.1);
  EXPECT_NEAR(between(0, 399) / between(0, 19), std::sqrt(2), 0.1);
}

TEST(Drawing, KeepsComponentsApart) {
  const EdgeList graph = mixed_graph();
  Result result(graph, kOracle);
  const std::vector<Place> places = draw_graph(result.stored());
  ASSERT_EQ(places.size(), graph.size);
  const Array<uint32_t>& component = result.arrangement().component_at;
  for (Vertex s = 0; s < graph.size; ++s) {
    ASSERT_TRUE(std::isfinite(places[s].x + places[s].y));
    for (Vertex t = 0; t < s; ++t) {
      ASSERT_TRUE(component[s] == component[t] || gap(places[s], places[t]) > 0.99);
    }
  }
}

}  // namespace
}  // namespace apsp2::test
