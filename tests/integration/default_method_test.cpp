// The default on graphs whose pairs are too many to store, and what a user is told about it.
#include "support/database.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

class DefaultMethod : public DatabaseTest {
 protected:
  // It has no hubs, so every index grows almost as its pairs do.
  void create_edges(int vertices) {
    db().run(joined("CREATE TABLE edges AS SELECT i / 4 AS source, abs(hashint4(i) % ",
                    std::to_string(vertices), ") AS target, (1 + i % 9) / 4.0 AS c",
                    " FROM generate_series(0, 4 * ", std::to_string(vertices), " - 1) i"));
  }

  std::string notices() {
    std::string text;
    for (const ServerMessage& notice : db().take_notices()) {
      text += joined(notice.message, " ", notice.detail, " ", notice.hint, "\n");
    }
    return text;
  }

  std::string method() {
    return db().value(
        "SELECT method || ' ' || guarantee FROM apsp2_results WHERE result = 'r'::regclass");
  }
};

TEST_F(DefaultMethod, SearchesExactlyWhereNoIndexFitsAndSaysSo) {
  create_edges(5000);
  for (const std::string kind : {"", ", directed => true", ", cost_column => 'c'",
                                 ", directed => true, cost_column => 'c'"}) {
    SCOPED_TRACE(kind);
    db().run("RESET ALL; DROP VIEW IF EXISTS r, truth");
    compute(db(), "'edges', result => 'truth', sources => 'SELECT generate_series(1, 9)'" + kind);
    db().run("SET apsp2.max_result_size = '2500kB'");
    notices();
    compute(db(), "'edges', result => 'r'" + kind);
    EXPECT_THAT(notices(), ContainsRegex("using the method search.*would need about [0-9]+ [kM]B"));
    EXPECT_EQ(method(), "search exact");
    EXPECT_THAT(db().value("SELECT detail FROM apsp2_stages('r') WHERE stage = 'order'"),
                AllOf(HasSubstr("took search"), HasSubstr("labels would pass the")));
    for (const std::string wanted :
         {"source BETWEEN 1 AND 9", "source < 10 AND source > 0 AND target % 700 = 0",
          "source IN (2, 3) AND distance <= 2", "source = 4 AND target = 1 AND distance < 3"}) {
      const auto rows = [&](const char* result) {
        return db().rows(
            joined("SELECT count(*), sum(distance * target) FROM ", result, " WHERE ", wanted));
      };
      EXPECT_EQ(rows("r"), rows("truth")) << wanted;
    }
    EXPECT_EQ(db().integer("SELECT violations FROM apsp2_verify('r', 3)"), 0);
  }
}

TEST_F(DefaultMethod, SamplesItsSummariesOnlyWhereAllPairsWouldPassTheLimits) {
  create_edges(5000);
  const std::string histogram = "SELECT * FROM apsp2_histogram('r')";
  compute(db(), "'edges', result => 'r'");
  const Rows truth = db().rows(histogram);
  EXPECT_THAT(notices(), IsEmpty());

  db().run("SET apsp2.max_result_size = '2500kB'");
  compute(db(), "'edges', result => 'r'");
  notices();
  EXPECT_NE(db().rows(histogram), truth);
  EXPECT_THAT(notices(), AllOf(HasSubstr("estimated from sampled"), HasSubstr("'search'")));
  db().run("SELECT count(*) FROM apsp2_centrality('r')");
  EXPECT_THAT(notices(), HasSubstr("estimated from sampled"));
  EXPECT_EQ(db().rows("SELECT distance, count(*) FROM r GROUP BY 1 ORDER BY 1"), truth);

  compute(db(), "'edges', result => 'r', method => 'search'");
  EXPECT_EQ(db().rows(histogram), truth);
  EXPECT_THAT(notices(), IsEmpty());
}

TEST_F(DefaultMethod, ABoundOnTheDistanceCutsTheSearchOfOnePairShort) {
  create_path(db(), "edges", 60000);
  compute(db(),
          "'SELECT *, 1 AS c FROM edges', result => 'r', cost_column => 'c', method => 'search'");
  const auto pages = [&](const std::string& bound) {
    Connection reader = connect();
    reader.run("PREPARE pair AS SELECT * FROM r WHERE source = 1 AND target = 60000" + bound);
    reader.run("EXECUTE pair; SELECT pg_stat_force_next_flush()");
    reader.run("BEGIN; EXECUTE pair");
    return reader.integer("SELECT pg_stat_get_xact_blocks_fetched('r_apsp2_blocks'::regclass)");
  };
  EXPECT_LT(pages(" AND distance < 10"), pages("") / 4);
}

TEST_F(DefaultMethod, HintsNameOnlyCallsThatWork) {
  create_edges(5000);
  db().run("SET apsp2.max_result_size = '2500kB'");
  for (const std::string kind : {", directed => true", ", cost_column => 'c'"}) {
    const std::string call = "SELECT apsp2_compute('edges', result => 'r'" + kind;
    EXPECT_THAT(db().expect_refusal("53400", call + ", method => 'exact')").hint,
                AllOf(HasSubstr("leave method out"), Not(HasSubstr("oracle"))));
    db().run(call + "); DROP VIEW r");
  }
  db().run("SET apsp2.max_result_size = '500kB'");
  for (const char* method : {"auto", "exact", "search"}) {
    EXPECT_THAT(
        db().expect_refusal("53400", "SELECT apsp2_compute('edges', method => $1)", {method}).hint,
        AllOf(HasSubstr("fewer edges"), Not(HasSubstr("method out"))));
  }
}

// The first table that the call makes stops it, which is after the notice and before the work.
TEST_F(DefaultMethod, ANamedMethodSaysAheadThatItWillTakeLong) {
  create_edges(60000);
  db().run(R"(
      CREATE FUNCTION stop() RETURNS event_trigger LANGUAGE plpgsql AS $$BEGIN RAISE 'stop'; END$$;
      CREATE EVENT TRIGGER stop ON ddl_command_start WHEN TAG IN ('CREATE TABLE')
        EXECUTE FUNCTION stop();
      SET apsp2.threads = 1)");
  const auto notices_of = [&](const std::string& arguments) {
    db().expect_error("P0001", "SELECT apsp2_compute('edges', " + arguments + ")");
    return notices();
  };
  EXPECT_THAT(notices_of("method => 'labels', cost_column => 'c'"),
              ContainsRegex("the method labels will take roughly [0-9]+ minutes"));
  EXPECT_THAT(notices_of("method => 'exact'"), IsEmpty());
}

}  // namespace
}  // namespace apsp2::test
