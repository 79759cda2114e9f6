// Graphs whose pairs pass 2^31, and calls whose cost must follow what is asked for.
#include "support/database.h"

namespace apsp2::test {
namespace {

class LargeGraph : public DatabaseTest {
 protected:
  // Vertex v lies in row v / side and column v % side.
  void make_grid(int side) {
    db().run(db().value("SELECT format($1, $2::int)", {R"(
        CREATE TABLE edges (source, target) AS
        SELECT v, v + 1 FROM generate_series(0, %1$s * %1$s - 1) v WHERE mod(v + 1, %1$s) > 0
        UNION ALL SELECT v, v + %1$s FROM generate_series(0, %1$s * (%1$s - 1) - 1) v;
        CREATE FUNCTION hops(a int, b int) RETURNS int
        RETURN abs(a / %1$s - b / %1$s) + abs(mod(a, %1$s) - mod(b, %1$s)))",
                                                       std::to_string(side)}));
  }

  int64_t size() { return db().integer("SELECT size_bytes FROM apsp2_results"); }

  // The pages of the result's blocks that a query asks for on a new connection.
  int64_t block_accesses(const std::string& query) {
    Connection reader = connect();
    reader.run("BEGIN; SET LOCAL max_parallel_workers_per_gather = 0");
    reader.run(query);
    return reader.integer(
        "SELECT pg_stat_get_xact_blocks_fetched('edges_distances_apsp2_blocks'::regclass)");
  }
};

TEST_F(LargeGraph, AComponentMayHaveMoreThanTwoBillionPairs) {
  // 200 hubs in a clique, and 46,800 leaves dealt out among them.
  db().run(
      "CREATE TABLE edges (source, target) AS SELECT v, v % 200 FROM generate_series(200, 46999) v"
      " UNION ALL SELECT a, b FROM generate_series(0, 199) a, generate_series(0, a - 1) b;"
      "CREATE FUNCTION hops(a int, b int) RETURNS int RETURN CASE WHEN a = b THEN 0"
      " ELSE (a >= 200)::int + (b >= 200)::int + (a % 200 <> b % 200)::int END");
  constexpr int64_t kVertices = 47000;
  constexpr int64_t kLeaves = 46800;
  for (const std::string method : {"auto", "exact"}) {
    SCOPED_TRACE(method);
    db().run("SELECT apsp2_compute('edges', method => $1)", {method});
    EXPECT_EQ(db().rows("SELECT count(*), bool_and(distance = hops(source, target))"
                        " FROM edges_distances WHERE source IN (0, 46341, 46999)"),
              (Rows{{std::to_string(3 * kVertices), "t"}}));
    EXPECT_EQ(db().integer("SELECT sum(pairs) FROM apsp2_histogram('edges_distances')"),
              kVertices * kVertices);
  }
  EXPECT_EQ(db().integer("SELECT pairs FROM apsp2_histogram('edges_distances') WHERE distance = 3"),
            kLeaves * (kLeaves - kLeaves / 200));
  EXPECT_EQ(db().integer("SELECT sum(reachable) FROM apsp2_centrality('edges_distances')"),
            kVertices * (kVertices - 1));
}

TEST_F(LargeGraph, LabelsThatOutgrowTheCacheAreRightAndStillChecked) {
  make_grid(400);
  db().run("SELECT apsp2_compute('edges', method => 'labels')");
  ASSERT_GT(db().integer("SELECT sum(length(data)) FROM edges_distances_apsp2_blocks"
                         " WHERE block >> 40 = 5"),
            24 << 20);
  const auto are_right = [](int first) {
    return "SELECT count(*), bool_and(distance = hops(source, target))"
           " FROM generate_series(" +
           std::to_string(first) +
           ", 159999, 16) i JOIN edges_distances ON (source, target) = (i, i * 7919 % 160000)";
  };
  Connection reader = connect();
  reader.run("BEGIN");
  EXPECT_EQ(reader.rows(are_right(0)), (Rows{{"10000", "t"}}));
  db().run(
      "UPDATE edges_distances_apsp2_blocks SET data = set_bit(data, 40, 1 - get_bit(data, 40))"
      " WHERE block >> 40 = 5 AND block % 100 = 0");
  reader.expect_error("XX001", are_right(1));
}

TEST_F(LargeGraph, AFewSourcesOrAShortLimitFitAMillionVertices) {
  make_grid(1000);
  constexpr int64_t kVertices = 1'000'000;
  // The vertices, their indexes and the graph.
  constexpr int64_t kFixedBytes = 150 * kVertices;

  db().run("SELECT apsp2_compute('edges', sources => 'SELECT generate_series(0, 999999, 10007)')");
  EXPECT_EQ(db().value("SELECT method FROM apsp2_results"), "exact");
  EXPECT_EQ(db().integer("SELECT sum(pairs) FROM apsp2_histogram('edges_distances')"),
            100 * kVertices);
  EXPECT_EQ(db().rows("SELECT count(*), bool_and(distance = hops(source, target))"
                      " FROM edges_distances WHERE target IN (0, 123456, 999999)"),
            (Rows{{"300", "t"}}));
  EXPECT_LT(size(), kFixedBytes + 2 * (100 * kVertices));

  db().run("SELECT apsp2_compute('edges', max_distance => 2)");
  // Straight pairs along rows and columns, and the two diagonals of each square.
  EXPECT_EQ(db().rows("SELECT * FROM apsp2_histogram('edges_distances')"),
            (Rows{{"0", std::to_string(kVertices)},
                  {"1", std::to_string(4 * 1000 * 999)},
                  {"2", std::to_string(4 * 1000 * 998 + 4 * 999 * 999)}}));
  EXPECT_EQ(db().rows("SELECT count(*), bool_and(distance = hops(source, target))"
                      " FROM edges_distances WHERE source IN (0, 123456)"),
            (Rows{{"19", "t"}}));
  EXPECT_LT(size(), kFixedBytes + 8 * (13 * kVertices));
}

TEST_F(LargeGraph, SearchesReadWhatTheyVisitAndReadItOnce) {
  make_grid(300);
  db().run("SELECT apsp2_compute('edges', max_distance => 0)");
  const int64_t whole_graph = block_accesses("SELECT count(*) FROM apsp2_edges('edges_distances')");
  for (const std::string call :
       {"apsp2_path('edges_distances', v, v + 600)", "apsp2_within('edges_distances', v, 2)"}) {
    SCOPED_TRACE(call);
    const int64_t once = block_accesses("SELECT count(*) FROM (VALUES (45150)) s(v), " + call);
    EXPECT_GT(once, 0);
    EXPECT_LT(once, whole_graph / 10);
    EXPECT_LE(
        block_accesses("SELECT count(*) FROM generate_series(1, 80000, 8) v, LATERAL " + call),
        2 * whole_graph);
  }
}

TEST_F(LargeGraph, AnOracleLookupReadsAFewPages) {
  make_grid(300);
  db().run("SELECT apsp2_compute('edges', method => 'oracle')");
  const int64_t pages = db().integer(
      "SELECT pg_relation_size('edges_distances_apsp2_blocks') / "
      "current_setting('block_size')::int");
  const int64_t read =
      block_accesses("SELECT * FROM edges_distances WHERE source = 17 AND target = 88000");
  EXPECT_GT(read, 0);
  EXPECT_LT(read, pages / 20);
}

TEST_F(LargeGraph, AnOracleHoldsAPathOfAHundredThousandVertices) {
  db().run(
      "SELECT apsp2_compute('SELECT v, v + 1 FROM generate_series(1, 99999) v', result => 'r',"
      " method => 'oracle')");
  EXPECT_EQ(
      db().rows("SELECT count(*), bool_and(distance BETWEEN b - a AND 2 * (b - a)"
                " AND distance = apsp2_distance('r', b, a))"
                " FROM generate_series(1, 20000, 1000) a, unnest('{0,1,300,80000}'::int[]) gap,"
                " LATERAL (SELECT a + gap) ends(b), r WHERE (source, target) = (a, b)"),
      (Rows{{"80", "t"}}));
  EXPECT_EQ(
      db().rows("SELECT count(*), bool_and(vertex = step + 1) FROM apsp2_path('r', 1, 100000)"),
      (Rows{{"100000", "t"}}));
}

}  // namespace
}  // namespace apsp2::test
