// Costs as decimals, and the rule for ties and limits, through SQL.
#include "support/database.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

class Ties : public DatabaseTest {
 protected:
  void compute_from(const std::string& rows, const std::string& more = "") {
    compute(db(), "$1, 'column1', 'column2', 'r', cost_column => 'column3'" + more,
            {"VALUES " + rows});
  }
};

TEST_F(Ties, ThreeThirdsTieWithOne) {
  const std::string thirds = "(0, 1, 1 / 3::float8), (1, 2, 1 / 3::float8), (2, 3, 1 / 3::float8)";
  compute_from(thirds + ", (0, 3, 1), (0, 4, 1), (0, 5, 1.000000000000002)");
  EXPECT_EQ(
      db().rows("SELECT route, max(step) FROM apsp2_route('r', 0, 3, 9) GROUP BY 1 ORDER BY 1"),
      (Rows{{"1", "3"}, {"2", "1"}}));
  EXPECT_EQ(db().integer("SELECT count(*) FROM apsp2_reach('r', 0, apsp2_cost('r', 0, 3))"), 5);

  compute_from(thirds + ", (0, -1, 1)", ", max_cost => 0.9999999999999999");
  EXPECT_EQ(db().integer("SELECT count(*) FROM r WHERE source = 0"), 5);
  EXPECT_EQ(db().value("SELECT max_cost FROM apsp2_arguments('r')"), "0.9999999999999999");
  EXPECT_EQ(db().value("SELECT nearest FROM apsp2_nearest('r', 'VALUES (3), (-1)', NULL::integer)"
                       " WHERE vertex = 0"),
            "-1");
}

TEST_F(Ties, ALimitOnHopsHasTheSameTolerance) {
  create_path(db(), "edges", 9);
  compute(db(), "'edges', result => 'r', max_cost => 0.3::float8 / 0.1::float8");
  EXPECT_EQ(db().integer("SELECT max(distance) FROM r"), 3);
  EXPECT_EQ(db().integer("SELECT count(*) FROM apsp2_reach('r', 1, 0.3::float8 / 0.1::float8)"), 4);
}

TEST_F(Ties, AFarEdgeChangesNoDistance) {
  compute_from("(1, 2, 0.1::float8), (2, 3, 0.2), (8, 9, 1 / 3::float8)");
  EXPECT_EQ(db().value("SELECT apsp2_cost('r', 1, 3)"), "0.3");
}

TEST_F(Ties, ARealCountsAsWhatItPrints) {
  db().run("CREATE DOMAIN length AS real");
  for (const std::string type : {"real", "length"}) {
    compute_from(joined("(1, 2, 0.1::", type, "), (2, 3, 0.2::", type, "), (1, 3, 0.3::", type,
                        "), (3, 4, 0.4::", type, "), (4, 5, 'Infinity'::", type, ")"),
                 ", max_cost => 0.7::real");
    EXPECT_EQ(pairs_of(db(), "r"), "1-2:0.1 1-3:0.3 1-4:0.7 2-3:0.2 2-4:0.6 3-4:0.4");
  }
  EXPECT_EQ(db().integer("SELECT count(*) FROM apsp2_reach('r', 1, 0.3)"), 3);
  EXPECT_EQ(db().integer("SELECT count(*) FROM apsp2_reach('r', 1, 0.7::real)"), 4);
  EXPECT_EQ(db().rows("SELECT * FROM apsp2_histogram('r', 0.1::real)"),
            db().rows("SELECT * FROM apsp2_histogram('r', 0.1)"));
  db().expect_error("22023",
                    "SELECT apsp2_compute('VALUES (1, 2, real ''NaN'')', 'column1', 'column2',"
                    " cost_column => 'column3')");
}

// Each of these is exactly a real, which prints as another number.
TEST_F(Ties, ALimitThatOnlyHappensToBeARealIsKept) {
  compute_from(
      "(1, 2, 1000000.25), (1, 3, 100000008), (1, 4, 100000010), (1, 5, 0.1::real::float8)");
  for (const Strings& limit : Rows{{"0.1::real", "2"}, {"1000000.25", "3"}, {"100000008", "4"}}) {
    EXPECT_EQ(db().value("SELECT count(*) FROM apsp2_reach('r', 1, " + limit[0] + ")"), limit[1]);
  }
}

TEST_F(Ties, BetweennessCountsARouteWithAFreeArc) {
  compute_from("(1, 2, 1), (2, 4, 1), (1, 3, 1), (3, 5, 0), (5, 4, 1)", ", directed => true");
  EXPECT_EQ(db().rows("SELECT * FROM apsp2_betweenness('r') ORDER BY 1"),
            (Rows{{"1", "0"}, {"2", "0.5"}, {"3", "1.5"}, {"4", "0"}, {"5", "1.5"}}));
}

TEST_F(Ties, ATargetIsItsOwnNearestAtNoCost) {
  compute_from("(1, 2, 0), (2, 3, 0)");
  EXPECT_EQ(
      db().rows("SELECT vertex, nearest FROM apsp2_nearest('r', 'VALUES (2), (1)') ORDER BY 1"),
      (Rows{{"1", "1"}, {"2", "2"}, {"3", "1"}}));
}

}  // namespace
}  // namespace apsp2::test
