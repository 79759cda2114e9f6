// Random queries must give the same answers on a result as on a plain table of its rows.
// Each server version gets its own. APSP2_SCAN_SEED and APSP2_SCAN_QUERIES ask for others, and for
// more.
#include <algorithm>
#include <map>

#include "scan_plans.h"
#include "scan_queries.h"
#include "support/database.h"
#include "support/features.h"

namespace apsp2::test {
namespace {

struct Case {
  const char* name;
  const char* id_type;
  const char* arguments = "";
  const char* collation = "";
  int ring = 270;
};

std::ostream& operator<<(std::ostream& out, const Case& test) {
  return out << test.name;
}

constexpr const char* kSources = ", sources => 'SELECT source FROM edges WHERE number % 3 <> 0'";
const Case kCases[] = {
    {"Default", "bigint"},
    {"Exact", "integer", ", method => 'exact'"},
    {"ManyBands", "integer", ", method => 'exact', max_distance => 5", "", 700},
    {"Lists", "smallint", ", method => 'exact', max_distance => 1"},
    {"ListsOfSources", "integer",
     ", max_distance => 1, sources => 'SELECT source FROM edges WHERE number < 99'"},
    {"Sources", "bigint", kSources},
    {"Oracle", "integer", ", method => 'oracle', landmarks => 4", "", 150},
    {"Directed", "integer", ", directed => true, method => 'exact'"},
    {"DirectedGates", "integer", ", directed => true, method => 'pipeline'", "", 150},
    {"DirectedLabels", "integer", ", directed => true, method => 'labels'", "", 150},
    {"Search", "integer", ", method => 'search'", "", 150},
    {"DirectedSearchByCost", "integer",
     ", method => 'search', cost_column => 'cost', directed => true, max_cost => 9", "", 150},
    {"DirectedLists", "integer", ", directed => true, max_distance => 2"},
    {"Costs", "bigint", ", cost_column => 'cost'", "", 150},
    {"DirectedCosts", "text", ", cost_column => 'cost', directed => true, max_cost => 6", "", 150},
    {"UnlimitedDirectedCosts", "integer", ", cost_column => 'cost', directed => true", "", 150},
    {"CostsOfSources", "integer",
     ", cost_column => 'cost', sources => 'SELECT source FROM edges WHERE number < 99'", "", 150},
    {"Numeric", "numeric", "", "", 150},
    {"Text", "text", "", "", 150},
    {"Varchar", "varchar", kSources, " COLLATE \"C\"", 150},
    {"Icu", "text", "", " COLLATE \"und-x-icu\"", 150},
    {"Caseless", "text", "", " COLLATE caseless", 150},
};

unsigned from_environment(const char* name, unsigned otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::stoul(value) : otherwise;
}

class ScanAnswers : public DatabaseTest, public testing::WithParamInterface<Case> {
 protected:
  static bool is_text() {
    return std::string("text varchar").find(GetParam().id_type) != std::string::npos;
  }

  // Ids that leave gaps, and whose order is not that of the positions or of another collation.
  static std::string id_of(const std::string& number) {
    const std::string scattered = "((" + number + ") * 389 % 1009 * 2 - 300)";
    const std::string id =
        is_text() ? joined("(ARRAY['a', 'B', '_c', 'D-'])[(", number, ") % 4 + 1] || ", scattered)
                  : scattered;
    return joined("(", id, ")::", GetParam().id_type, GetParam().collation);
  }

  // A ring with chords and a hub, a path, and some single edges.
  void create_tables() {
    const std::string ring = std::to_string(GetParam().ring);
    db().run(joined("CREATE TABLE edges AS SELECT ", id_of("s"), " AS source, ", id_of("t"),
                    " AS target, s AS number,",
                    " (s * t % 9) / 4.0 AS cost FROM (SELECT i, (i + 1) % ", ring,
                    " FROM generate_series(0, ", ring, " - 1) i", " UNION ALL SELECT i, i * i % ",
                    ring, " FROM generate_series(0, ", ring, " - 1, 3) i",
                    " UNION ALL SELECT i, 1 FROM generate_series(2, 60, 5) i",
                    " UNION ALL SELECT i, i + 1 FROM generate_series(900, 915) i",
                    " UNION ALL SELECT i, i + 1 FROM generate_series(920, 930, 2) i) e(s, t)"));
    db().run(joined("SELECT apsp2_compute('edges', result => 'd'", GetParam().arguments, ")"));
    const bool has_costs =
        std::string(GetParam().arguments).find("cost_column") != std::string::npos;
    db().run(joined(R"(
        CREATE TABLE plain AS SELECT * FROM (
          SELECT a.id AS source, b.id AS target, )",
                    has_costs ? "apsp2_cost" : "apsp2_distance", R"(('d', a.id, b.id) AS distance
          FROM d_apsp2_vertices a CROSS JOIN d_apsp2_vertices b WHERE a.is_source) p
        WHERE distance IS NOT NULL;
        CREATE INDEX ON plain (source, target); CREATE INDEX ON plain (target))"));
    const std::string last = "(" + ring + " + 20)";
    db().run(
        joined("CREATE TABLE chosen AS SELECT ", id_of("nullif(i * i % " + last + ", 9)"),
               " AS id, nullif(i % 7, 6) AS label FROM generate_series(1, 60) i UNION ALL SELECT ",
               id_of("905"), ", 3;", "CREATE TABLE pairs AS SELECT ",
               id_of("nullif(i * 37 % " + last + " + i / 22 * 800, 74)"), " AS a, ",
               id_of("nullif(i * i % 40, 9)"),
               " AS b, i % 5 AS n FROM generate_series(1, 24) i; ANALYZE chosen, pairs, plain"));
  }

  IdKind id_kind() {
    IdKind kind;
    kind.type = GetParam().id_type;
    kind.ids = db().column(
        joined("SELECT quote_literal(", id_of("i"), ") FROM generate_series(0, 1000) i WHERE i < ",
               std::to_string(GetParam().ring + 20), " OR i BETWEEN 900 AND 935"));
    if (!is_text()) {
      kind.conversions = {"::numeric", "::bigint", "::integer", "::smallint", "::float8", "::real"};
      kind.tests = {"# % 3 = 0", "abs(#) < 200", "(# <> 0 AND 900 / # > 1)",
                    "# / 10 IN (3, 40, 50)"};
      kind.grouping = "# % 4";
      return kind;
    }
    kind.ids.insert(kind.ids.end(), 20, "'A-300'");
    kind.conversions = {"::text", "::varchar", " COLLATE \"C\"", "::bpchar"};
    // Under such a collation, the server's own hash join of names loses rows.
    if (std::string(GetParam().name) != "Caseless") kind.conversions.emplace_back("::name");
    if (has_icu(db())) kind.conversions.emplace_back(" COLLATE \"und-x-icu\"");
    kind.tests = {"# COLLATE \"C\" LIKE 'a1%'", "length(#) = 4", "lower(#) IN ('b478', 'a-300')"};
    kind.grouping = "length(#)";
    return kind;
  }

  // An error counts as an answer, such as that of two collations that conflict.
  Rows answer(const RandomQuery& query, const std::string& relation,
              const std::string& prefix = "") {
    std::string types;
    std::string arguments;
    for (const std::string& argument : query.arguments) {
      types += (types.empty() ? "(" : ", ") + db().value("SELECT pg_typeof(" + argument + ')');
      arguments += (arguments.empty() ? "(" : ", ") + argument;
    }
    const char* close = types.empty() ? "" : ")";
    try {
      db().run(joined("DEALLOCATE ALL; PREPARE q ", types, close, " AS ",
                      replaced(query.sql, '@', relation)));
    } catch (const SqlError& error) {
      return {{"invalid", error.fields.sqlstate}};
    }
    Rows rows = db().rows(joined(prefix, "EXECUTE q ", arguments, close));
    if (!query.is_ordered && prefix.empty()) std::ranges::sort(rows);
    return rows;
  }
};

TEST_P(ScanAnswers, MatchThoseOfATable) {
  if (is_text() && std::string(GetParam().collation).size() > 12) {
    SKIP_WITHOUT_ICU(db());
    db().run(
        "CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = "
        "false)");
  }
  create_tables();
  const unsigned seed = from_environment("APSP2_SCAN_SEED", major_version(db())) * 100 +
                        (std::hash<std::string>()(GetParam().name) % 100);
  const unsigned count = from_environment("APSP2_SCAN_QUERIES", 250);
  QueryMaker maker(seed, id_kind(),
                   {"0", "1", "2", "3", "4", "5", "7", "9", "12", "16", "-1", "2.5", "1.75::float8",
                    "3::bigint", "'NaN'::real", "99999999999"});

  const Strings settings = {"SET plan_cache_mode = force_generic_plan",
                            "SET plan_cache_mode = force_custom_plan",
                            "SET enable_hashjoin = off",
                            "SET enable_sort = off",
                            "SET work_mem = 64",
                            kFreeWorkers};
  // Each run starts workers, which takes as long as several other queries.
  constexpr unsigned kQueriesPerRescan = 25;
  std::map<std::string, unsigned> seen;
  for (unsigned i = 0; i < count && !HasFailure(); ++i) {
    const bool is_rescan = i % kQueriesPerRescan == 0;
    const RandomQuery query = is_rescan ? maker.next_rescan() : maker.next();
    const std::string setting = is_rescan ? kFreeWorkers : settings[i % settings.size()];
    SCOPED_TRACE(
        joined(query.sql, "\nwith ", testing::PrintToString(query.arguments), " under ", setting));
    db().run("RESET ALL; SET jit = off; SET max_parallel_workers_per_gather = 0");
    const Rows expected = answer(query, "plain");
    db().run("RESET max_parallel_workers_per_gather; " + setting);
    std::string plan;
    for (const Strings& line : answer(query, "d", "EXPLAIN (VERBOSE) ")) plan += line[0] + '\n';
    SCOPED_TRACE(plan);
    ASSERT_NO_THROW(EXPECT_EQ(answer(query, "d"), expected));
    EXPECT_THAT(plan, testing::Not(testing::HasSubstr("apsp2_vertices")));
    for (const char* sign :
         {"invalid", "Pushed Cond", "Pushed Order", "Pushed Aggregates", "Pushed Join"}) {
      seen[sign] += plan.find(sign) != std::string::npos ? 1 : 0;
    }
    if (plan.find(kParallelScan) != std::string::npos)
      ++seen[is_rescan ? "parallel rescan" : "parallel"];
  }
  if (HasFailure()) return;
  EXPECT_LT(seen["invalid"], count / 8);
  EXPECT_GT(seen["Pushed Cond"], count / 2);
  EXPECT_GT(seen["Pushed Order"], count / 20);
  EXPECT_GT(seen["Pushed Aggregates"], count / 10);
  EXPECT_GT(seen["Pushed Join"], count / 100);
  EXPECT_GT(seen["parallel"], count / 100);
  EXPECT_GT(seen["parallel rescan"], count / kQueriesPerRescan / 4);
}

INSTANTIATE_TEST_SUITE_P(Results, ScanAnswers, testing::ValuesIn(kCases),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace apsp2::test
