// Three shards hold a slice each, and the test's own database is their coordinator.
#include <array>
#include <deque>

#include "support/database.h"
#include "support/features.h"
#include "support/results.h"
#include "support/server.h"

namespace apsp2::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

constexpr int kShards = 3;
constexpr const char* kAttach = "SELECT apsp2_attach_shards('everything', '{s2,s0,s1}', 'slice')";

// A ring with chords, and a path apart from it. `id` makes an id from the integer v.
std::string graph(const std::string& id = "v", int ring = 150) {
  const std::string end = "(SELECT " + id + " FROM (VALUES (";
  const std::string size = std::to_string(ring);
  return "SELECT " + end + "a)) t (v)) AS source, " + end + "b)) t (v)) AS target FROM (" +
         "SELECT i, (i + 1) % " + size + " FROM generate_series(0, " + size + " - 1) i" +
         " UNION ALL SELECT i, i * 7 % " + size + " FROM generate_series(0, 140, 10) i" +
         " UNION ALL SELECT i, i + 1 FROM generate_series(1000, 1008) i) e (a, b)";
}

// Servers are slow to make, so here each shard is a role that sees only its own schema.
class Sharding : public DatabaseTest {
 protected:
  virtual Address make_shard(int i) {
    const std::string role = "o'dd %s" + std::to_string(i);
    create_role(role);
    db().run("CREATE SCHEMA AUTHORIZATION " + db().quote_name(role));
    return {.database = address().database, .role = role};
  }

  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(DatabaseTest::SetUp());
    db().run("CREATE EXTENSION postgres_fdw");
    for (int i = 0; i < kShards; ++i) {
      const Address address = make_shard(i);
      shards_.emplace_back(address).run("CREATE EXTENSION IF NOT EXISTS apsp2");
      add_server("s" + std::to_string(i), address);
    }
  }

  Connection& shard(int i) { return shards_.at(i); }

  void add_server(const std::string& name, const Address& address) {
    const std::string host =
        address.host.empty() ? db().value("SHOW unix_socket_directories") : address.host;
    db().run("CREATE SERVER " + name + " FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host " +
             db().quote(host) + ", dbname " + db().quote(address.database) + ");" +
             "CREATE USER MAPPING FOR CURRENT_USER SERVER " + name + " OPTIONS (user " +
             db().quote(address.role.empty() ? "postgres" : address.role) + ")");
  }

  void serve(int i, const std::string& edges, const std::string& arguments) {
    shard(i).run(
        "SELECT apsp2_serve_shard(apsp2_compute($1, result => 'slice', " + arguments + "))",
        {edges});
  }

  void serve_all(const std::string& edges = graph(), const std::string& more = "") {
    for (int i = 0; i < kShards; ++i)
      serve(i, edges, "shards => 3, shard => " + std::to_string(i) + more);
  }

  void run_everywhere(const std::string& sql) {
    db().run(sql);
    for (int i = 0; i < kShards; ++i) shard(i).run(sql);
  }

  // By a scan, and for single sources, which read only the shard that their hash names.
  void expect_a_single_servers_answers(const std::string& edges, const std::string& more = "") {
    db().run("SELECT apsp2_compute($1, result => 'whole', method => 'exact'" + more + ")", {edges});
    const Rows expected = db().rows("SELECT * FROM whole ORDER BY 1, 2");
    ASSERT_GT(expected.size(), 500U);
    EXPECT_TRUE(db().rows("SELECT * FROM everything ORDER BY 1, 2") == expected);
    const Strings ids = db().column("SELECT DISTINCT source FROM whole ORDER BY 1");
    for (size_t i = 0; i < ids.size(); i += 13) {
      EXPECT_EQ(db().rows("SELECT * FROM everything WHERE source = $1 ORDER BY 2", {ids[i]}),
                db().rows("SELECT * FROM whole WHERE source = $1 ORDER BY 2", {ids[i]}));
    }
  }

  void expect_same_answers_with_ids(const std::string& id, const std::string& type) {
    serve_all(graph(id));
    db().run(kAttach);
    EXPECT_EQ(db().value("SELECT pg_typeof(source) FROM everything LIMIT 1"), type);
    expect_a_single_servers_answers(graph(id));
  }

  void expect_refusal(const std::string& sqlstate, const std::string& words,
                      const std::string& sql = kAttach) {
    const std::string relations = "SELECT count(*) FROM pg_class";
    const std::string before = db().value(relations);
    const ServerMessage error = db().expect_error(sqlstate, sql);
    EXPECT_THAT(error.message + ' ' + error.detail, HasSubstr(words));
    EXPECT_THAT(error.detail, Not(IsEmpty())) << error;
    EXPECT_THAT(error.hint, Not(IsEmpty())) << error;
    EXPECT_EQ(db().value(relations), before);
  }

  std::string a_source_of(int i) { return shard(i).value("SELECT min(source) FROM slice"); }

 private:
  std::vector<Connection> shards_;
};

class ShardServers : public Sharding {
 protected:
  Address make_shard(int /*i*/) override {
    return servers_.emplace_back(ServerOptions{.settings = {"log_statement=all", "fsync=off"}})
        .address();
  }

  const Server& server(int i) const { return servers_.at(i); }

 private:
  std::deque<Server> servers_;
};

TEST_F(ShardServers, GiveASingleServersAnswers) {
  shard(1).run(
      R"(CREATE SCHEMA "a'b"; ALTER EXTENSION apsp2 SET SCHEMA "a'b"; SET search_path = public, "a'b")");
  for (const auto& [id, type] :
       {std::pair{"v - 70", "integer"}, {"'é''' || v", "text"}, {"md5(v::text)::uuid", "uuid"}}) {
    SCOPED_TRACE(type);
    expect_same_answers_with_ids(id, type);
    run_everywhere("DROP TABLE IF EXISTS everything; DROP VIEW IF EXISTS slice CASCADE");
  }
}

TEST_F(ShardServers, AQueryNeedsOnlyItsSourcesShardAndFailsWithoutIt) {
  serve_all();
  db().run(kAttach);
  for (int holder = 0; holder < kShards; ++holder) {
    const std::string source = a_source_of(holder);
    std::array<size_t, kShards> logged{};
    for (int i = 0; i < kShards; ++i) logged.at(i) = server(i).log().size();
    EXPECT_EQ(connect().integer("SELECT count(*) FROM everything WHERE source = " + source), 150);
    for (int i = 0; i < kShards; ++i) {
      const std::string news = server(i).log().substr(logged.at(i));
      if (i == holder) {
        EXPECT_THAT(news, HasSubstr("WHERE ((source = " + source + "))"));
      } else {
        EXPECT_THAT(news, Not(HasSubstr("statement:")));
      }
    }
  }

  const std::string lost = "SELECT count(*) FROM everything WHERE source = " + a_source_of(1);
  const std::string kept = "SELECT count(*) FROM everything WHERE source = " + a_source_of(2);
  server(1).stop();
  db().expect_error("08001", lost);
  db().expect_error("08001", "SELECT count(*) FROM everything");
  db().expect_error("08001", "SELECT apsp2_attach_shards('again', '{s0,s1,s2}', 'slice')");
  EXPECT_EQ(db().integer(kept), 150);
  server(1).start();
  EXPECT_EQ(db().integer(lost), 150);
}

TEST_F(ShardServers, MustAgreeWithTheCoordinatorOnCollations) {
  SKIP_WITHOUT_ICU(db());
  run_everywhere(
      "CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level2', deterministic = false)");
  expect_same_answers_with_ids("('Id' || v) COLLATE blind", "text");
  EXPECT_EQ(db().integer("SELECT count(*) FROM everything WHERE source = 'ID1000'"), 10);

  db().run("DROP TABLE everything; DROP COLLATION blind CASCADE");
  expect_refusal("42P21", "missing here");
  db().run("CREATE COLLATION blind (provider = icu, locale = 'und')");
  expect_refusal("42P21", "UTF8 und here");
}

TEST_F(ShardServers, MustAgreeWithTheCoordinatorOnIds) {
  const std::string create_type =
      "DO $$BEGIN EXECUTE (SELECT format('CREATE TYPE label AS ENUM (%s)',"
      " string_agg(quote_literal(i), ',')) FROM generate_series(0, 1009) i); END$$";
  for (int i = 0; i < kShards; ++i) shard(i).run(create_type);
  serve_all(graph("v::text::label"));
  expect_refusal("42704", "public.label does not exist here");
  // An enum is hashed by its OIDs, which differ from server to server.
  db().run("SELECT lo_create(0) FROM generate_series(1, 100);" + create_type);
  expect_refusal("42804", "hashes ids differently");

  Strings differences = {"ENCODING 'LATIN1' LOCALE 'C'"};
  if (has_icu(db())) differences.emplace_back("LOCALE_PROVIDER icu ICU_LOCALE 'sv'");
  for (const std::string& options : differences) {
    shard(0).run("CREATE DATABASE other TEMPLATE template0 " + options);
    const Address other{.database = "other", .host = server(0).home()};
    Connection{other}.run(
        "CREATE EXTENSION apsp2; SELECT apsp2_serve_shard(apsp2_compute($$VALUES ('a', 'b')$$, "
        "result => 'slice', shard => 0, shards => 1))");
    add_server("other", other);
    expect_refusal("42P21", "is not the same here",
                   "SELECT apsp2_attach_shards('slice', '{other}')");
    db().run("DROP SERVER other CASCADE");
    shard(0).run("DROP DATABASE other WITH (FORCE)");
  }
}

TEST_F(Sharding, DirectionAndCosts) {
  const std::string edges = "SELECT *, source % 7 / 3.0 AS cost FROM (" + graph() + ") hops";
  const std::string costs = ", directed => true, cost_column => 'cost'";
  for (const auto& [kind, first_method] :
       {std::pair<std::string, std::string>(", directed => true", "labels"), {costs, "search"}}) {
    run_everywhere("DROP VIEW IF EXISTS slice, whole CASCADE");
    serve_all(edges, kind);
    // The default may choose otherwise for one slice.
    serve(0, edges, joined("shards => 3, shard => 0, method => '", first_method, "'", kind));
    db().run(kAttach);
    expect_a_single_servers_answers(edges, kind);
    db().run("DROP TABLE everything");
  }
  serve(0, "SELECT source, target, cost + 1 AS cost FROM (" + edges + ") e",
        "shards => 3, shard => 0, directed => true, cost_column => 'cost'");
  expect_refusal("55000", "fingerprint");
}

TEST_F(Sharding, AJoinSendsItsIdsToTheShards) {
  const std::string edges = graph("'v' || v", 2000);
  serve_all(edges);
  db().run(kAttach);
  db().run("SELECT apsp2_compute($1, result => 'whole', method => 'exact')", {edges});
  db().run(
      "CREATE TABLE orders AS SELECT 'v' || i * 97 AS buyer, 'v' || i * 31 AS seller"
      " FROM generate_series(1, 25) i; ANALYZE orders");
  for (const char* join : {"JOIN ", "LEFT JOIN "}) {
    const auto query = [&](const char* table) {
      return std::string("SELECT buyer, distance FROM orders ") + join + table +
             " ON (source, target) = (buyer, seller) ORDER BY 1";
    };
    EXPECT_THAT(
        db().column("EXPLAIN VERBOSE " + query("everything")),
        testing::Contains(testing::ContainsRegex("Remote SQL.*WHERE.*[$]1")).Times(kShards));
    EXPECT_EQ(db().rows(query("everything")), db().rows(query("whole")));
  }
}

TEST_F(Sharding, AShardThatBecomesAnotherSliceIsAnError) {
  serve_all();
  db().run(kAttach);
  const std::string query = "SELECT count(*) FROM everything WHERE source = " + a_source_of(1);
  for (const char* arguments : {"shard => 2, shards => 3", "shard => 1, shards => 6"}) {
    serve(1, graph(), arguments);
    expect_refusal("55000", "is no longer shard 1 of 3", query);
    expect_refusal("55000", "is no longer shard 1 of 3", "SELECT count(*) FROM everything");
  }
  shard(1).run("SELECT apsp2_compute($1, result => 'slice')", {graph()});
  expect_refusal("55000", "not a readable slice", query);

  shard(1).run("DROP VIEW slice CASCADE");
  serve(1, graph(), "shard => 2, shards => 3");
  db().expect_error("42P01", query);
  serve(1, graph(), "shard => 1, shards => 3");
  EXPECT_EQ(db().integer(query), 150);
}

TEST_F(Sharding, FollowsRefreshedShards) {
  run_everywhere("CREATE TABLE edges AS " + graph());
  serve_all("edges", ", max_distance => 3");
  db().run(kAttach);
  run_everywhere("INSERT INTO edges VALUES (5, 1000), (5, 2000)");
  for (int i = 0; i < kShards; ++i) shard(i).run("SELECT apsp2_refresh('slice')");
  expect_a_single_servers_answers("edges", ", max_distance => 3");
}

TEST_F(Sharding, RefusesWrites) {
  serve_all(graph(), ", storage => 'rows'");
  db().run(kAttach);
  db().expect_error("55000", "INSERT INTO everything VALUES (5000, 5000, 0)");
  db().expect_error("55000", "TRUNCATE everything");
  // These fail sooner, in planning: a view has no ctid.
  db().expect_error("42703", "UPDATE everything SET distance = 0");
  db().expect_error("42703", "DELETE FROM everything");
  db().run("DROP TABLE everything");
  db().run(kAttach);
  EXPECT_EQ(db().integer("SELECT count(*) FROM everything"), 150 * 150 + 10 * 10);
}

TEST_F(Sharding, RefusesSlicesThatDoNotMakeOneResult) {
  serve_all();
  expect_refusal("55000", "shard 1 of 3 is missing",
                 "SELECT apsp2_attach_shards('slice', '{s0,s2}')");
  expect_refusal("42710", "shard 0 of 3 is repeated",
                 "SELECT apsp2_attach_shards('slice', '{s0,s1,s2,s0}')");
  const std::string last = "shard => 2, shards => 3";
  const auto expect_refusal_of = [&](const std::string& edges, const std::string& arguments,
                                     const std::string& sqlstate, const std::string& words) {
    shard(2).run("DROP VIEW slice CASCADE");
    serve(2, edges, arguments);
    expect_refusal(sqlstate, words);
  };
  expect_refusal_of(graph(), "shard => 1, shards => 3", "42710", R"("s2" and "s1" hold it)");
  expect_refusal_of(graph(), "shard => 2, shards => 4", "55000", "shards is 4 and 3");
  expect_refusal_of(graph("v::bigint"), last, "55000", "id_type is bigint and integer");
  expect_refusal_of(graph("v", 151), last, "55000", "vertex_count is 161 and 160");
  expect_refusal_of(graph("v # 1"), last, "55000", "Their fingerprint");
  expect_refusal_of(graph("v + 1"), last, "55000", "fingerprint");
  expect_refusal_of(graph(), last + ", method => 'oracle'", "55000", "method is oracle and exact");
}

TEST_F(Sharding, RefusesSlicesOfDifferentArguments) {
  serve_all();
  for (const std::string argument : {"max_distance => 2", "sources => 'SELECT 1'"}) {
    serve(2, graph(), "shard => 2, shards => 3, " + argument);
    expect_refusal("55000", "different results");
  }
}

TEST_F(Sharding, RefusesWrongNamesAndServers) {
  const auto attach = [](const std::string& arguments) {
    return "SELECT apsp2_attach_shards(" + arguments + ")";
  };
  expect_refusal("42P01", R"("s2" has no slice named slice)");
  shard(2).run("SELECT apsp2_compute($1, result => 'slice', shard => 2, shards => 3)", {graph()});
  expect_refusal("55000", R"("s2" does not serve)");
  serve_all();
  expect_refusal("22023", "must not be empty", attach("'slice', '{}'"));
  expect_refusal("22023", "must not be empty", attach("'slice', NULL"));
  expect_refusal("42704", "server NULL", attach("'slice', '{s0,NULL}'"));
  expect_refusal("42704", "server 'nowhere'", attach("'slice', '{nowhere}'"));
  expect_refusal("42602", "NULL", attach("NULL, '{s0}'"));
  expect_refusal("42602", "a.b.c", attach("'a.b.c', '{s0}'"));
  add_server("bare", {.database = "postgres"});
  expect_refusal("42704", "does not have the extension", attach("'slice', '{bare}'"));

  add_server("sees_all", address());
  expect_refusal("42P09", "several slices", attach("'slice', '{sees_all}'"));
  expect_refusal("55000", "shard 0 of 3 is missing",
                 attach(R"('x', '{sees_all}', '"o''dd %s1".slice')"));
  db().run(kAttach);
  expect_refusal("42P07", "public.everything is taken");
  db().run("DROP EXTENSION postgres_fdw CASCADE; DROP TABLE everything");
  expect_refusal("42704", "postgres_fdw is not installed");
}

TEST_F(Sharding, TakesAnyNamesSchemasAndSearchPath) {
  const std::string odd = R"("o'dd %s")";
  const std::string name = R"("a""; --%I\ éééééééééééééééééééééééééé")";
  for (int i = 0; i < kShards; ++i) {
    shard(i).run(
        "SELECT apsp2_serve_shard(apsp2_compute($1, result => $2, shard => $3, shards => 3))",
        {graph(), name, std::to_string(i)});
  }
  db().run("CREATE SCHEMA " + odd + "; GRANT USAGE ON SCHEMA " + odd +
           " TO PUBLIC; ALTER EXTENSION apsp2 SET SCHEMA " + odd);
  db().run(R"(ALTER SERVER s1 RENAME TO "S'1"; CREATE SCHEMA mine;)"
           "CREATE TABLE mine.pg_extension (); CREATE DOMAIN mine.text AS integer;"
           "SET search_path = mine, pg_catalog");
  const std::string attach = "SELECT " + odd + ".apsp2_attach_shards($1, $2)";
  EXPECT_EQ(db().value(attach, {name, "{s0,S'1,s2}"}), name);
  EXPECT_EQ(db().integer("SELECT count(*) FROM mine." + name), 150 * 150 + 10 * 10);
  db().run("SET search_path = ''");
  db().expect_error("42602", attach, {name, "{s0,S'1,s2}"});
}

TEST_F(Sharding, NeedsTheCallersOwnRights) {
  serve_all();
  create_role("analyst");
  db().run("GRANT CREATE ON SCHEMA public TO analyst");
  for (int i = 0; i < kShards; ++i) {
    const std::string reader = "reader" + std::to_string(i);
    create_role(reader);
    db().run("CREATE USER MAPPING FOR analyst SERVER s" + std::to_string(i) + " OPTIONS (user '" +
             reader + "', password_required 'false')");
    shard(i).run("GRANT USAGE ON SCHEMA " + shard(i).value("SELECT quote_ident(current_user)") +
                 " TO " + reader);
  }
  Connection analyst = connect("analyst");
  analyst.expect_error("42501", kAttach);
  db().run("GRANT USAGE ON FOREIGN SERVER s0, s1, s2 TO analyst");
  analyst.expect_error("42P01", kAttach);
  for (int i = 0; i < kShards; ++i)
    shard(i).run("GRANT SELECT ON slice TO reader" + std::to_string(i));
  analyst.run(kAttach);
  EXPECT_EQ(analyst.integer("SELECT count(*) FROM everything"), 150 * 150 + 10 * 10);

  connect("reader0").expect_error("42501", "SELECT apsp2_serve_shard(result) FROM apsp2_shards");
  shard(0).run("REVOKE SELECT ON slice FROM reader0");
  analyst.expect_error("42501", "SELECT count(*) FROM everything");
}

using Slice = DatabaseTest;

TEST_F(Slice, IsListedAndServedUnlikeAWholeResult) {
  db().run(
      "SELECT apsp2_serve_shard(apsp2_compute($1, result => 'slice', shard => 1, shards => 4))",
      {graph()});
  db().run("SELECT apsp2_compute($1, result => 'whole')", {graph()});
  EXPECT_EQ(db().rows("SELECT result, shard, shards, served_as, id_type, id_collation,"
                      " vertex_count FROM apsp2_shards"),
            (Rows{{"slice", "1", "4", "slice_1_of_4", "integer", "NULL", "160"}}));
  EXPECT_EQ(db().value("SELECT apsp2_serve_shard('slice')"), "slice_1_of_4");
  db().expect_error("42809", "SELECT apsp2_serve_shard('whole')");
}

using InstallScript = EmptyDatabaseTest;

// A closer match in the extension's schema would win over a built-in that needs a cast.
TEST_F(InstallScript, BindsToNothingElseInItsSchema) {
  for (const char* signature :
       {"unnest(text[])", "hashtextextended(text, integer)", "same(regclass, regclass)",
        "same(oid, regclass)", "same(oid, integer)", "same(jsonb, jsonb)",
        "apsp2_served_as(regclass, integer, integer)"}) {
    db().run(std::string("CREATE FUNCTION ") + signature + " RETURNS boolean RETURN true");
  }
  db().run(
      "CREATE OPERATOR = (FUNCTION = same, LEFTARG = regclass, RIGHTARG = regclass);"
      "CREATE OPERATOR = (FUNCTION = same, LEFTARG = oid, RIGHTARG = regclass);"
      "CREATE OPERATOR = (FUNCTION = same, LEFTARG = oid, RIGHTARG = integer);"
      "CREATE OPERATOR ->> (FUNCTION = same, LEFTARG = jsonb, RIGHTARG = jsonb);"
      "CREATE TEMP TABLE earlier AS SELECT objid FROM pg_depend"
      " WHERE refobjid = 'public'::regnamespace::oid;"
      "CREATE EXTENSION apsp2");
  EXPECT_THAT(db().column("SELECT pg_describe_object(classid, objid, 0) FROM pg_depend"
                          " WHERE refobjid IN (TABLE earlier) AND objid NOT IN (TABLE earlier)"),
              IsEmpty());
}

}  // namespace
}  // namespace apsp2::test
