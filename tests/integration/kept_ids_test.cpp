// After many lookups a connection finds integer ids without the index, and finds the same.
#include "support/database.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

class KeptIds : public DatabaseTest {
 protected:
  // A path over 1,000 ids from `first` on, with `step` between them.
  void compute_path(const std::string& type, const std::string& first, const std::string& step) {
    const auto id = [&](const char* index) {
      return joined("(", first, " + ", step, " * ", index, ")::", type);
    };
    db().run(joined("DROP TABLE IF EXISTS edges; CREATE TABLE edges AS SELECT ", id("(i - 1)"),
                    " AS source, ", id("i"), " AS target FROM generate_series(1::int8, 999) i"));
    compute(db(), "'edges', result => 'hops'");
  }

  // Each is a query of its own, and empty if there is no row.
  Strings distances(const std::string& source, const std::string& target) {
    return db().column(
        joined("SELECT distance FROM hops WHERE source = ", source, " AND target = ", target));
  }
  void look_up_often(const std::string& id) {
    for (int i = 0; i < 20; ++i) ASSERT_EQ(distances(id, id), Strings{"0"});
  }
  bool uses_the_index(const std::string& id) {
    const std::string scans =
        "SELECT sum(pg_stat_get_xact_numscans(indexrelid)) FROM pg_index WHERE indrelid = "
        "'hops_apsp2_vertices'::regclass";
    db().run("BEGIN");
    const std::string before = db().value(scans);
    distances(id, id);
    const bool has_scanned = db().value(scans) != before;
    db().run("COMMIT");
    return has_scanned;
  }
};

TEST_F(KeptIds, AreUsedOnlyWhereTheyLieClose) {
  for (const Strings& ids : Rows{{"int2", "-1000", "2", "close"},
                                 {"int4", "2147481649", "2", "close"},
                                 {"int8", "(-9223372036854775807)", "3", "close"},
                                 {"int8", "(-9000000000000000000)", "9000000000000000", "apart"}}) {
    SCOPED_TRACE(ids[1]);
    compute_path(ids[0], ids[1], ids[2]);
    const auto id = [&](const char* index) {
      return joined("(", ids[1], " + ", ids[2], "::int8 * ", index, ")");
    };
    EXPECT_TRUE(uses_the_index(id("0")));
    look_up_often(id("0"));
    EXPECT_EQ(uses_the_index(id("0")), ids[3] == "apart");
    EXPECT_EQ(distances(id("0"), id("999")), Strings{"999"});
    EXPECT_EQ(distances(id("500"), id("3")), Strings{"497"});
    for (const std::string& absent : {id("0") + " - 1", id("5") + " + 1", id("999") + " + 1"})
      EXPECT_EQ(distances(id("0"), absent), Strings{}) << absent;
  }
}

TEST_F(KeptIds, GiveWayToChangesAndRefreshes) {
  compute_path("int4", "0", "2");
  db().run("SELECT apsp2_follow('hops')");
  db().run("SET apsp2.refresh_after = -1");
  look_up_often("0");
  ASSERT_FALSE(uses_the_index("0"));
  Connection writer = connect();
  writer.run("INSERT INTO edges VALUES (0, 7), (7, 5000); DELETE FROM edges WHERE target = 1998");
  for (int refreshes = 0; refreshes < 2; ++refreshes) {
    look_up_often("0");
    EXPECT_EQ(distances("2", "7"), Strings{"2"});
    EXPECT_EQ(distances("5000", "1996"), Strings{"1000"});
    EXPECT_EQ(distances("1998", "1998"), Strings{});
    writer.run("SELECT apsp2_refresh('hops')");
  }
}

}  // namespace
}  // namespace apsp2::test
