// Judges a following result by a plain search of the edges that the same connection sees.
#pragma once

#include <map>

#include "support/database.h"
#include "support/results.h"

namespace apsp2::test {

using PairCosts = std::map<std::pair<std::string, std::string>, double>;

// Each row has two ends, the cost from the first, and the cost back. Any may be NULL.
PairCosts plain_pairs(const Rows& edges, double limit = 1e300);
// Each row has two ends and a distance.
PairCosts as_pairs(const Rows& rows);

// `edges` is a query for `plain_pairs`. One statement reads both, so they share a snapshot.
testing::AssertionResult is_current(Connection& connection, const std::string& result,
                                    const std::string& edges, double limit = 1e300);

// The result `hops` follows the table `edges`, a path of six vertices. No worker comes by itself.
class FollowingTest : public DatabaseTest {
 protected:
  void SetUp() override;

  static void follow(Connection& connection, const std::string& arguments = "'edges'");
  static testing::AssertionResult is_right(Connection& connection) {
    return is_current(connection, "hops", "SELECT source, target, 1, 1 FROM edges");
  }
  static std::string distance(Connection& connection, int source, int target);
  static std::string state(Connection& connection, const std::string& column) {
    return connection.value("SELECT " + column +
                            " FROM apsp2_following WHERE result = 'hops'::regclass");
  }
};

}  // namespace apsp2::test
