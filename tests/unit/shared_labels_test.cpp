// Labels that neighbors share, which only large graphs get unless a request asks for them.
#include <gtest/gtest.h>

#include "core/layouts/labels/shared_label.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

Request shared(Request request = {}) {
  request.method = kLabels;
  request.most_unshared_bytes = 0;
  return request;
}

ArcList with_hops(ArcList graph) {
  for (Arc& arc : graph.arcs) arc.cost = 1;
  return graph;
}

// Rows come from a search, so only lookups read the labels.
void expect_lookups_of_a_plain_search(const ArcList& graph, const Options& options) {
  Result result(graph, options);
  ASSERT_NE(result.detail(Stage::kLabels).find("shared by neighbors"), std::string::npos);
  const PlainDijkstra plain(graph);
  const Cost limit = graph.kind.has_costs ? options.request.max_cost : options.request.max_distance;
  // The second reader's cache is too small for the labels, so it peeks at them.
  result.store().cache_budget = 1;
  StoredResult peeking(result.store(), kFormatVersion);
  for (Vertex s = 0; s < graph.size; s += 5) {
    const CostRow truth = plain.from(s);
    for (Vertex t = 0; t < graph.size; ++t) {
      const Cost expected = result.is_source(s) && truth[t] <= limit ? truth[t] : kNoCost;
      const Cost found = result.cost(s, t);
      ASSERT_TRUE(found == expected || is_close(found, expected)) << s << " to " << t;
      if (t % 7 != 0) continue;
      const Value peeked = peeking.distances().between(result.position(s), result.position(t));
      ASSERT_EQ(cost_in(peeking.metric(), peeked), found) << s << " to " << t;
    }
  }
}

TEST(SharedLabels, GiveTheDistancesOfAPlainSearch) {
  for (const EdgeList& shape :
       {side_by_side({grid(25, 20), small_components(4, 5, 1)}), grid(100, 4), star(300),
        power_law(400, 2, 1), random_graph(400, 700, 1)}) {
    for (const ArcList& ways : {as_arcs(shape), with_direction(shape, 90, 1)}) {
      SCOPED_TRACE(sentence(shape.edges.size(), " edges, ", ways.kind.name()));
      expect_lookups_of_a_plain_search(with_hops(ways), {shared()});
      for (const CostStyle style : kCostStyles) {
        SCOPED_TRACE(style);
        expect_lookups_of_a_plain_search(with_costs(ways, style, 1), {shared()});
      }
    }
  }
}

TEST(SharedLabels, KeepToSourcesAndToTheLimit) {
  const EdgeList shape = grid(30, 25);
  const std::vector<uint8_t> is_source = random_sources(shape.size, 2, 1);
  for (const ArcList& ways : {as_arcs(shape), with_direction(shape, 90, 1)}) {
    expect_lookups_of_a_plain_search(with_hops(ways), {shared({.max_distance = 25}), is_source});
    expect_lookups_of_a_plain_search(with_costs(ways, kTies, 1),
                                     {shared({.max_cost = 45}), is_source});
  }
}

TEST(SharedLabels, TakeFarLessOnAMapAndLittleMoreAnywhere) {
  const auto share_of_bytes = [](const ArcList& graph) {
    const auto bytes = [&](const Request& request) {
      return static_cast<double>(Result(graph, {request}).store().bytes(Stream::kDistances).size());
    };
    return bytes(shared()) / bytes({kLabels});
  };
  EXPECT_LT(share_of_bytes(with_hops(as_arcs(grid(60, 60)))), 0.75);
  for (const EdgeList& shape : {grid(40, 40), random_graph(1500, 2400, 1), power_law(1500, 2, 1)}) {
    for (const CostStyle style : {kDecimals, kWide})
      EXPECT_LT(share_of_bytes(with_costs(with_direction(shape, 90, 1), style, 1)), 1.2);
  }
}

TEST(SharedLabels, HaveALayoutThatAnEarlierReleaseRefuses) {
  const ArcList graph = with_costs(as_arcs(grid(20, 20)), kTies, 1);
  EXPECT_EQ(Result(graph).layout()->tag(), 4);
  EXPECT_EQ(Result(graph, {shared()}).layout()->tag(), 9);
}

TEST(SharedLabels, WithAHubOutsideThePartAreRefused) {
  Result result(with_costs(as_arcs(grid(15, 15)), kTies, 1), {shared()});
  StreamReader directory = result.stored().open(Stream::kDirectory, 1);
  result.store().bytes(Stream::kDistances)[directory.record<LabelAddress>(0).offset + 1] = 225;
  for (const auto& [source, target] : {std::pair(0, 99), {99, 0}}) {
    StoredResult damaged(result.store(), kFormatVersion);
    EXPECT_THROW(damaged.distances().between(source, target), DamagedResult);
  }
}

TEST(SharedLabels, AreReadAsDocumented) {
  // Row 1 has the excesses 2, 7 and 5, in three bits each.
  const uint8_t bytes[16 + kLabelPadding] = {0b01'111'010, 0b1, 0, 0, 1, 4, 10, 5, 20, 6, 30};
  const auto address = std::bit_cast<LabelAddress>(DirectoryEntry{0x03'01'0000'0000'0004, 3});
  std::vector<std::pair<Vertex, uint64_t>> found;
  SharedLabel<uint64_t>({bytes + address.offset, address.size, 1}, bytes + address.row_offset(),
                        address.bits)
      .for_each([&](Vertex hub, uint64_t length) { found.emplace_back(hub, length); });
  EXPECT_EQ(found, (decltype(found){{4, 12}, {5, kFar<uint64_t>}, {6, 35}}));
}

}  // namespace
}  // namespace apsp2::test
