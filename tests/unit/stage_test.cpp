// Stages 2 to 9, each alone against its own contract. After stage 4 nearly every pair is within 2d,
// so a test of the whole pipeline would not notice a later stage that did nothing.
#include <gtest/gtest.h>

#include "support/stage_rig.h"

namespace apsp2::test {
namespace {

using Path = std::span<const Vertex>;

constexpr uint64_t kNoPromise = UINT64_MAX;

// The greatest estimate that a contract allows for each pair.
class Contract {
 public:
  explicit Contract(const StageRig& rig)
      : most_(rig.graph.size(), std::vector<uint64_t>(rig.graph.size(), kNoPromise)) {}

  void promise(Vertex s, Vertex t, uint64_t most) { most_[s][t] = std::min(most_[s][t], most); }
  void promise(Path path, uint64_t most) { promise(path.front(), path.back(), most); }

  uint64_t breaches(const Matrix& estimates) const {
    uint64_t count = 0;
    for (size_t s = 0; s < most_.size(); ++s) {
      for (size_t t = 0; t < most_.size(); ++t) count += estimates[s][t] > most_[s][t] ? 1 : 0;
    }
    return count;
  }

 private:
  std::vector<std::vector<uint64_t>> most_;
};

// No estimate rose, fell below the distance, or differs by direction.
void expect_sound(const Matrix& truth, const Matrix& before, const Matrix& after) {
  uint64_t unsound = 0;
  for (size_t s = 0; s < truth.size(); ++s) {
    for (size_t t = 0; t < truth.size(); ++t) {
      const Distance found = after[s][t];
      unsound += truth[s][t] <= found && found <= before[s][t] && found == after[t][s] ? 0 : 1;
    }
  }
  EXPECT_EQ(unsound, 0U);
}

void expect_kept_only_with(const std::function<void()>& stage, const StageRig& rig,
                           const Contract& contract) {
  const Matrix before = rig.estimates();
  EXPECT_GT(contract.breaches(before), 0U) << "the contract holds without the stage";
  stage();
  const Matrix after = rig.estimates();
  EXPECT_EQ(contract.breaches(after), 0U);
  expect_sound(rig.truth, before, after);
}

uint64_t length(Path path) {
  return path.size() - 1;
}

bool has_heavy_edge(const StageRig& rig, Path path) {
  return std::ranges::adjacent_find(path, [&](Vertex u, Vertex v) {
           return std::min(rig.graph.degree(u), rig.graph.degree(v)) > rig.settings.tau;
         }) != path.end();
}

// The stretch of a path from its first vertex next to a pivot, a, to its last, b.
struct Middle {
  uint64_t from_source;
  uint64_t length;
  uint64_t to_target;
  Vertex u;
  Vertex v;
  // The ball of the end that is nearer to the stretch stops within three hops of it.
  bool is_close;
};

std::optional<Middle> middle_of(Path path, const Level& level) {
  const auto next_to_pivot = [&](Vertex x) { return level.radius[x] <= 1; };
  const uint64_t sa = std::ranges::find_if(path, next_to_pivot) - path.begin();
  if (sa == path.size()) return std::nullopt;
  const uint64_t tb = std::find_if(path.rbegin(), path.rend(), next_to_pivot) - path.rbegin();
  const bool is_close = (sa <= tb && sa <= level.radius[path.front()] + 3) ||
                        (tb <= sa && tb <= level.radius[path.back()] + 3);
  return Middle{sa,
                length(path) - sa - tb,
                tb,
                level.pivot(path[sa]),
                level.pivot(path[length(path) - tb]),
                is_close};
}

struct Shape {
  const char* name;
  EdgeList (*make)();
};

void PrintTo(const Shape& shape, std::ostream* out) {
  *out << shape.name;
}

// Each is long, and has edges on both sides of `kTau`.
constexpr uint32_t kTau = 5;
const Shape kShapes[] = {
    {"bipartite_blocks", [] { return bridged(block_chain(55, 4, 60, 1), path(70)); }},
    {"knotted_path", [] { return knotted_path(6, 13, 40); }},
    {"hubs_with_legs",
     [] { return bridged(hubs_with_legs(4, 30, 7, 12, 2), hubs_with_legs(4, 1, 6, 3, 3)); }},
    {"knots_on_a_grid", [] { return bridged(grid(3, 60), knotted_path(4, 25, 6)); }},
};

class StageContract : public testing::TestWithParam<Shape> {
 protected:
  StageContract() { rig_.settings.tau = kTau; }

  void expect_stage(std::string (*stage)(StageState<StageRig::Cell>&)) {
    expect_kept_only_with([&] { stage(rig_.state); }, rig_, contract_);
  }

  // Takes every `spacing`th vertex as dense, and promises the pairs with one on a shortest path.
  void expect_dense_case(Vertex spacing, double factor) {
    constexpr Distance kRadius = 3;
    rig_.settings.close_radius = kRadius;
    rig_.start_from_the_worst();
    std::vector<Vertex> dense;
    for (Vertex x = 0; x < rig_.graph.size(); x += spacing) dense.push_back(x);
    rig_.for_each_path([&](Path path) {
      if (std::ranges::none_of(path, [&](Vertex x) { return x % spacing == 0; })) return;
      const auto through_landmark = static_cast<double>(length(path) + 2 * kRadius);
      contract_.promise(path, static_cast<uint64_t>(factor * through_landmark));
    });
    expect_kept_only_with([&] { dense_case(rig_.state, dense); }, rig_, contract_);
  }

  StageRig rig_{renumbered(GetParam().make(), 1), {9, 18, 36, 60}, 2};
  Contract contract_{rig_};
};

TEST_P(StageContract, LowDegree) {
  rig_.for_each_path([&](Path path) {
    if (!has_heavy_edge(rig_, path)) contract_.promise(path, 2 * length(path));
  });
  expect_stage(low_degree);
}

TEST_P(StageContract, LowDegreeWithExactRows) {
  rig_.settings.exact_rows = true;
  const Array<Distance>& radius = rig_.levels.front().radius;
  rig_.for_each_path([&](Path path) {
    const uint64_t d = length(path);
    const auto [near, far] = std::minmax(radius[path.front()], radius[path.back()]);
    contract_.promise(path, d < near + far ? d : d + 2 * near);
  });
  expect_stage(low_degree);
}

TEST_P(StageContract, InitialEstimate) {
  rig_.for_each_path([&](Path path) {
    if (has_heavy_edge(rig_, path)) contract_.promise(path, 2 * length(path) + 1);
  });
  expect_stage(initial_estimate);
}

TEST_P(StageContract, EnsureCloseness) {
  rig_.start_from_the_worst();
  rig_.for_each_path([&](Path path) {
    for (const Level& level : rig_.levels) {
      const std::optional<Middle> middle = middle_of(path, level);
      if (!middle) continue;
      contract_.promise(path, length(path) + middle->length + 2 * level.radius[path.front()] + 7);
      if (!middle->is_close) contract_.promise(path, 2 * length(path));
    }
  });
  expect_stage(ensure_closeness);
}

TEST_P(StageContract, PivotDistancesAtTheTop) {
  rig_.start_from_the_worst();
  for (const Vertex u : rig_.levels.back().pivots) {
    for (const Vertex v : rig_.levels.back().pivots) contract_.promise(u, v, rig_.truth[u][v] + 2);
  }
  expect_stage(pivot_distances);
}

TEST_P(StageContract, PivotDistancesBelowTheTop) {
  rig_.start_from_the_worst();
  rig_.for_each_path([&](Path path) {
    std::optional<Middle> above = middle_of(path, rig_.levels.back());
    uint64_t slack = 4;
    for (size_t level = rig_.levels.size() - 1; level-- > 0 && above && above->is_close;) {
      above = middle_of(path, rig_.levels[level]);
      slack += 18;
      if (above) contract_.promise(above->u, above->v, above->length + slack);
    }
  });
  expect_stage(pivot_distances);
}

TEST_P(StageContract, BallProximity) {
  const Level& lowest = rig_.levels.front();
  rig_.start_from_the_worst();
  rig_.make_exact_among(lowest.pivots);
  rig_.for_each_path([&](Path path) {
    const std::optional<Middle> middle = middle_of(path, lowest);
    if (!middle) return;
    contract_.promise(path, rig_.truth[middle->u][middle->v] + middle->from_source +
                                middle->to_target + 2 * lowest.radius[path.front()] + 2);
  });
  expect_stage(ball_proximity);
}

TEST_P(StageContract, BuildClose) {
  rig_.settings.close_radius = 15;
  rig_.start_from_the_worst();
  std::vector<uint32_t> sizes(rig_.graph.size());
  std::ranges::transform(rig_.truth, sizes.begin(), [](const Row& row) {
    return std::ranges::count_if(row, [](Distance d) { return 2 * d + 1 <= 15; });
  });
  rig_.settings.sparse_limit = (std::ranges::min(sizes) + std::ranges::max(sizes)) / 2;
  Closeness expected;
  for (Vertex x = 0; x < rig_.graph.size(); ++x) {
    (sizes[x] <= rig_.settings.sparse_limit ? expected.sparse : expected.dense).push_back(x);
  }
  ASSERT_FALSE(expected.sparse.empty() || expected.dense.empty());
  const Closeness found = build_close(rig_.state);
  EXPECT_EQ(found.sparse, expected.sparse);
  EXPECT_EQ(found.dense, expected.dense);
}

TEST_P(StageContract, SparseCase) {
  rig_.settings.close_radius = 15;
  rig_.start_from_the_worst();
  const Matrix before = rig_.estimates();
  const Vertex n = rig_.graph.size();
  std::vector<std::vector<Vertex>> clusters(n);
  for (Vertex s = 0; s < n; ++s) {
    for (Vertex x = 0; x < n; ++x) {
      if (rig_.truth[s][x] < rig_.levels.front().radius[s]) clusters[x].push_back(s);
    }
  }
  std::vector<Vertex> sparse;
  for (Vertex x = 0; x < n; x += 3) sparse.push_back(x);
  for (const Vertex x : sparse) {
    for (Vertex y = 0; y < n; ++y) {
      if (before[x][y] > rig_.settings.close_radius) continue;
      for (const Vertex s : clusters[x]) {
        for (const Vertex t : clusters[y]) {
          contract_.promise(s, t, rig_.truth[s][x] + before[x][y] + rig_.truth[y][t]);
        }
      }
    }
  }
  expect_kept_only_with([&] { sparse_case(rig_.state, sparse); }, rig_, contract_);
}

TEST_P(StageContract, DenseCaseByScaling) {
  expect_dense_case(5, 1.5);
}

TEST_P(StageContract, DenseCaseOverManyDegrees) {
  rig_.settings.sparse_limit = 2;
  expect_dense_case(5, 1.5);
}

TEST_P(StageContract, DenseCaseByExactProduct) {
  rig_.settings.as_published = false;
  expect_dense_case(5, 1);
}

TEST_P(StageContract, ClosePairs) {
  rig_.start_from_the_worst();
  rig_.for_each_path([&](Path path) {
    if (has_heavy_edge(rig_, path)) contract_.promise(path, length(path) + 2);
  });
  expect_stage(close_pairs);
}

INSTANTIATE_TEST_SUITE_P(Alone, StageContract, testing::ValuesIn(kShapes),
                         [](const auto& info) { return std::string(info.param.name); });

// The distances over the edges of degree at most `most`.
Matrix distances_over_light_edges(const Graph& graph, uint32_t most) {
  EdgeList light{graph.size(), {}};
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph.neighbors(v)) {
      if (std::min(graph.degree(u), graph.degree(v)) <= most) light.edges.push_back({u, v});
    }
  }
  return PlainSearch(light).all_pairs();
}

// The last round searches the whole graph and keeps the contract by itself, so the filter shows
// only in the rows. Each knot lies in a degree class of its own, and stops the searches of those
// below.
TEST(DenseCase, SearchesEachRoundOverEdgesOfUpToTwiceItsDegree) {
  EdgeList graph = path(150);
  for (const Vertex knot : {13, 25, 50}) graph = bridged(bridged(graph, clique(knot)), path(5));
  StageRig rig(graph, {9, 18, 36, 60}, 2);
  rig.settings.sparse_limit = 8;
  dense_case(rig.state, std::vector<Vertex>{0});

  const Matrix rounds[] = {distances_over_light_edges(rig.graph, 16),
                           distances_over_light_edges(rig.graph, 32), rig.truth};
  size_t landmarks[std::size(rounds)] = {};
  for (Vertex z = 0; z < 150; ++z) {
    if (!rig.known.has_row(z)) continue;
    Row row(graph.size);
    for (Vertex v = 0; v < graph.size; ++v) {
      const StageRig::Cell cell = rig.known.cell(rig.known.row_of(z), v);
      row[v] = cell == kInfinity<StageRig::Cell> ? kUnreachable : cell;
    }
    const Matrix* round =
        std::ranges::find_if(rounds, [&](const Matrix& m) { return m[z] == row; });
    ASSERT_NE(round, std::end(rounds)) << "the row of " << z << " is that of no round";
    ++landmarks[round - rounds];
  }
  for (const size_t count : landmarks) EXPECT_GT(count, 0U);
}

}  // namespace
}  // namespace apsp2::test
