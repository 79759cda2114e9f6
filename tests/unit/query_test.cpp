// The short ways of a query must give the pairs that lookups do, and really be short.
#include <gtest/gtest.h>

#include <map>
#include <set>

#include "core/analysis/query/pair_totals.h"
#include "support/pairs.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

// Counts the pairs that are read through it.
class Metered : public Distances {
 public:
  explicit Metered(StoredResult& result) : Distances(result), distances_(result.distances()) {}

  Value between(Vertex source, Vertex target) override {
    ++pairs;
    return distances_.between(source, target);
  }
  void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) override {
    distances_.read(end, vertex, range, out);
    pairs += graph_.part_at(vertex).size;
  }

  uint64_t pairs = 0;

 private:
  Distances& distances_;
};

// Returns the share of all pairs that were read. A tile counts as all of them.
double expect_range(Result& result, const WantedPairs& filter) {
  SCOPED_TRACE(sentence("from ", filter.distances.least, " to ", filter.distances.most));
  const Value values[] = {filter.distances.least, filter.distances.most == kUnreachable
                                                      ? kNoValue
                                                      : Value{filter.distances.most} + 1};
  const Selection selection{.ends = {filter.sources, filter.targets}, .values = values};
  Metered metered(result.stored());
  PairReader reader(result.stored(), metered);
  reader.start({&selection, 1}, {});
  Pairs found;
  for (std::span<const Pair> pairs; !(pairs = reader.next_pairs()).empty();) {
    for (const auto& [ends, value] : pairs)
      found.push_back({ends[kSource], ends[kTarget], static_cast<uint32_t>(value)});
  }
  std::ranges::sort(found);
  EXPECT_FALSE(found.empty());
  Pairs expected = pairs_by_cursor(result.stored(), {.distances = filter.distances});
  std::erase_if(expected, [&](const auto& pair) {
    return !filter.sources.any_of(pair[0]) || !filter.targets.any_of(pair[1]);
  });
  EXPECT_TRUE(found == expected);

  const double vertices = result.stored().manifest().vertex_count;
  const double share = static_cast<double>(metered.pairs) / vertices / vertices;
  reader.start({&selection, 1}, {});
  while (const std::optional<PairBatch> batch = reader.next()) {
    if (!std::holds_alternative<std::span<const Pair>>(*batch)) return 1;
  }
  return share;
}

Distance diameter_of(Result& result) {
  const Value values[] = {0, kNoValue};
  const Selection everything{.values = values};
  PairReader reader(result.stored());
  reader.start({&everything, 1}, {});
  return PairTotals(result.stored(), GroupBy::kNothing).next(reader).front().totals.most;
}

TEST(LargeQuery, NearAndFarPairsOfGatesSkipTheRest) {
  for (const EdgeList& graph : {grid(200, 200), bridged(power_law(7000, 2, 1), path(4))}) {
    for (const uint32_t spacing : {1, 2}) {
      SCOPED_TRACE(sentence(graph.size, " vertices, and one source in ", spacing));
      Result result(graph, {{kPipeline}, random_sources(graph.size, spacing, 1)});
      ASSERT_EQ(result.layout(), kGateLayout);
      const Distance diameter = diameter_of(result);
      std::vector<Vertex> some;
      for (Vertex position = 0; position < graph.size; position += 3) some.push_back(position);

      EXPECT_EQ(expect_range(result, {.distances = {0, 1}}), 0);
      EXPECT_EQ(expect_range(result, {.targets = {some}, .distances = {1, 1}}), 0);
      const double far_share = expect_range(result, {.distances = {diameter, kUnreachable}});
      if (spacing == 1) {
        EXPECT_LT(far_share, 0.01);
      }
      expect_range(result, {.targets = {some}, .distances = {diameter - 2, diameter - 1}});
      expect_range(result, {.sources = {some}, .distances = {2, 2}});
    }
  }
}

TEST(Query, AWideRangeOfGatesTakesTheTiles) {
  Result result(power_law(900, 2, 1), kPipeline);
  ASSERT_EQ(result.layout(), kGateLayout);
  EXPECT_EQ(expect_range(result, {.distances = {3, 5}}), 1);
}

// The workers of a parallel scan number their tasks by this choice.
TEST(Query, TheChoiceOfAWayDoesNotDependOnEarlierChoices) {
  Result result(bridged(power_law(900, 2, 1), path(300)), kPipeline);
  ASSERT_EQ(result.layout(), kGateLayout);
  const StoredPart part = result.stored().part_at(0);
  const Distance diameter = diameter_of(result);
  RangeLines used(result.stored(), result.distances());
  std::set<bool> answers;
  for (const int work_bits : {22, 30, 16, 23, 26, 22, 19}) {
    for (const Distance least : {diameter / 2, diameter - 20, diameter}) {
      const auto pays = [&](RangeLines& way) {
        return way.pays(part, {least, kNoLimit}, 100, Work{1} << work_bits);
      };
      RangeLines fresh(result.stored(), result.distances());
      const bool answer = pays(fresh);
      EXPECT_EQ(pays(used), answer) << work_bits << ' ' << least;
      answers.insert(answer);
    }
  }
  EXPECT_EQ(answers.size(), 2U);
}

TEST(Query, WeightedTotalsStopShortOfWrappingRound) {
  Result result(path(300), kExact);
  const Value values[] = {0, kNoValue};
  const Vertex first[] = {0};
  for (const GroupBy by :
       {GroupBy::kNothing, GroupBy::kSource, GroupBy::kTarget, GroupBy::kValue}) {
    // Tiles, one line, and the graph alone.
    for (const auto& [sources, only_counts] : {std::pair(Positions{}, false),
                                               {Positions{first}, false},
                                               {Positions{}, by != GroupBy::kValue}}) {
      const auto totals_at = [&, ends = sources, counts = only_counts](uint64_t weight) {
        const Selection selection{.ends = {ends, {}}, .values = values, .weight = weight};
        PairReader reader(result.stored());
        reader.start({&selection, 1}, {.only_counts = counts});
        PairTotals totals(result.stored(), by);
        const std::span<const PairTotals::Group> groups = totals.next(reader);
        return std::vector(groups.begin(), groups.end());
      };
      const std::vector<PairTotals::Group> once = totals_at(1);
      for (const int bits : {40, 50, 57, 63}) {
        const auto shifted = [&](uint64_t total) {
          return total > kTooMany >> bits ? kTooMany : total << bits;
        };
        const std::vector<PairTotals::Group> weighted = totals_at(uint64_t{1} << bits);
        ASSERT_EQ(weighted.size(), once.size());
        for (size_t i = 0; i < once.size(); ++i) {
          ASSERT_EQ(weighted[i].totals.count, shifted(once[i].totals.count));
          ASSERT_EQ(weighted[i].totals.hops, shifted(once[i].totals.hops));
          ASSERT_EQ(weighted[i].totals.most, once[i].totals.most);
        }
      }
    }
  }
}

void expect_counts(Result& result, const Selection& selection, GroupBy by) {
  std::map<Value, uint64_t> expected;
  for (const auto& [source, target, cost] :
       pairs_by_lookups(result.stored(), {selection.ends[kSource], selection.ends[kTarget]})) {
    const Vertex key = by == GroupBy::kSource ? source : target;
    if (selection.holds_order(source, target)) ++expected[by == GroupBy::kNothing ? 0 : key];
  }
  PairReader reader(result.stored());
  reader.start({&selection, 1}, {.only_counts = true});
  std::map<Value, uint64_t> counts;
  PairTotals totals(result.stored(), by);
  for (const auto& [key, group] : totals.next(reader)) {
    counts[key] += group.count;
    EXPECT_EQ(group.least, kNoValue) << "a cost was read";
  }
  EXPECT_EQ(counts, expected);
}

TEST(Query, DirectedPairsAreCountedWithoutTheirCosts) {
  const EdgeList graph = side_by_side({grid(15, 14), tree(140, 9, 1), small_components(9, 9, 2)});
  const Value values[] = {0, kNoValue};
  std::vector<Vertex> some;
  for (Vertex position = 0; position < graph.size; position += 2) some.push_back(position);
  for (const uint32_t spacing : {1, 2}) {
    Result result(with_costs(with_direction(graph, 30, 1), kZeros, 1),
                  {{}, random_sources(graph.size, spacing, 1)});
    for (const GroupBy by : {GroupBy::kNothing, GroupBy::kSource, GroupBy::kTarget}) {
      expect_counts(result, {.values = values}, by);
      expect_counts(result, {{{}, {some}}, values, kBelow | kAbove}, by);
      expect_counts(result, {{{some}, {some}}, values}, by);
    }
  }
}

}  // namespace
}  // namespace apsp2::test
