// The processes of a parallel scan must give each pair once between them.
#include "scan_plans.h"
#include "support/database.h"

namespace apsp2::test {
namespace {

using testing::HasSubstr;

using ScanWorkers = DatabaseTest;

TEST_F(ScanWorkers, ShareThePairs) {
  create_path(db(), "edges", 1500);
  compute(db(), "'edges', result => 'd', method => 'exact'");
  db().run(joined(kFreeWorkers, "; SET parallel_leader_participation = off"));
  // The distances on a path of n vertices add up to (n^3 - n) / 3.
  for (const char* query :
       {"SELECT sum(distance) FROM d", "SELECT sum(distance + target - source) FROM d",
        "SELECT 2 * sum(own) FROM (SELECT sum(distance) AS own FROM d WHERE source < target GROUP "
        "BY source) s"}) {
    EXPECT_THAT(plan_of(db(), query), HasSubstr(kParallelScan));
    EXPECT_EQ(db().integer(query), 1499LL * 1500 * 1501 / 3) << query;
  }
}

// The leader keeps what it learned from the first, narrow run. The workers of the second are new.
TEST_F(ScanWorkers, AgreeWithALeaderThatHasRunBefore) {
  create_path(db(), "edges", 20000);
  db().run("INSERT INTO edges VALUES (1, -1), (1, -2), (1, -3)");
  compute(db(), "'edges', result => 'd', method => 'pipeline'");
  db().run(joined(kFreeWorkers, "; SET jit = off"));
  const std::string query =
      "SELECT (SELECT count(*) FROM d WHERE source <= (SELECT last) AND distance >= 19900)"
      " FROM (VALUES (70), (20000)) runs(last)";
  EXPECT_THAT(plan_of(db(), query), HasSubstr(kParallelScan));
  // Each leaf has 101 targets that far away, and the path's vertex i has 101 - i.
  constexpr int kFromLeaves = 3 * 101;
  EXPECT_EQ(db().column(query), (Strings{std::to_string(kFromLeaves + (100 + 31) * 70 / 2),
                                         std::to_string(2 * (kFromLeaves + 101 * 100 / 2))}));
}

TEST_F(ScanWorkers, DoNotEachDrawTheirOwnVertices) {
  create_path(db(), "edges", 1500);
  compute(db(), "'edges', result => 'd', method => 'exact'");
  db().run(joined(kFreeWorkers, "; ANALYZE edges"));
  const auto plan_for = [&](const char* set) {
    return plan_of(
        db(),
        joined("SELECT sum(distance) FROM d WHERE source IN (SELECT target FROM edges ", set, ")"));
  };
  EXPECT_THAT(plan_for("WHERE source % 2 = 0"),
              testing::AllOf(HasSubstr("Pushed Join"), HasSubstr(kParallelScan)));
  for (const char* set : {"TABLESAMPLE bernoulli (50)", "WHERE gen_random_uuid()::text < '8'"}) {
    EXPECT_THAT(plan_for(set),
                testing::AllOf(HasSubstr("Pushed Join"), testing::Not(HasSubstr(kParallelScan))));
  }
}

}  // namespace
}  // namespace apsp2::test
