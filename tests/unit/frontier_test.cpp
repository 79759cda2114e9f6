// The kernels of the lane search, on every SIMD target and lane count, against plain loops.
#include "core/kernels/frontier.h"

#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/search/spread_search.h"
#include "support/plain_search.h"
#include "support/targets.h"

namespace apsp2::test {
namespace {

using Words = std::vector<uint64_t>;

class Frontier : public testing::TestWithParam<size_t> {
 protected:
  // Some vertices are on the frontier, and some have seen every lane.
  Frontier() {
    Random random(1);
    all_lanes_.back() >>= 5;
    for (size_t at = 0; at < seen_.size(); ++at) {
      const Vertex v = at / words_;
      const uint64_t lanes = all_lanes_[at % words_];
      frontier_[at] = v % 3 == 0 ? random.next() & lanes : 0;
      seen_[at] = v % 5 == 0 ? lanes : frontier_[at] | (random.next() & lanes);
    }
    for (Vertex v = 0; v < graph_.size(); v += 3) active_.push_back(v);
  }

  // Returns the degrees of the vertices that still miss a lane: as reported, and as they are.
  template <class Step>
  std::pair<uint64_t, uint64_t> expect_one_level(Step step) {
    Words next(seen_.size());
    Words seen = seen_;
    std::vector<Vertex> reached(graph_.size() + 1);
    FrontierState state{graph_.arc_starts(),
                        graph_.arcs(),
                        frontier_.data(),
                        next.data(),
                        seen.data(),
                        all_lanes_.data(),
                        reached.data(),
                        0,
                        0};
    step(FrontierKernels::best(words_), state);
    reached.resize(state.reached_count);
    std::ranges::sort(reached);

    Words plain_next(seen_.size());
    Words plain_seen = seen_;
    std::vector<Vertex> plain_reached;
    uint64_t unfinished_arcs = 0;
    for (Vertex v = 0; v < graph_.size(); ++v) {
      uint64_t fresh = 0;
      uint64_t missing = 0;
      for (size_t word = 0, at = v * words_; word < words_; ++word, ++at) {
        for (const Vertex u : graph_.neighbors(v)) plain_seen[at] |= frontier_[u * words_ + word];
        plain_next[at] = plain_seen[at] & ~seen_[at];
        fresh |= plain_next[at];
        missing |= all_lanes_[word] & ~plain_seen[at];
      }
      if (fresh != 0) plain_reached.push_back(v);
      if (missing != 0) unfinished_arcs += graph_.degree(v);
    }
    EXPECT_EQ(next, plain_next);
    EXPECT_EQ(seen, plain_seen);
    EXPECT_EQ(reached, plain_reached);
    return {state.unfinished_arcs, unfinished_arcs};
  }

  const size_t words_ = GetParam();
  const Graph graph_ = to_graph(bridged(power_law(150, 3, 1), clique(70)));
  Words all_lanes_ = Words(words_, UINT64_MAX);
  Words frontier_ = Words(graph_.size() * words_);
  Words seen_ = frontier_;
  std::vector<Vertex> active_;
};

TEST_P(Frontier, Push) {
  on_each_target([&] {
    expect_one_level([&](const auto& kernels, auto& state) { kernels.push(state, active_); });
  });
}

TEST_P(Frontier, Pull) {
  on_each_target([&] {
    const auto [reported, unfinished] = expect_one_level([&](const auto& kernels, auto& state) {
      kernels.pull(state, 0, 41);
      kernels.pull(state, 41, graph_.size());
    });
    EXPECT_EQ(reported, unfinished);
  });
}

TEST_P(Frontier, RecordAndClear) {
  Words recorded = frontier_;
  Words cleared = seen_;
  const std::vector<Vertex> vertices = {3, 4, 100};
  for (const Vertex v : vertices) {
    for (size_t at = v * words_; at < (v + 1) * words_; ++at) {
      recorded[at] |= seen_[at];
      cleared[at] = 0;
    }
  }
  on_each_target([&] {
    Words first = frontier_;
    Words second = frontier_;
    const std::vector<uint64_t*> planes = {first.data(), second.data()};
    FrontierKernels::best(words_).record(seen_.data(), vertices, planes);
    EXPECT_EQ(first, recorded);
    EXPECT_EQ(second, recorded);
    Words bits = seen_;
    FrontierKernels::best(words_).clear(bits.data(), vertices);
    EXPECT_EQ(bits, cleared);
  });
}

// The second run starts from a search that was cut short.
TEST_P(Frontier, WholeSearchesMatchAPlainOne) {
  const EdgeList list = side_by_side({bridged(power_law(300, 3, 1), path(280)), cycle(9)});
  const Matrix truth = PlainSearch(list).all_pairs();
  const Graph graph = to_graph(list);
  const std::vector<Vertex> sources = Random(1).sample(graph.vertices(), 64 * words_ - 3);
  const Workers workers(1);
  on_each_target([&] {
    LaneSearch search(graph, 64 * words_, workers);
    for (const Distance depth : {3, 999}) {
      search.run(sources, depth);
      uint64_t wrong = 0;
      Tile<uint16_t> tile;
      for (uint32_t group = 0; group < block_count(sources.size()); ++group) {
        for (uint32_t block = 0; block < block_count(list.size); ++block) {
          search.tile_by_source<uint16_t>(group, block, depth + 1, tile);
          for (uint32_t line = 0; line < block_size(sources.size(), group); ++line) {
            const Row& row = truth[sources[group * kBlock + line]];
            for (uint32_t i = 0; i < block_size(list.size, block); ++i) {
              wrong += tile.line(line)[i] == std::min(row[block * kBlock + i], depth + 1) ? 0 : 1;
            }
          }
        }
      }
      EXPECT_EQ(wrong, 0U) << "to depth " << depth;
    }
  });
}

INSTANTIATE_TEST_SUITE_P(Words, Frontier, testing::Values(2, 4, 8));

// The comet's diameter is long, but nearly all of it lies in a few levels.
TEST(SpreadSearch, GivesTheSameDistancesEitherWay) {
  const EdgeList comet = bridged(power_law(900, 2, 1), path(150));
  for (const auto& [list, shares] : {std::pair(grid(5, 150), false), {comet, true}}) {
    const Matrix truth = PlainSearch(list).all_pairs();
    const std::vector<Vertex> sources = {7, 0, 600, list.size - 1};
    Workers workers(2);
    for (const Distance depth : {100, 254}) {
      const SpreadSearch search(to_graph(list), sources, depth, workers);
      EXPECT_EQ(search.shares_one_search(), shares);
      Tile<uint8_t> tile;
      for (Vertex v = 0; v < list.size; ++v) {
        if (v % kBlock == 0) search.tile_by_vertex<uint8_t>(v / kBlock, depth + 1, tile);
        for (size_t i = 0; i < kBlock; ++i) {
          const Distance distance = i < sources.size() ? truth[sources[i]][v] : kUnreachable;
          ASSERT_EQ(tile.line(v % kBlock)[i], std::min(distance, depth + 1));
        }
      }
    }
  }
}

}  // namespace
}  // namespace apsp2::test
