// Work stays within the settings, and memory comes back.
#include "support/backend.h"
#include "support/database.h"
#include "support/results.h"

#ifdef APSP2_SANITIZED
#define SKIP_IF_SANITIZED() GTEST_SKIP() << "the sanitizers hold memory of their own"
#else
#define SKIP_IF_SANITIZED() static_cast<void>(0)
#endif

namespace apsp2::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;

using Limits = DatabaseTest;

TEST_F(Limits, TooMuchIsRefusedWithTheNumbersAndAWayForward) {
  create_tangle(db(), "edges", 30000);
  compute(db(), "'VALUES (1, 2)', result => 'hops'");
  for (const Strings& work : Rows{{"apsp2.max_memory", "method => 'paper'"},
                                  {"apsp2.max_result_size", "method => 'exact'"},
                                  {"apsp2.max_result_size", "storage => 'rows'"}}) {
    db().run("RESET ALL; SET " + work[0] + " = '24MB'");
    const ServerMessage error = db().expect_refusal(
        "53400", "SELECT apsp2_compute('edges', result => 'hops', " + work[1] + ")");
    EXPECT_THAT(error.detail, ContainsRegex("needs about [0-9]+ [MG]B .*" + work[0] + " is 24 MB"));
    EXPECT_THAT(error.hint, AllOf(HasSubstr(work[0]), HasSubstr("max_distance")));
  }
  EXPECT_EQ(pairs_of(db(), "hops"), "1-2:1");
  compute(db(), "'edges', result => 'hops'");
  EXPECT_EQ(db().rows("SELECT method, size_bytes < 24 << 20 FROM apsp2_results"),
            (Rows{{"search", "t"}}));
}

TEST_F(Limits, WhatTheEstimateSaysFitsRunsAtExactlyThoseLimits) {
  db().run(
      "CREATE TABLE large AS SELECT i AS source, i / k AS target, i % 7 AS w"
      " FROM generate_series(1, 6000) i, generate_series(2, 3) k;"
      "CREATE TABLE small AS SELECT * FROM large WHERE source < 200");
  for (const std::string arguments :
       {"'large', method => 'pipeline'", "'large', method => 'exact'",
        "'large', method => 'oracle'", "'large', method => 'exact', directed => true",
        "'large', method => 'exact', max_distance => 2",
        "'large', method => 'labels', cost_column => 'w', sources => 'VALUES (1), (9)'",
        "'small', method => 'labels', cost_column => 'w'", "'large', method => 'search'",
        "'large', method => 'search', cost_column => 'w'", "'large', method => 'labels'",
        "'large', method => 'pipeline', directed => true", "'small', method => 'paper'",
        "'small', method => 'pipeline', storage => 'rows'",
        "'small', method => 'labels', cost_column => 'w', storage => 'rows'"}) {
    SCOPED_TRACE(arguments);
    const std::string estimate = " FROM apsp2_estimate(" + arguments + ")";
    const std::string call = "SELECT apsp2_compute(" + arguments + ", result => 'r')";
    db().run("RESET ALL");
    const Strings needs =
        db().rows("SELECT (memory_bytes + 1023) / 1024, (disk_bytes + 1023) / 1024" + estimate)[0];
    // Each limit alone, since a tight one on the disk makes the figures for the memory closer too.
    for (const std::string& limit : {"max_memory = " + needs[0], "max_result_size = " + needs[1]}) {
      db().run("RESET ALL; SET apsp2." + limit);
      EXPECT_EQ(db().value("SELECT fits" + estimate), "t") << limit;
      EXPECT_NO_THROW(db().run(call)) << limit;
    }
    db().run(joined("SET apsp2.max_result_size = ", std::to_string(std::stoll(needs[1]) - 1)));
    EXPECT_EQ(db().value("SELECT fits" + estimate), "f");
    db().expect_refusal("53400", call);
    db().run("DROP " + std::string(arguments.ends_with("'rows'") ? "TABLE" : "VIEW") +
             " IF EXISTS r");
  }
}

TEST_F(Limits, AHintNamesOnlyWhatTheCallCanTake) {
  create_path(db(), "edges", 2500);
  db().run("ALTER TABLE edges ADD cost float8 DEFAULT 1; SET apsp2.max_result_size = '400kB'");
  const auto hint = [&](const std::string& storage) {
    return db()
        .expect_refusal("53400",
                        "SELECT apsp2_compute('edges', cost_column => 'cost', storage => $1)",
                        {storage})
        .hint;
  };
  EXPECT_THAT(hint("packed"), HasSubstr("a query that selects fewer edges"));
  EXPECT_THAT(hint("rows"), HasSubstr("storage => 'packed', sources or max_cost"));
}

TEST_F(Limits, EachFunctionThatReadsTheWholeGraphObeysTheMemoryLimit) {
  create_tangle(db(), "edges", 150000);
  db().run("ALTER TABLE edges ADD w float8 DEFAULT random()");
  compute(db(), "'edges', result => 'hops', method => 'oracle', landmarks => 4");
  compute(db(), "'edges', result => 'costs', cost_column => 'w', sources => 'VALUES (1)'");
  db().run("SET apsp2.max_memory = '1MB'");
  for (const char* function :
       {"histogram('hops')",
        "histogram('hops', 2)",
        "histogram('costs', 1e-9)",
        "centrality('hops')",
        "centrality('costs')",
        "betweenness('hops', samples => 1)",
        "betweenness('costs', samples => 1)",
        "layout('hops')",
        "verify('hops', 1)",
        "verify('costs', 1)",
        "nearest('hops', 'VALUES (1)')",
        "nearest('costs', 'VALUES (1)')",
        "within('hops', 1, 1000)",
        "reach('costs', 1, 'infinity')",
        "row('hops', 1)",
        "cost_row('costs', 1)",
        "itinerary('costs', ARRAY[1, 75000], 100000)",
        "matrix('costs', ARRAY[1], ARRAY[2])",
        "service_areas('hops', ARRAY[1])",
        "point_matrix('costs', 'SELECT source, target, w FROM edges', 'VALUES (1, 1, 1)')",
        "edge_load('hops', samples => 1)"}) {
    const ServerMessage error =
        db().expect_refusal("53400", std::string("SELECT count(*) FROM apsp2_") + function);
    EXPECT_THAT(error.message, HasSubstr("apsp2.max_memory")) << function;
  }
  EXPECT_EQ(db().integer("SELECT apsp2_distance('hops', 1, 2)"), 1);
  EXPECT_EQ(db().integer("SELECT count(*) FROM apsp2_route('costs', 1, 1)"), 1);
}

// Under the cap, taking the memory first would give 53200.
TEST_F(Limits, ARefusalComesBeforeTheMemoryIsTaken) {
  SKIP_IF_SANITIZED();
  create_tangle(db(), "edges", 30000);
  Connection capped = connect();
  capped.run("SET apsp2.max_memory = '24MB'; SET apsp2.threads = 1; SET jit = off");
  compute(capped, "'VALUES (1, 2)'");
  limit_backend(db(), capped, "as",
                std::to_string((process_status(capped, "VmSize") + 49152) << 10));
  for (const char* arguments :
       {"'edges', method => 'paper'", "'SELECT 1, generate_series(1, 2000000000)'",
        "'SELECT 1, 2 FROM edges a, edges b'",
        "'SELECT repeat(source::text, 200000), target::text FROM edges'",
        "'edges', vertices => 'SELECT generate_series(1, 2000000000)'"}) {
    capped.expect_refusal("53400",
                          std::string("SELECT apsp2_compute(") + arguments + ", result => 'hops')");
  }
}

// Each cap makes another allocation the first to fail.
TEST_F(Limits, AFailedAllocationIsAnOrdinaryError) {
  SKIP_IF_SANITIZED();
  create_tangle(db(), "edges", 1500);
  compute(db(), "'edges', result => 'old'");
  for (const char* method : {"pipeline", "paper", "exact", "oracle", "labels", "search"}) {
    Connection capped = connect();
    capped.run("SET apsp2.threads = 2; SELECT apsp2_distance('old', 1, 2)");
    const std::int64_t start = process_status(capped, "VmSize");
    int failures = 0;
    for (std::int64_t spare = 256;; spare += spare / 2) {
      ASSERT_LT(spare, 4 << 20);
      limit_backend(db(), capped, "as", std::to_string((start + spare) << 10));
      try {
        capped.run("SELECT apsp2_histogram('old'), apsp2_compute('edges', method => $1)", {method});
        break;
      } catch (const SqlError& error) {
        ASSERT_THAT(error.fields.sqlstate, testing::StartsWith("53")) << error.what();
        ++failures;
      }
      EXPECT_EQ(process_status(capped, "Threads"), 1);
    }
    EXPECT_GT(failures, 0);
    EXPECT_EQ(db().integer("SELECT violations FROM apsp2_verify('edges_distances', 3)"), 0);
  }
}

TEST_F(Limits, LateralLookupsKeepMemoryFlat) {
  SKIP_IF_SANITIZED();
  create_tangle(db(), "edges", 300);
  compute(db(), "'SELECT source::text, target::text FROM edges', result => 'hops'");
  // Measured inside the query, before its end frees anything.
  db().run(R"(
      CREATE FUNCTION kilobytes() RETURNS bigint
        RETURN substring(pg_read_file('/proc/self/status') FROM 'RssAnon:\s*(\d+)')::bigint;
      SET work_mem = '64kB'; SET enable_memoize = off; SET jit = off)");
  for (const std::string lookup :
       {"(SELECT distance FROM hops WHERE source = a::text AND target = b::text OFFSET 0)",
        "apsp2_distance('hops', a, b)", "apsp2_path('hops', a::text, (a % 300 + 1)::text)",
        "apsp2_within('hops', a, 0)"}) {
    const std::int64_t growth = db().integer(
        "SELECT max(used) - min(used) FROM (SELECT CASE WHEN i % 10000 = 0 THEN kilobytes() END"
        " AS used, found FROM (SELECT i, i % 300 + 1 AS a, i % 299 + 1 AS b"
        " FROM generate_series(1, 100000) i) pairs, LATERAL " +
        lookup + " found OFFSET 0) samples");
    EXPECT_LT(growth, 512) << lookup;
  }
}

TEST_F(Limits, TwoHundredComputationsKeepMemoryFlat) {
  SKIP_IF_SANITIZED();
  create_tangle(db(), "edges", 300);
  db().run("SET synchronous_commit = off");
  std::int64_t warm = 0;
  for (size_t round = 0; round < 200; ++round) {
    compute(db(), "'edges', " + kLayouts[round % kLayouts.size()]);
    db().run(
        "SELECT apsp2_distance('edges_distances', 1, 2), min(distance) FROM edges_distances"
        " WHERE source = 1");
    if (round == 19) warm = process_status(db(), "RssAnon");
  }
  EXPECT_LT(process_status(db(), "RssAnon"), warm + 2048);
  EXPECT_EQ(process_status(db(), "Threads"), 1);
}

}  // namespace
}  // namespace apsp2::test
