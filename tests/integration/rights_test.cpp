// A role computes with its own rights, and reads just the results that it was granted.
#include "support/background.h"
#include "support/database.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

using testing::IsEmpty;

class Rights : public DatabaseTest {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(DatabaseTest::SetUp());
    create_role("keeper");
    create_role("visitor");
    db().run("GRANT CREATE ON SCHEMA public TO keeper, visitor");
    keeper_.emplace(connect("keeper"));
    visitor_.emplace(connect("visitor"));
    create_path(keeper(), "edges", 3);
  }

  Connection& keeper() { return *keeper_; }
  Connection& visitor() { return *visitor_; }

 private:
  std::optional<Connection> keeper_;
  std::optional<Connection> visitor_;
};

TEST_F(Rights, EdgesAreReadWithTheCallersPrivileges) {
  for (const char* call : {"apsp2_compute('edges')", "apsp2_compute('TABLE edges')",
                           "apsp2_compute('VALUES (1, 2)', vertices => 'SELECT source FROM edges')",
                           "apsp2_estimate('edges')"}) {
    visitor().expect_error("42501", std::string("SELECT ") + call);
  }
  keeper().run(
      "ALTER TABLE edges ADD secret text; GRANT SELECT (source, target) ON edges TO visitor");
  EXPECT_EQ(pairs_of(visitor(), compute(visitor(), "'edges'")), "1-2:1 1-3:2 2-3:1");
}

TEST_F(Rights, RowLevelSecurityFiltersTheEdges) {
  keeper().run(R"(
      GRANT SELECT ON edges TO visitor;
      ALTER TABLE edges ENABLE ROW LEVEL SECURITY;
      CREATE POLICY first_only ON edges USING (source = 1))");
  EXPECT_EQ(pairs_of(visitor(), compute(visitor(), "'edges'")), "1-2:1");
  db().run("SELECT apsp2_refresh('edges_distances')");
  EXPECT_EQ(pairs_of(visitor(), "edges_distances"), "1-2:1");
}

TEST_F(Rights, AResultGoesWhereTheCallerCanCreate) {
  db().run("REVOKE CREATE ON SCHEMA public FROM visitor; GRANT SELECT ON edges TO visitor");
  visitor().expect_refusal("42501", "SELECT apsp2_compute('edges')");
  compute(visitor(), "'edges', result => 'pg_temp.hops'");
  db().run("CREATE SCHEMA AUTHORIZATION visitor; CREATE SCHEMA closed");
  visitor().expect_refusal("42501", "SELECT apsp2_compute('edges', result => 'closed.hops')");
  compute(visitor(), "'edges'");
  EXPECT_EQ(db().value("SELECT result FROM apsp2_results"), "visitor.edges_distances");
}

TEST_F(Rights, AnEdgeQueryCannotWrite) {
  keeper().run(R"(
      CREATE SEQUENCE counter;
      CREATE TEMP TABLE notes (note int);
      CREATE FUNCTION run(statements text) RETURNS int LANGUAGE plpgsql
        AS $$BEGIN EXECUTE statements; RETURN 2; END$$)");
  const Strings before = relations(db());
  for (const char* query :
       {"DELETE FROM edges RETURNING *", "WITH d AS (DELETE FROM edges RETURNING *) TABLE d",
        "SELECT * INTO copy FROM edges", "SELECT * FROM edges FOR UPDATE", "DROP TABLE edges",
        "SELECT 1, run('INSERT INTO notes VALUES (1)')"}) {
    keeper().expect_refusal("25006", "SELECT apsp2_compute($1)", {query});
  }
  for (const char* query :
       {"SELECT 1, nextval('counter')", "SELECT 1, run('DELETE FROM edges')",
        "SELECT 1, run('CREATE TABLE made ()')", "SELECT 1, apsp2_compute('edges')::int",
        "SELECT 1, lo_create(0)::int"}) {
    keeper().expect_error("25006", "SELECT apsp2_compute($1)", {query});
    keeper().expect_error("25006", "SELECT apsp2_compute('edges', sources => $1)",
                          {std::string("SELECT id FROM (") + query + ") q(one, id)"});
  }
  EXPECT_THROW(
      compute(keeper(), "$1", {"SELECT 1, run('RESET transaction_read_only; DELETE FROM edges')"}),
      SqlError);
  EXPECT_EQ(relations(db()), before);
  EXPECT_EQ(keeper().rows("SELECT count(*), nextval('counter') FROM edges"), (Rows{{"2", "1"}}));

  compute(keeper(), "$1", {"SELECT 1, run('SET work_mem = 777')"});
  EXPECT_NE(keeper().value("SHOW work_mem"), "777kB");
}

TEST_F(Rights, OneGrantOpensEverythingAndOneRevokeClosesIt) {
  create_tangle(keeper(), "tangle", 300);
  for (const std::string& layout : kLayouts) {
    SCOPED_TRACE(layout);
    compute(keeper(), "'tangle', result => 'hops', " + layout);
    keeper().run("GRANT SELECT ON hops TO visitor");
    EXPECT_EQ(read_every_way(visitor(), "hops"), read_every_way(keeper(), "hops"));
    EXPECT_EQ(visitor().value("SELECT result FROM apsp2_results"), "hops");
    visitor().expect_refusal("42501", "SELECT apsp2_refresh('hops')");
    visitor().expect_refusal("42501", "SELECT apsp2_follow('hops')");
    visitor().expect_refusal("42501", "SELECT apsp2_unfollow('hops')");
    visitor().expect_refusal("42501", "SELECT apsp2_drop('hops')");
    visitor().expect_refusal("42501", "SELECT apsp2_compute('VALUES (1, 2)', result => 'hops')");

    keeper().run("REVOKE SELECT ON hops FROM visitor");
    for (const std::string& query : reading_queries(visitor(), "hops")) {
      visitor().expect_error("42501", query);
    }
    EXPECT_THAT(visitor().rows("SELECT * FROM apsp2_list_results()"), IsEmpty());
  }
}

// So that a new function of the library cannot be left out of the test above.
TEST_F(Rights, EveryFunctionOfAResultIsTried) {
  std::string tried = "apsp2_refresh( apsp2_follow( apsp2_unfollow( apsp2_drop(";
  for (const std::string& query : reading_queries(db(), "hops")) tried += query;
  for (const std::string& name :
       db().column("SELECT proname FROM pg_proc WHERE proname LIKE 'apsp2%'"
                   " AND proargnames[1] = 'result' AND pronargs > 0 AND probin IS NOT NULL")) {
    EXPECT_THAT(tried, testing::HasSubstr(name + '('));
  }
}

TEST_F(Rights, TheInternalFunctionsNeedTheKeyAndNoReaderSeesIt) {
  keeper().run("ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO visitor");
  compute(keeper(), "'edges', result => 'hops'");
  const std::string key = keeper().value("SELECT key FROM hops_apsp2_run");
  for (const std::string table : {"run", "vertices", "blocks"}) {
    visitor().expect_error("42501", "TABLE hops_apsp2_" + table);
  }
  EXPECT_THAT(visitor().rows("SELECT * FROM pg_stats WHERE tablename LIKE 'hops%'"), IsEmpty());
  for (const char* query :
       {"EXPLAIN (ANALYZE, VERBOSE) TABLE hops", "SELECT pg_get_viewdef('hops')"}) {
    EXPECT_THAT(visitor().column(query), testing::Each(testing::Not(testing::HasSubstr(key))));
  }

  compute(visitor(), "'VALUES (1, 2)', result => 'own'");
  for (const std::string guess : {"0", "NULL", "(SELECT key FROM own_apsp2_run)"}) {
    const std::string start = "('hops_apsp2_blocks', " + guess;
    // The view's own lookups, with the right key, are open in the same query.
    const std::string beside = " FROM hops WHERE distance = 1";
    visitor().expect_error("XX001", joined("SELECT apsp2_lookup", start, ", 0, 1)", beside));
    visitor().expect_error("XX001", joined("SELECT apsp2_near", start, ", 0)", beside));
    visitor().expect_error("XX001",
                           joined("SELECT apsp2_is_near", start, ", 0, 1, 1, true)", beside));
  }
}

TEST_F(Rights, AnOpenCallSiteChecksEachCaller) {
  compute(keeper(), "'edges', result => 'hops'");
  db().run(R"(
      CREATE FUNCTION far() RETURNS int LANGUAGE plpgsql
        AS $$BEGIN RETURN apsp2_distance('hops', 1, 3); END$$;
      BEGIN; SELECT far(); SET ROLE visitor)");
  db().expect_refusal("42501", "SELECT far()");
}

TEST_F(Rights, PartialRightsDoNotOpenTheFunctions) {
  compute(keeper(), "'edges', result => 'hops', storage => 'rows'");
  keeper().run("GRANT SELECT (source) ON hops TO visitor");
  visitor().expect_refusal("42501", "SELECT apsp2_distance('hops', 1, 3)");
  keeper().run(R"(
      GRANT SELECT ON hops TO visitor;
      ALTER TABLE hops ENABLE ROW LEVEL SECURITY;
      CREATE POLICY near_only ON hops USING (distance < 2);
      SELECT apsp2_refresh('hops'))");
  visitor().expect_refusal("42501", "SELECT apsp2_distance('hops', 1, 3)");
  // A new relation would keep the grant and lose the policy.
  keeper().expect_refusal("55000", "SELECT apsp2_compute('edges', result => 'hops')");
  EXPECT_EQ(pairs_of(visitor(), "hops"), "1-2:1 2-3:1");
}

TEST_F(Rights, ARefreshRunsAsTheOwner) {
  compute(visitor(), "$$SELECT current_user::text, 'x'$$, result => 'hops'");
  db().run("SELECT apsp2_refresh('hops')");
  EXPECT_EQ(pairs_of(visitor(), "hops"), "visitor-x:1");
  EXPECT_EQ(db().value("SELECT current_user"), "postgres");
  for (const char* query : {"TABLE edges", "SELECT set_config('role', 'postgres', true), 'x'",
                            "SELECT set_config('session_authorization', 'postgres', true), 'x'"}) {
    visitor().run(
        "UPDATE hops_apsp2_run SET edges = $1, source_column = NULL, target_column = NULL",
        {query});
    db().expect_error("42501", "SELECT apsp2_refresh('hops')");
  }
}

TEST_F(Rights, ADefaultNameHandsNoEdgesToAnotherRole) {
  compute(visitor(), "'VALUES (7, 8)', result => 'edges_distances'");
  visitor().run("UPDATE edges_distances_apsp2_run SET edge_table = 'public.edges'");
  db().expect_refusal("42P07", "SELECT apsp2_compute('edges')");
  EXPECT_EQ(pairs_of(visitor(), "edges_distances"), "7-8:1");

  visitor().run("DROP VIEW edges_distances");
  compute(keeper(), "'edges'");
  db().expect_refusal("42P07", "SELECT apsp2_compute('edges', vertices => 'VALUES (9)')");
  compute(db(), "'edges'");
  EXPECT_NO_THROW(keeper().run("SELECT apsp2_drop('edges_distances')"));
}

TEST_F(Rights, ANewOwnerGetsAllOfIt) {
  compute(keeper(), "'VALUES (1, 3)', result => 'hops'");
  db().run("ALTER VIEW hops OWNER TO visitor");
  keeper().expect_error("42501", "TABLE hops_apsp2_vertices");
  visitor().run("SELECT apsp2_refresh('hops')");
  db().run("REASSIGN OWNED BY visitor TO keeper");
  keeper().run("SELECT apsp2_refresh('hops')");
  db().run("DROP OWNED BY keeper");
  EXPECT_THAT(relations(db()), IsEmpty());
}

TEST_F(Rights, AMemberOfTheOwningRoleCanReplaceIt) {
  compute(keeper(), "'edges'");
  db().run("GRANT keeper TO visitor");
  visitor().run("SELECT apsp2_compute('edges'), apsp2_refresh('edges_distances')");
  EXPECT_EQ(db().column("SELECT DISTINCT relowner::regrole FROM pg_class WHERE relname ~ '^edges'"),
            Strings{"keeper"});
}

TEST_F(Rights, AnotherRolesTableCannotPoseAsAPartOfAResult) {
  compute(keeper(), "'edges', result => 'hops'");
  keeper().run("GRANT ALL ON hops, edges TO visitor");
  for (const std::string relation : {"hops", "edges"}) {
    visitor().run("CREATE TABLE posing_" + relation + " (block bigint, data bytea)");
    visitor().run(joined("CREATE CONSTRAINT TRIGGER apsp2_blocks AFTER DELETE ON posing_", relation,
                         " FROM ", relation, " FOR EACH ROW EXECUTE FUNCTION apsp2_link()"));
  }
  db().run("ALTER VIEW hops RENAME TO moved; ALTER TABLE edges ADD note text");
  db().run("ALTER VIEW moved OWNER TO postgres; ALTER VIEW moved OWNER TO keeper");
  keeper().run("ALTER TABLE edges DROP note");
  EXPECT_EQ(db().column("SELECT tablename FROM pg_tables WHERE tableowner = 'visitor' ORDER BY 1"),
            (Strings{"posing_edges", "posing_hops"}));
  EXPECT_EQ(keeper().value("SELECT apsp2_distance('moved', 1, 3)"), "2");
  EXPECT_THROW(compute(keeper(), "'VALUES (1, 2)', result => 'edges'"), SqlError);
}

TEST_F(Rights, ProgressShowsOthersOnlyThatWorkIsRunning) {
  db().run("SELECT pg_advisory_lock(1)");
  const Background computing(keeper(),
                             "SELECT apsp2_compute('SELECT 1, 2 FROM pg_advisory_xact_lock(1)')");
  ASSERT_TRUE(computing.blocks(db()));
  EXPECT_EQ(visitor().value("SELECT stage FROM apsp2_progress"), "NULL");
  EXPECT_EQ(connect("keeper").value("SELECT stage FROM apsp2_progress"), "read");
}

TEST_F(Rights, ARefreshNeverReadsTheCallersTemporaryTablesInstead) {
  compute(keeper(), "'TABLE edges', result => 'hops'");
  keeper().run(R"(
      CREATE FUNCTION renew() RETURNS regclass LANGUAGE sql SECURITY DEFINER
      SET search_path = public, pg_temp AS $$SELECT apsp2_refresh('public.hops')$$)");
  for (Connection* caller : {&visitor(), &keeper()}) {
    caller->run(R"(
        CREATE TEMP VIEW edges (source, target) AS VALUES (8, 9); GRANT SELECT ON edges TO PUBLIC;
        SELECT renew())");
    EXPECT_EQ(pairs_of(keeper(), "hops"), "1-2:1 1-3:2 2-3:1");
  }
  // Unless that is what the first call read.
  compute(keeper(), "'TABLE edges', result => 'public.hops'");
  keeper().run("SELECT apsp2_refresh('hops'); SELECT apsp2_refresh('hops')");
  EXPECT_EQ(pairs_of(keeper(), "hops"), "8-9:1");
}

TEST_F(Rights, ARefreshReadsTheSameSchemaAfterAChangeOfOwner) {
  db().run("CREATE SCHEMA AUTHORIZATION keeper; CREATE SCHEMA AUTHORIZATION visitor");
  create_path(keeper(), "keeper.edges", 2);
  create_path(visitor(), "visitor.edges", 4);
  compute(keeper(), "'TABLE edges', result => 'hops'");
  db().run(R"(
      GRANT ALL ON SCHEMA keeper TO visitor; GRANT SELECT ON keeper.edges TO visitor;
      ALTER VIEW keeper.hops OWNER TO visitor; SELECT apsp2_refresh('keeper.hops'))");
  EXPECT_EQ(pairs_of(db(), "keeper.hops"), "1-2:1");
}

TEST_F(Rights, AResultWithNewColumnsKeepsWhoGrantedWhat) {
  create_role("guest");
  compute(keeper(), "'edges', result => 'hops'");
  keeper().run("GRANT SELECT ON hops TO visitor WITH GRANT OPTION; COMMENT ON VIEW hops IS 'Mine'");
  visitor().run("GRANT SELECT ON hops TO guest");
  compute(keeper(), "'edges', result => 'hops', storage => 'rows'");
  EXPECT_EQ(db().value("SELECT obj_description('hops'::regclass)"), "Mine");
  const std::string may_read = "SELECT has_table_privilege('guest', 'hops', 'SELECT')";
  EXPECT_EQ(db().value(may_read), "t");
  keeper().run("REVOKE SELECT ON hops FROM visitor CASCADE");
  EXPECT_EQ(db().value(may_read), "f");

  keeper().run("CREATE POLICY later ON hops USING (true)");
  keeper().expect_refusal("55000", "SELECT apsp2_compute('edges', result => 'hops')");
}

}  // namespace
}  // namespace apsp2::test
