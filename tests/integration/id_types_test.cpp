// Ids may have any type with a b-tree ordering, and are compared as that type compares them.
#include "support/database.h"
#include "support/features.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

class IdTypes : public DatabaseTest {
 protected:
  std::string id_type() {
    return db().value(
        "SELECT format_type(atttypid, atttypmod) FROM pg_attribute"
        " WHERE attrelid = 'hops'::regclass AND attname = 'source'");
  }

  Strings vertices() { return db().column("SELECT vertex FROM apsp2_vertices('hops')"); }

  // `ids` are a, two spellings of b, and c. They must make the path a-b-c.
  static void expect_path(Connection& db, const std::string& type, const Strings& ids) {
    SCOPED_TRACE(type);
    db.run("CREATE TABLE edges (source " + type + ", target " + type + ")");
    db.run("INSERT INTO edges VALUES ($1, $2), ($3, $4)", ids);
    for (const char* storage : {"packed", "rows"}) {
      compute(db, "'edges', storage => $1", {storage});
      EXPECT_EQ(db.rows("SELECT count(*), sum(distance) FROM edges_distances"), (Rows{{"9", "8"}}));
      EXPECT_EQ(db.column("SELECT distance FROM edges JOIN edges_distances USING (source, target)"),
                (Strings{"1", "1"}));
      EXPECT_EQ(db.column("SELECT apsp2_distance('edges_distances', source, target) FROM edges"),
                (Strings{"1", "1"}));
      EXPECT_EQ(db.value("SELECT apsp2_distance('edges_distances', $1, $2)", {ids[0], ids[3]}),
                "2");
      EXPECT_EQ(db.integer("SELECT count(*) FROM edges e, apsp2_path('edges_distances', e.source,"
                           " e.target) p WHERE p.vertex::" +
                           type + " IN (e.source, e.target)"),
                4);
    }
    // No array holds arrays, so those go as text.
    const std::string cast = type.ends_with("[]") ? "::text" : "";
    EXPECT_EQ(db.rows(joined("SELECT count(*), (SELECT sum(load) FROM apsp2_edge_load("
                             "'edges_distances', 'SELECT *, 1 FROM edges'))"
                             " FROM edges e, apsp2_itinerary('edges_distances', ARRAY[e.source",
                             cast, ", e.target", cast, "]) p WHERE p.vertex::", type,
                             " IN (e.source, e.target)")),
              (Rows{{"4", "2"}}));
    db.run("DROP TABLE edges, edges_distances");
  }
};

TEST_F(IdTypes, EachTypeKeepsItsOwnEquality) {
  db().run(R"(
      CREATE EXTENSION citext;
      CREATE DOMAIN positive AS numeric NOT NULL CHECK (VALUE > 0);
      CREATE DOMAIN email AS citext;
      CREATE TYPE mood AS ENUM ('sad', 'fine', 'glad');
      CREATE TYPE place AS (floor numeric, room text))");
  const std::string uuid = "0000000-0000-0000-0000-000000000000";
  const std::pair<const char*, Strings> cases[] = {
      {"smallint", {"-32768", "-1", "-1", "32767"}},
      {"integer", {"-2147483648", "0", "0", "2147483647"}},
      {"bigint", {"-9223372036854775808", "-1", "-1", "9223372036854775807"}},
      {"oid", {"0", "4294967295", "4294967295", "1"}},
      {"numeric", {"NaN", "1.0", "1.00", "1e100"}},
      {"float8", {"NaN", "0", "-0", "Infinity"}},
      {"float4", {"-1.5", "0", "-0", "0.1"}},
      {"text", {"", "b", "b", "b "}},
      {"varchar(5)", {"a", "b", "b", "B"}},
      {"char(4)", {"a", "b", "b  ", "c"}},
      {"bpchar", {"a", "b", "b  ", "c"}},
      {"name", {"a", "b", "b", "c"}},
      {"citext", {"a", "Bob", "bOB", "c"}},
      {"positive", {"1", "2.0", "2", "3"}},
      {"email", {"a", "Bob", "bOB", "c"}},
      {"mood", {"glad", "sad", "sad", "fine"}},
      {"uuid", {'1' + uuid, 'a' + uuid, 'A' + uuid, 'f' + uuid}},
      {"bytea", {"\\x", "\\x00", "\\x00", "\\x0000"}},
      {"bit(3)", {"001", "010", "010", "100"}},
      {"inet", {"10.0.0.1", "::1", "0::1", "10.0.0.1/8"}},
      {"timestamptz", {"-infinity", "2020-01-01 12:00+00", "2020-01-01 13:00+01", "epoch"}},
      {"interval", {"1 s", "1 day", "24 hours", "1 year"}},
      {"jsonb", {"null", "{\"a\": 1.0}", "{\"a\": 1}", "[]"}},
      {"numeric[]", {"{}", "{1.0,NULL}", "{1,NULL}", "{2}"}},
      {"int4range", {"empty", "[1,2]", "[1,3)", "(,)"}},
      {"place", {"(1,a)", "(2.0,b)", "(2,b)", "(3,c)"}}};
  for (const auto& [type, ids] : cases) expect_path(db(), type, ids);
}

TEST_F(IdTypes, TextUnderAnyCollation) {
  expect_path(db(), "text COLLATE \"C\"", {"B", "a", "a", "A"});
  SKIP_WITHOUT_ICU(db());
  db().run(R"(
      CREATE SCHEMA "Odd One";
      CREATE COLLATION "Odd One".blind
        (provider = icu, locale = 'und-u-ks-level1', deterministic = false))");
  expect_path(db(), "text COLLATE \"sv-x-icu\"", {"z", "ä", "ä", "a"});
  expect_path(db(), "text COLLATE \"Odd One\".blind", {"a", "Émile", "emile", "z"});
  db().run(R"(CREATE TABLE mixed (a text COLLATE "C", b text COLLATE "Odd One".blind))");
  db().expect_refusal("42P21", "SELECT apsp2_compute('mixed')");
}

TEST_F(IdTypes, TextUnderAnyServerEncoding) {
  for (const Strings& sample : Rows{{"LATIN1", "é"}, {"EUC_JP", "距"}, {"SQL_ASCII", "é"}}) {
    Connection other(create_database("TEMPLATE template0 LOCALE 'C' ENCODING " + sample[0]));
    other.run("CREATE EXTENSION apsp2");
    expect_path(other, "text", {"a", sample[1], sample[1], sample[1] + sample[1]});
    create_path(other, sample[1], 2);
    EXPECT_EQ(compute(other, "$1", {sample[1]}), '"' + sample[1] + "_distances\"");
  }
}

TEST_F(IdTypes, EndsOfDifferentTypesMeet) {
  db().run("CREATE DOMAIN small AS int CHECK (VALUE < 3)");
  const Rows cases = {{"smallint", "bigint", "bigint"},
                      {"int", "numeric(5, 2)", "numeric"},
                      {"small", "int", "integer"},
                      {"varchar(1)", "text", "text"},
                      {"char(5)", "varchar", "text"},
                      {"char(2)", "char(5)", "bpchar"},
                      {"varchar(1)", "varchar(9)", "character varying"}};
  for (const Strings& types : cases) {
    compute(db(), "$1, result => 'hops'",
            {"SELECT i::" + types[0] + ", (i + 1)::" + types[1] + " FROM generate_series(1, 2) i"});
    EXPECT_EQ(id_type(), types[2]);
    EXPECT_EQ(db().rows("SELECT count(*), max(distance) FROM hops"), (Rows{{"9", "2"}}))
        << types[0];
  }
}

TEST_F(IdTypes, TypesThatCannotServeAreExplained) {
  db().expect_refusal("42804", "SELECT apsp2_compute('SELECT 1, ''a''::text')");
  db().expect_refusal("42804", "SELECT apsp2_compute('SELECT ROW(1), ROW(2)')");
  db().expect_refusal("42883", "SELECT apsp2_compute('SELECT point(1, 2), point(3, 4)')");
  db().expect_refusal("42883",
                      "SELECT apsp2_compute('SELECT ARRAY[j], ARRAY[j] FROM to_json(1) j')");
}

TEST_F(IdTypes, ListedVerticesAreNeverRoundedOrPadded) {
  const auto add = [&](const std::string& edge, const std::string& vertex) {
    compute(db(), "$1, vertices => $2, result => 'hops'", {"SELECT " + edge, "SELECT " + vertex});
  };
  add("1, 2", "5000000000");
  EXPECT_EQ(vertices(), (Strings{"1", "2", "5000000000"}));
  add("1, 2", "2.00");
  EXPECT_EQ(vertices(), (Strings{"1", "2"}));
  add("'a', 'b'", "'a'::char(4)");
  EXPECT_EQ(vertices(), (Strings{"a", "b"}));
  add("1.2::numeric(3, 1), 1.3::numeric(3, 1)", "1.25");
  EXPECT_EQ(vertices(), (Strings{"1.2", "1.25", "1.3"}));
  add("'a'::varchar(1), 'b'::varchar(1)", "'long'");
  EXPECT_EQ(vertices(), (Strings{"a", "b", "long"}));
  add("'a'::char(3), 'b'::char(3)", "'c'");
  EXPECT_EQ(id_type(), "character(3)");
  EXPECT_EQ(db().column("SELECT DISTINCT source FROM hops ORDER BY 1"),
            (Strings{"a  ", "b  ", "c  "}));
  add("date '2020-01-01', date '2020-01-02'", "timestamp '2020-01-01 00:00'");
  EXPECT_EQ(vertices().size(), 2);

  for (const Strings& bad :
       Rows{{"1, 2", "2.5"},
            {"1, 2", "'x'"},
            {"date '2020-01-01', date '2020-01-02'", "timestamp '2020-01-01 12:00'"}}) {
    db().expect_refusal("42804", "SELECT apsp2_compute($1, vertices => $2, result => 'hops')",
                        {"SELECT " + bad[0], "SELECT " + bad[1]});
  }
}

TEST_F(IdTypes, AnArgumentOfAnotherTypeFindsOnlyItsEqual) {
  compute(db(), "'VALUES (1::smallint, 2::smallint)', result => 'hops'");
  EXPECT_EQ(db().rows("SELECT apsp2_distance('hops', 1.0, '2'), apsp2_distance('hops', 1.4, 2),"
                      " apsp2_distance('hops', 65537, 2), apsp2_distance('hops', 'x', 2)"),
            (Rows{{"1", "NULL", "NULL", "NULL"}}));
  compute(db(), "$$VALUES (date '2020-01-01', date '2020-01-02')$$, result => 'hops'");
  EXPECT_EQ(db().rows("SELECT apsp2_distance('hops', timestamp '2020-01-01 00:00', '2020-01-02'),"
                      " apsp2_distance('hops', timestamp '2020-01-01 12:00', '2020-01-02')"),
            (Rows{{"1", "NULL"}}));
  compute(db(), "$$VALUES ('a', '7')$$, result => 'hops'");
  EXPECT_EQ(db().value("SELECT apsp2_distance('hops', 'a'::char(4), 7)"), "1");
}

TEST_F(IdTypes, SparseIdsCostNothingExtra) {
  create_tangle(db(), "edges", 500);
  compute(db(),
          "'SELECT source::bigint, target::bigint FROM edges', result => 'dense',"
          " method => 'pipeline'");
  db().run("SET apsp2.max_memory = '32MB'");
  compute(db(),
          "'SELECT (source - 250) * 30000000000000000, (target - 250) * 30000000000000000"
          " FROM edges', result => 'sparse', method => 'pipeline'");
  EXPECT_EQ(db().integer("SELECT count(DISTINCT size_bytes) FROM apsp2_results"), 1);
}

TEST_F(IdTypes, LongIdsWorkAsFarAsAnIndexHoldsThem) {
  db().run(R"(
      CREATE TABLE edges (source text, target text);
      ALTER TABLE edges ALTER target SET STORAGE EXTERNAL;
      INSERT INTO edges SELECT repeat(i::text, 9000), repeat((i + 1)::text, 9000)
        FROM generate_series(1, 2) i)");
  compute(db(), "'edges'");
  EXPECT_EQ(db().rows("SELECT count(*), max(distance) FROM edges_distances"), (Rows{{"9", "2"}}));
  db().run(
      "INSERT INTO edges SELECT string_agg(md5(i::text), ''), '' FROM generate_series(1, 200) i");
  db().expect_refusal("54000", "SELECT apsp2_compute('edges')");
}

}  // namespace
}  // namespace apsp2::test
