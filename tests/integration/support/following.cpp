#include "support/following.h"

#include <cmath>
#include <set>

namespace apsp2::test {

PairCosts plain_pairs(const Rows& edges, double limit) {
  std::map<std::string, std::vector<std::pair<std::string, double>>> arcs;
  for (const Strings& edge : edges) {
    for (const int from : {0, 1}) {
      if (edge[from] == "NULL") continue;
      auto& ways = arcs[edge[from]];
      const double cost = edge[2 + from] == "NULL" ? -1 : std::stod(edge[2 + from]);
      if (edge[1 - from] != "NULL" && cost >= 0) ways.emplace_back(edge[1 - from], cost);
    }
  }
  PairCosts pairs;
  for (const auto& [source, unused] : arcs) {
    for (std::set<std::pair<double, std::string>> queue{{0, source}}; !queue.empty();) {
      const auto [cost, vertex] = queue.extract(queue.begin()).value();
      if (cost > limit + 1e-9 || !pairs.try_emplace({source, vertex}, cost).second) continue;
      for (const auto& [next, more] : arcs.at(vertex)) queue.emplace(cost + more, next);
    }
  }
  return pairs;
}

PairCosts as_pairs(const Rows& rows) {
  PairCosts pairs;
  for (const Strings& row : rows) {
    EXPECT_TRUE(pairs.try_emplace({row[0], row[1]}, std::stod(row[2])).second)
        << row[0] << " to " << row[1] << " comes twice";
  }
  return pairs;
}

testing::AssertionResult is_current(Connection& connection, const std::string& result,
                                    const std::string& edges, double limit) {
  Rows both[2];
  for (const Strings& row : connection.rows(joined(
           "SELECT a::text, b::text, c::float8, d::float8, 0 FROM (", edges, ") e(a, b, c, d)",
           " UNION ALL SELECT source::text, target::text, distance, NULL, 1 FROM ", result))) {
    both[std::stoi(row[4])].push_back(row);
  }
  const PairCosts truth = plain_pairs(both[0], limit);
  const PairCosts found = as_pairs(both[1]);
  for (const auto& [ends, cost] : truth) {
    const auto pair = found.find(ends);
    if (pair != found.end() && std::abs(pair->second - cost) <= 1e-9 * cost) continue;
    return testing::AssertionFailure()
           << ends.first << " to " << ends.second << " should be " << cost << ", but is "
           << (pair == found.end() ? "missing" : std::to_string(pair->second));
  }
  if (found.size() == truth.size()) return testing::AssertionSuccess();
  return testing::AssertionFailure() << found.size() << " pairs for " << truth.size();
}

void FollowingTest::SetUp() {
  ASSERT_NO_FATAL_FAILURE(DatabaseTest::SetUp());
  db().run("ALTER DATABASE " + address().database +
           " SET apsp2.refresh_after = -1; SET apsp2.refresh_after = -1");
  db().run(
      "CREATE TABLE edges AS SELECT i AS source, i + 1 AS target FROM generate_series(1, 5) i");
  follow(db());
}

void FollowingTest::follow(Connection& connection, const std::string& arguments) {
  connection.run("SELECT apsp2_follow(apsp2_compute(" + arguments + ", result => 'hops'))");
}

std::string FollowingTest::distance(Connection& connection, int source, int target) {
  const Strings both = connection.rows(
      "SELECT (SELECT distance FROM hops WHERE source = $1 AND target = $2),"
      " apsp2_distance('hops', $1, $2)",
      {std::to_string(source), std::to_string(target)})[0];
  EXPECT_EQ(both[0], both[1]);
  return both[0];
}

}  // namespace apsp2::test
