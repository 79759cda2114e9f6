// Seeded histories of changes, after each of which a following result must be right.
#include <filesystem>
#include <random>

#include "support/following.h"
#include "support/process.h"

namespace apsp2::test {
namespace {

struct Kind {
  const char* name;
  const char* id;  // Makes an id of the integer @.
  const char* cost;
  const char* arguments;
  const char* ways;  // The costs there and back, for the plain search.
  double limit = 1e300;
};

std::ostream& operator<<(std::ostream& out, const Kind& kind) {
  return out << kind.name;
}

constexpr Kind kKinds[] = {
    {"Hops", "@::int", "float8", "seed => 0", "1, 1"},
    {"Search", "(@ * 1e12)::bigint", "float8", "method => 'search'", "1, 1"},
    {"Limited", "md5(@::text)::uuid", "float8", "max_distance => 2", "1, 1", 2},
    {"Directed", "'v' || @", "float8", "directed => true", "1, NULL"},
    {"HopLabels", "DATE '2000-01-01' + @", "real", "method => 'labels', id_column => 'id'", "1, 1"},
    {"Costs", "@ / 4.0", "numeric", "cost_column => 'cost'", "cost, cost"},
    {"Roads", "@::bigint", "float8",
     "cost_column => 'cost', reverse_cost_column => 'back', id_column => 'id'", "cost, back"},
    {"LimitedCosts", "ARRAY[@, 1]", "real",
     "cost_column => 'cost', directed => true, max_cost => 9", "cost::text, NULL", 9},
    {"SearchedCosts", "repeat('x', 3000) || @", "int", "cost_column => 'cost', method => 'search'",
     "cost, cost"}};

class FollowHistories : public FollowingTest, public testing::WithParamInterface<Kind> {
 protected:
  int below(int count) { return static_cast<int>(random_() % count); }

  std::string id(int number) const {
    std::string sql = GetParam().id;
    return '(' + sql.replace(sql.find('@'), 1, std::to_string(number)) + ')';
  }
  std::string any_id() { return below(25) == 0 ? "NULL" : id(below(vertices_)); }
  std::string any_cost() {
    const Strings rare = {"NULL", "-1", "0", "0.125", "2.5001"};
    return below(4) == 0 ? rare[below(5)] : std::to_string(1 + below(6));
  }
  std::string some_rows() {
    return " WHERE id % 23 = " + std::to_string(below(23)) +
           " AND id % 2 = " + std::to_string(below(2));
  }
  std::string insertion() {
    return joined("INSERT INTO links (a, b, cost, back) VALUES (", any_id(), ", ", any_id(), ", ",
                  any_cost(), ", ", any_cost(), ')');
  }
  std::string change() {
    switch (below(9)) {
      case 0:
        return "DELETE FROM links" + some_rows();
      case 1:
        return joined("DELETE FROM links WHERE ", id(below(vertices_)), " IN (a, b)");
      case 2:
        return joined("UPDATE links SET cost = ", any_cost(), some_rows());
      case 3:
        return joined("UPDATE links SET b = ", any_id(), some_rows());
      case 4:
        return "UPDATE links SET is_open = NOT is_open" + some_rows();
      case 5:
        return joined("INSERT INTO links (a, b, cost, back) SELECT ",
                      below(2) == 0 ? "a, b" : "b, a", ", ", below(2) == 0 ? "cost" : any_cost(),
                      ", back FROM links", some_rows());
      default:
        return insertion();
    }
  }

  // Each way of reading must agree with the plain search, or with a new computation.
  void expect_right(bool compares_all) {
    const std::string edges = joined("SELECT a, b, ", GetParam().ways, " FROM links WHERE is_open");
    ASSERT_TRUE(is_current(db(), "followed", edges, GetParam().limit));
    const std::string from = id(below(vertices_));
    const std::string to = id(below(vertices_));
    const std::string pair = joined("source = ", from, " AND target = ", to);
    ASSERT_EQ(db().value(joined("SELECT apsp2_cost('followed', ", from, ", ", to, ')')),
              db().value("SELECT (SELECT distance::float8 FROM (TABLE followed OFFSET 0) f WHERE " +
                         pair + ')'));
    if (!compares_all) return;
    compute(db(), arguments() + ", result => 'fresh'");
    for (const std::string& query :
         {"SELECT distance FROM # WHERE " + pair,
          joined("SELECT * FROM # WHERE target = ", to, " AND source >= ", from,
                 " ORDER BY 1 DESC"),
          joined("SELECT * FROM # WHERE source < ", from, " ORDER BY source, target LIMIT 9"),
          joined("SELECT distance FROM # WHERE source = ", from, " ORDER BY distance LIMIT 4"),
          joined("SELECT count(*), sum(distance::numeric) FROM # WHERE source < target"),
          joined("SELECT count(*) FROM #"),
          joined("SELECT source, count(*) FROM # WHERE target <> ", to, " GROUP BY 1 ORDER BY 1"),
          joined("SELECT id, (SELECT distance) FROM links JOIN # ON (source, target) = (b, a)",
                 " ORDER BY 1"),
          joined("SELECT max(total_cost) FROM apsp2_route('#', ", from, ", ", to, ')'),
          joined("SELECT * FROM apsp2_reach('#', ", from, ", 7) r ORDER BY r"),
          joined("SELECT apsp2_cost_row('#', ", from, ')'),
          joined("SELECT * FROM apsp2_vertices('#')"),
          joined("SELECT * FROM apsp2_edges('#') e ORDER BY e"),
          joined("SELECT * FROM apsp2_histogram('#', 2)")}) {
      const auto answer = [&](const char* result) {
        return db().rows(std::string(query).replace(query.find('#'), 1, result));
      };
      ASSERT_EQ(answer("followed"), answer("fresh")) << query;
    }
  }

  static std::string arguments() {
    return joined("'SELECT * FROM links WHERE is_open', 'a', 'b', ", GetParam().arguments);
  }

  std::mt19937 random_{7};
  int vertices_ = 18;
};

TEST_P(FollowHistories, GiveWhatANewComputationGives) {
  db().run(joined("CREATE TABLE links AS SELECT ", id(0), " AS a, ", id(0), " AS b WITH NO DATA;",
                  "ALTER TABLE links ADD id serial, ADD is_open bool DEFAULT true, ADD cost ",
                  GetParam().cost, ", ADD back ", GetParam().cost));
  for (int row = 0; row < 30; ++row) db().run(insertion());
  db().run("SELECT apsp2_follow(apsp2_compute(" + arguments() + ", result => 'followed'))");
  vertices_ = 24;
  Connection other = connect();
  for (int round = 0; round < 24; ++round) {
    SCOPED_TRACE(round);
    other.run(change());
    db().run(below(2) == 0 ? "BEGIN" : "BEGIN ISOLATION LEVEL REPEATABLE READ");
    db().run("SAVEPOINT one");
    for (int step = below(5); step >= 0; --step) {
      const Strings steps = {"SAVEPOINT one", "ROLLBACK TO one",
                             "SELECT apsp2_refresh('followed')"};
      const int choice = below(16);
      const std::string statement = choice < 3 ? steps[choice] : change();
      SCOPED_TRACE(statement);
      db().run(statement);
      ASSERT_NO_FATAL_FAILURE(expect_right(false));
    }
    db().run(below(4) == 0 ? "ROLLBACK" : "COMMIT");
    ASSERT_NO_FATAL_FAILURE(expect_right(round % 3 == 0));
  }
}

INSTANTIATE_TEST_SUITE_P(Kinds, FollowHistories, testing::ValuesIn(kKinds),
                         testing::PrintToStringParamName());

class FollowReplay : public FollowingTest {
 protected:
  // A window of rows slides through the file, so rows repeat, come and go.
  void replay(const std::string& file, const std::string& columns, const std::string& cost,
              const std::string& arguments) {
    const char* folder = std::getenv("APSP2_GRAPHS");
    const std::string path = joined(folder == nullptr ? "" : folder, "/timed/", file, ".csv.gz");
    db().run("CREATE TABLE history (id serial, source int, target int, cost int, time bigint)");
    if (std::filesystem::exists(path)) {
      output_of({"psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1", address().conninfo(),
                 "--command=COPY history (" + columns + ") FROM STDIN CSV HEADER"},
                output_of({"gzip", "--decompress", "--stdout", path}));
    } else {
      db().run(
          "INSERT INTO history (source, target, cost) SELECT i / 40 + i * 7 % 31, i * 7919 % 900,"
          " i % 21 - 10 FROM generate_series(1, 30000) i");
    }
    db().run("CREATE TABLE recent (LIKE history)");
    const std::string given =
        joined("'SELECT source, target, ", cost, " AS cost FROM recent', ", arguments);
    db().run("SELECT apsp2_follow(apsp2_compute(" + given + ", result => 'followed'))");
    const std::int64_t rows = db().integer("SELECT count(*) FROM history");
    constexpr int kStep = 900;
    for (int step = 0; std::int64_t{step} * kStep < rows; ++step) {
      const Strings first{std::to_string(step * kStep), std::to_string(kStep)};
      db().run("INSERT INTO recent SELECT * FROM history WHERE id - $1 BETWEEN 1 AND $2", first);
      db().run("DELETE FROM recent WHERE id <= $1::int - 8 * $2::int", first);
      const std::string some = " WHERE source IN (SELECT source FROM recent WHERE id % 1500 = 0)";
      const std::string digest = "SELECT count(*), sum(distance * (target % 101)) FROM ";
      const Rows answer = db().rows(joined(digest, "followed", some));
      if (step % 3 == 2) {
        compute(db(), given + ", method => 'search', result => 'pg_temp.fresh'");
        ASSERT_EQ(answer, db().rows(joined(digest, "fresh", some))) << step;
        const std::string pairs =
            "SELECT sum(apsp2_cost($1, a.source, b.target)) FROM recent a JOIN recent b"
            " ON b.id = a.id + 500 WHERE a.id % 100 = 0";
        ASSERT_EQ(db().value(pairs, {"followed"}), db().value(pairs, {"fresh"})) << step;
      }
      if (step % 10 == 9) db().run("SELECT apsp2_refresh('followed')");
    }
  }
};

TEST_F(FollowReplay, Messages) {
  replay("collegemsg", "source, target, time", "1", "directed => false");
}

TEST_F(FollowReplay, Ratings) {
  replay("bitcoin-otc", "source, target, cost, time", "11 - cost",
         "cost_column => 'cost', directed => true");
}

}  // namespace
}  // namespace apsp2::test
