// What `auto` takes, and why. Nothing here is computed.
#include "core/methods/table/choice.h"

#include <gtest/gtest.h>

#include "core/layouts/labels/label.h"
#include "support/result.h"
#include "support/shared_graphs.h"

namespace apsp2::test {
namespace {

Choice choice_for(const ArcList& graph, const Options& options = {},
                  const std::vector<const Method*>& too_large = {}) {
  Workers workers(options.threads);
  const Arrangement arrangement =
      prepare(graph, {{kSearch}, options.is_source}, workers).arrangement;
  const Method* last_sized = nullptr;
  const auto fits = [&](const Request&, const Plan& plan) {
    last_sized = plan.method;
    return std::ranges::count(too_large, plan.method) == 0;
  };
  Choice choice = choose_method(arrangement, options.request, graph.arcs.size(), fits, workers);
  EXPECT_EQ(last_sized, choice.plan.method);
  EXPECT_FALSE(choice.plan.may_estimate);
  EXPECT_TRUE(choice.reason.starts_with(sentence("took ", choice.plan.method->name())));
  return choice;
}

TEST(Choice, IsTheFirstFormThatFitsTheLimits) {
  const EdgeList hubs = power_law(6000, 2, 1);
  for (const ArcList& graph : {as_arcs(hubs), with_direction(hubs, 80, 1)}) {
    std::vector<const Method*> too_large;
    for (const Method* next : {kPipeline, kExact, kLabels, kSearch, kSearch}) {
      const Choice choice = choice_for(graph, {}, too_large);
      EXPECT_EQ(choice.plan.method, next) << choice.reason;
      EXPECT_EQ(choice.reason.find("pipeline would pass the limits") != std::string::npos,
                next != kPipeline);
      too_large.push_back(next);
    }
  }
  const ArcList costs = with_costs(as_arcs(hubs), kTies, 1);
  EXPECT_EQ(choice_for(costs).plan.method, kLabels);
  EXPECT_EQ(choice_for(costs, {.threads = 3}).reason, choice_for(costs, {.threads = 1}).reason);
  EXPECT_EQ(choice_for(costs, {}, {kLabels}).plan.method, kSearch);
}

TEST(Choice, StoresEveryPairOfASmallGraphWithoutHubs) {
  const Choice choice = choice_for(as_arcs(random_graph(4000, 30'000, 1)));
  EXPECT_EQ(choice.plan.method, kExact);
  EXPECT_TRUE(choice.reason.ends_with("pipeline has no gate form that pays")) << choice.reason;
}

TEST(Choice, GivesUpRankingHubsThatWouldPassItsBudget) {
  Workers workers(2);
  const ArcList graph = with_costs(with_direction(grid(80, 80), 90, 1), kDecimals, 1);
  const auto plan_within = [&](double most_work) {
    return prepare(graph, {{.method = kLabels, .most_work = most_work}}, workers).plan;
  };
  const Plan free = plan_within(kNoCost);
  ASSERT_EQ(label_form(free.parts[0]), kTwoLabelsEach);
  EXPECT_EQ(plan_within(10 * free.effort.work).effort.work, free.effort.work);
  const Plan cut_short = plan_within(free.effort.work / 10);
  EXPECT_EQ(label_form(cut_short.parts[0]), kWholeRows);
  EXPECT_GT(cut_short.effort.work, free.effort.work);
}

TEST(LargeChoice, SearchesALargeGraphWithoutHubsUnlessFewPairsAreAskedFor) {
  const EdgeList shape = random_graph(100'000, 330'000, 1);
  for (const ArcList& graph :
       {as_arcs(shape), with_direction(shape, 50, 1), with_costs(as_arcs(shape), kDecimals, 1)}) {
    const Choice choice = choice_for(graph);
    EXPECT_EQ(choice.plan.method, kSearch) << choice.reason;
  }
  const ArcList graph = as_arcs(shape);
  EXPECT_EQ(choice_for(graph, {{.max_distance = 2}}).plan.layout, kListLayout);
  EXPECT_EQ(choice_for(graph, {{}, random_sources(graph.size, 2, 1)}).plan.layout, kTileLayout);
}

TEST(LargeChoice, GivesRoadsAnIndex) {
  for (const ArcList& roads : {with_direction(grid(400, 400), 90, 1),
                               with_costs(with_direction(grid(250, 250), 90, 1), kDecimals, 1)}) {
    const Choice choice = choice_for(roads);
    EXPECT_TRUE(choice.plan.method == kPipeline || choice.plan.method == kLabels) << choice.reason;
  }
}

TEST(LargeChoice, TakesLabelsWhereTheGateFormWouldBeBulky) {
  if (!has_shared_graphs()) GTEST_SKIP() << "no generated graph is like a web graph";
  const Choice choice = choice_for(shared_network("large/cnr-2000"));
  EXPECT_EQ(choice.plan.method, kLabels);
  EXPECT_TRUE(choice.reason.ends_with("pipeline would take more disk")) << choice.reason;
}

}  // namespace
}  // namespace apsp2::test
