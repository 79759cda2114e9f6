// From each earlier release: its catalog under this library, and ALTER EXTENSION UPDATE.
#include "support/database.h"
#include "support/process.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

using testing::IsEmpty;

// A line for each member of the extension, with all that a user could see of it.
Strings catalog_of(Connection& connection) {
  return connection.column(R"(
      SELECT concat_ws(' | ', pg_describe_object(classid, objid, 0),
               obj_description(objid, classid::regclass::name),
               (SELECT pg_get_functiondef(oid) || coalesce(proacl::text, '') FROM pg_proc p
                WHERE (p.tableoid, p.oid) = (classid, objid)),
               (SELECT pg_get_viewdef(oid) || coalesce(relacl::text, '') FROM pg_class c
                WHERE (c.tableoid, c.oid) = (classid, objid)),
               (SELECT (evtevent, evtfoid::regproc, evtenabled, evttags)::text
                FROM pg_event_trigger t WHERE (t.tableoid, t.oid) = (classid, objid))) COLLATE "C"
      FROM pg_depend JOIN pg_extension e ON (refclassid, refobjid) = (e.tableoid, e.oid)
      WHERE extname = 'apsp2' AND deptype = 'e' ORDER BY 1)");
}

struct Released {
  const char* version;
  Release functions;
  int results;
};

std::ostream& operator<<(std::ostream& out, const Released& release) {
  return out << release.version;
}

constexpr Released kReleases[] = {{"1.0.0", Release::kFirst, 5}, {"1.1.0", Release::kSecond, 10}};

// Has a release's catalog, and the results that the release wrote, which dumps/make describes.
class Upgrade : public EmptyDatabaseTest, public testing::WithParamInterface<Released> {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(EmptyDatabaseTest::SetUp());
    db().run(joined("CREATE EXTENSION apsp2 VERSION '", GetParam().version, "'"));
    output_of({"psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1",
               joined("--file=", APSP2_SOURCE_DIR, "/tests/integration/dumps/", GetParam().version,
                      ".sql"),
               address().conninfo()});
  }

  std::string version() {
    return db().value("SELECT extversion FROM pg_extension WHERE extname = 'apsp2'");
  }
  void expect_released_rows() {
    EXPECT_EQ(db().integer("SELECT count(*) FROM digests WHERE md5 = digest(result)"),
              GetParam().results);
  }
};
class FirstUpgrade : public Upgrade {};
class SecondUpgrade : public Upgrade {};

INSTANTIATE_TEST_SUITE_P(Releases, Upgrade, testing::ValuesIn(kReleases));
INSTANTIATE_TEST_SUITE_P(Releases, FirstUpgrade, testing::Values(kReleases[0]));
INSTANTIATE_TEST_SUITE_P(Releases, SecondUpgrade, testing::Values(kReleases[1]));

TEST_P(Upgrade, TheLibraryWorksUnderTheReleasedCatalog) {
  ASSERT_EQ(version(), GetParam().version);
  expect_released_rows();
  const Strings before = relations(db());
  for (const std::string& result : db().column("SELECT result FROM digests")) {
    if (db().value("SELECT pg_typeof(distance) FROM " + result + " LIMIT 1") == "integer") {
      EXPECT_THAT(read_every_way(db(), result, GetParam().functions), testing::Not(IsEmpty()));
    } else {
      EXPECT_EQ(db().number("SELECT apsp2_cost($1, 0, 101)", {result}), 2);
    }
  }
  Connection current(create_database());
  current.run("CREATE EXTENSION apsp2");
  for (Connection* connection : {&db(), &current}) create_tangle(*connection, "tangle", 300);
  for (const std::string& layout : kLayouts) {
    SCOPED_TRACE(layout);
    const std::string arguments = "'tangle', result => 'hops', " + layout;
    const std::string estimate = "SELECT * FROM apsp2_estimate(" + arguments + ")";
    EXPECT_EQ(db().rows(estimate), current.rows(estimate));
    for (Connection* connection : {&db(), &current}) compute(*connection, arguments);
    db().run(
        "ALTER TABLE hops RENAME TO moved; SELECT apsp2_refresh('moved'); TABLE apsp2_results");
    EXPECT_EQ(pairs_of(db(), "moved"), pairs_of(current, "hops"));
    db().run(layout == kLayouts.back() ? "DROP TABLE moved" : "DROP VIEW moved");
  }
  db().run("DROP TABLE tangle");
  EXPECT_EQ(relations(db()), before);
}

// The triggers of 1.1.0 believe the setting for as long as the library is not loaded.
TEST_P(Upgrade, AnEarlySettingEndsWithLoadingOrWithTheUpdate) {
  connect().run(
      "SET apsp2.is_unwatched = on; SELECT FROM apsp2_results; ALTER VIEW tiles RENAME TO loaded");
  db().run("ALTER EXTENSION apsp2 UPDATE");
  connect().run("SET apsp2.is_unwatched = on; ALTER VIEW lists RENAME TO updated");
  EXPECT_THAT(relations(db()),
              testing::IsSupersetOf({"loaded_apsp2_blocks", "updated_apsp2_blocks"}));
  EXPECT_EQ(db().value("SELECT FROM apsp2_results; SHOW apsp2.is_unwatched"), "off");
}

TEST_P(Upgrade, AnUpdatedCatalogEqualsAFreshOne) {
  const Strings released = catalog_of(db());
  db().run("ALTER EXTENSION apsp2 UPDATE");
  EXPECT_EQ(version(), "1.2.0");
  Connection fresh(create_database());
  fresh.run("CREATE EXTENSION apsp2");
  EXPECT_THAT(catalog_of(db()), testing::ContainerEq(catalog_of(fresh)));
  EXPECT_NE(catalog_of(db()), released);
}

TEST_P(Upgrade, ResultsGrantsAndUsersViewsSurvive) {
  create_role("reader");
  db().run(R"(
      CREATE VIEW listed AS SELECT result, method, edge_count FROM apsp2_results ORDER BY 1;
      CREATE VIEW corner AS SELECT target, distance, apsp2_distance('lists', source, target) AS near,
        (SELECT count(*) FROM apsp2_path('tiles', source, target)) AS steps
        FROM tiles WHERE source = 0 ORDER BY 1;
      CREATE VIEW counted AS SELECT * FROM apsp2_histogram('tiles');
      CREATE VIEW sized AS SELECT * FROM apsp2_estimate('edges');
      CREATE VIEW making AS SELECT apsp2_compute('edges', result => 'pg_temp.made', seed => 3);
      CREATE VIEW watched AS SELECT count(*) FROM apsp2_progress, apsp2_shards, apsp2_list_results();
      GRANT SELECT ON tiles, lists, edges, listed, corner, counted, sized, watched TO reader;
      ALTER VIEW lists RENAME distance TO hops; ALTER VIEW lists SET (security_barrier))");
  const auto seen = [&] {
    Connection reader = connect("reader");
    std::vector<Rows> all{read_every_way(reader, "tiles", GetParam().functions)};
    for (const std::string view : {"listed", "corner", "counted", "sized", "watched"}) {
      all.push_back(reader.rows("TABLE " + view));
    }
    all.push_back(reader.rows(
        "SELECT max(hops), (SELECT reloptions FROM pg_class WHERE relname = 'lists') FROM lists"));
    return all;
  };
  const std::vector<Rows> before = seen();
  db().run("ALTER EXTENSION apsp2 UPDATE");
  EXPECT_THAT(db().take_notices(), IsEmpty());
  EXPECT_EQ(seen(), before);
  expect_released_rows();
  EXPECT_EQ(db().value("TABLE making"), "made");
  db().run("SELECT apsp2_refresh(result) FROM digests");
  EXPECT_EQ(db().integer("SELECT apsp2_distance('limited_tiles', 1, 102)"), 2);
}

TEST_P(SecondUpgrade, WhatNeedsParallelEdgesAsksForARefresh) {
  db().run("ALTER EXTENSION apsp2 UPDATE");
  const std::string costs = "SELECT max(total_cost) FROM apsp2_itinerary('labels', ARRAY[0, 1";
  EXPECT_EQ(db().integer(costs + "], avoid_vertices => ARRAY[100])"), 1);
  EXPECT_EQ(db().integer(costs + "], direct => false)"), 3);
  const std::string point = "'VALUES (1, 1, 0.5)'";
  const Strings queries = {
      costs + "], avoid_edges => '{1}')", costs + "], routes => 2)",
      costs + "], restrictions => 'VALUES (ARRAY[1], NULL)')",
      costs + ", 1, 0], u_turns => false) WHERE leg = 3",
      joined("SELECT cost + 3 FROM apsp2_point_matrix('labels', ", point, ", ", point, ")")};
  for (const std::string& query : queries)
    EXPECT_THAT(db().expect_refusal("55000", query).hint, testing::HasSubstr("apsp2_refresh"));
  const std::string loads = "SELECT sum(load)::bigint FROM apsp2_edge_load('labels')";
  const std::string load = db().value(loads);
  EXPECT_THAT(db().take_notices(), testing::SizeIs(1));

  db().run("SELECT apsp2_refresh('labels')");
  Strings answers;
  for (const std::string& query : queries) answers.push_back(db().value(query));
  EXPECT_EQ(answers, (Strings{"3", "3", "3", "4", "3"}));
  EXPECT_EQ(db().value(loads), load);
  EXPECT_THAT(db().take_notices(), IsEmpty());
}

TEST_P(FirstUpgrade, ARightThatWasRevokedStaysRevoked) {
  create_role("reader");
  create_role("worker");
  db().run(
      "REVOKE EXECUTE ON FUNCTION apsp2_compute FROM PUBLIC; GRANT EXECUTE ON FUNCTION "
      "apsp2_compute TO worker");
  db().run("ALTER EXTENSION apsp2 UPDATE");
  const std::string call = "SELECT apsp2_compute('VALUES (1, 2)', result => 'pg_temp.hops')";
  connect("reader").expect_error("42501", call);
  connect("worker").run(call);
}

TEST_P(FirstUpgrade, OldResultsThenOutlastTruncate) {
  db().run("ALTER TABLE landmarks_apsp2_run DROP seed");
  db().run("ALTER EXTENSION apsp2 UPDATE");
  const std::vector<ServerMessage> warnings = db().take_notices();
  ASSERT_THAT(warnings, testing::SizeIs(1));
  EXPECT_THAT(warnings[0].message, testing::HasSubstr("landmarks was left as it is"));
  EXPECT_THAT(db().value("SELECT obj_description('pairs_apsp2_run'::regclass)"),
              testing::HasSubstr("result pairs"));
  const std::string pairs = pairs_of(db(), "limited_tiles");
  db().run(
      "TRUNCATE limited_tiles_apsp2_run, limited_tiles_apsp2_vertices, limited_tiles_apsp2_blocks");
  db().expect_refusal("55000", "SELECT count(*) FROM limited_tiles");
  db().run("SELECT apsp2_refresh('limited_tiles')");
  EXPECT_EQ(pairs_of(db(), "limited_tiles"), pairs);
}

TEST_P(FirstUpgrade, AResultWithoutADefinitionCanBeComputedAgain) {
  db().run("TRUNCATE tiles_apsp2_run, tiles_apsp2_vertices, tiles_apsp2_blocks");
  db().run("ALTER VIEW tiles RENAME TO edges_distances");
  EXPECT_THAT(db().expect_refusal("55000", "SELECT apsp2_refresh('edges_distances')").hint,
              testing::HasSubstr("apsp2_compute"));
  EXPECT_EQ(db().integer("SELECT apsp2_distance(apsp2_compute('edges'), 0, 101)"), 2);
}

}  // namespace
}  // namespace apsp2::test
