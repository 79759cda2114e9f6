// Runs the ```sql blocks of the README and the manual through psql, each page in a new database.
// A block that needs other servers or extensions opens with ```sql no-run. One that opens with
// ```sql pgrouting must give the rows of the block after it.
//
// A page prints an output in a ```text block straight after the example, or, for a query of one
// row, in a comment after it that starts with the row's values. Both are compared.
#include <filesystem>
#include <regex>
#include <sstream>

#include "support/database.h"
#include "support/features.h"
#include "support/process.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

const std::filesystem::path kRoot = APSP2_SOURCE_DIR;
const std::string kEndOfOutput = "end-of-output";

Strings lines_of(const std::string& text) {
  Strings lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);)
    lines.push_back(line.erase(line.find_last_not_of(' ') + 1));
  return lines;
}

struct Printed {
  // In the page, from 0. The query ends here.
  size_t line;
  bool is_comment;
  Strings text;
};

struct Examples {
  // Every other line is left empty, so that psql reports the page's own line numbers.
  Strings lines;
  std::vector<Printed> outputs;

  explicit Examples(const std::string& page) : lines(lines_of(page)) {
    const std::regex commented(
        R"(((?:SELECT|FROM|WHERE|GROUP|ORDER) (?!apsp2_compute).*;) +-- (.*))");
    enum Place : std::uint8_t { kText, kExample, kAfterExample, kOutput } place = kText;
    size_t end_of_example = 0;
    for (size_t at = 0; at < lines.size(); ++at) {
      const std::string line = std::exchange(lines[at], "");
      const std::string bare = line.substr(std::min(line.find_first_not_of(' '), line.size()));
      std::smatch parts;
      if (place == kExample && bare == "```") {
        place = kAfterExample;
        end_of_example = at;
      } else if (place == kAfterExample && bare == "```text") {
        place = kOutput;
        outputs.push_back({end_of_example, false, {}});
      } else if (bare.starts_with("```") || (place == kAfterExample && !bare.empty())) {
        place = bare == "```sql" ? kExample : kText;
      } else if (place == kOutput) {
        outputs.back().text.push_back(line);
      } else if (place == kExample && std::regex_match(bare, parts, commented)) {
        lines[at] = parts[1];
        outputs.push_back({at, true, {parts[2]}});
      } else if (place == kExample) {
        lines[at] = line;
      }
    }
  }

  std::string sql() const {
    std::string text;
    for (const std::string& line : lines) text += line + '\n';
    return text;
  }
};

// The last table that psql printed, without its count of rows, and without the heading of a plan.
Strings last_table(const std::string& output) {
  Strings lines = lines_of(output);
  if (lines.size() < 4) return {};
  lines.resize(lines.size() - 2);
  lines.erase(lines.begin(), std::find(lines.rbegin(), lines.rend(), "").base());
  if (lines.size() > 2 && lines[0].ends_with(" QUERY PLAN"))
    lines.erase(lines.begin(), lines.begin() + 2);
  return lines;
}

bool agrees(const Printed& printed, const Strings& table) {
  if (!printed.is_comment) return printed.text == table;
  const std::string row = std::regex_replace(table[2], std::regex(R"( +\| +)"), ", ");
  return (printed.text[0] + ", ").starts_with(row.substr(row.find_first_not_of(' ')) + ", ");
}

class Manual : public EmptyDatabaseTest {
 protected:
  // Gives the page's error, or those of its outputs that are wrong.
  Strings faults_of(const std::string& page) {
    Examples examples(page);
    for (const Printed& printed : examples.outputs)
      examples.lines[printed.line] += " \\echo " + kEndOfOutput;
    const std::string sql = examples.sql();
    const Address database = create_database();
    if (sql.find("CREATE EXTENSION apsp2") == std::string::npos) {
      Connection(database).run("CREATE EXTENSION apsp2");
    }
    const Outcome outcome = run_program({"psql", "-Xq", "-v", "ON_ERROR_STOP=1", "-P", "null=NULL",
                                         "-f", "-", "-d", database.conninfo()},
                                        sql);
    if (outcome.exit_code != 0) return {outcome.err};

    Strings faults;
    size_t start = 0;
    for (const Printed& printed : examples.outputs) {
      const size_t end = outcome.out.find(kEndOfOutput, start);
      const Strings table = last_table(outcome.out.substr(start, end - start));
      start = end + kEndOfOutput.size() + 1;
      // A comment can only describe several rows.
      if (printed.is_comment && table.size() > 3) continue;
      ++compared_outputs;
      if (table.size() >= (printed.is_comment ? 3 : 1) && agrees(printed, table)) continue;
      std::string& fault =
          faults.emplace_back(joined("line ", std::to_string(printed.line + 1), " gives"));
      for (const std::string& line : table) fault += '\n' + line;
    }
    return faults;
  }

  int compared_outputs = 0;
};

TEST_F(Manual, EveryExampleRunsAndGivesWhatIsPrinted) {
  std::vector<std::filesystem::path> pages;
  for (const std::filesystem::path& folder : {kRoot, kRoot / "docs"}) {
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      if (entry.path().extension() == ".md") pages.push_back(entry.path());
    }
  }
  int with_examples = 0;
  for (const std::filesystem::path& path : pages) {
    const std::string page = read_file(path);
    if (Examples(page).sql().find(';') == std::string::npos) continue;
    ++with_examples;
    for (const std::string& fault : faults_of(page)) ADD_FAILURE() << path << ": " << fault;
  }
  EXPECT_GE(with_examples, 2);
  EXPECT_GE(compared_outputs, 6);
}

TEST_F(Manual, EachQueryOfPgRoutingGivesTheRowsOfItsTranslation) {
  SKIP_WITHOUT_EXTENSION(db(), "pgrouting");
  const std::string page = read_file(kRoot / "docs/migrating.md");
  const std::string mark = "```sql pgrouting";
  db().run("CREATE EXTENSION pgrouting CASCADE;" + Examples(page.substr(0, page.find(mark))).sql());
  int pairs = 0;
  for (size_t at = page.find(mark); at != std::string::npos; at = page.find(mark, at), ++pairs) {
    const auto next_rows = [&] {
      const size_t start = page.find('\n', page.find("```sql", at));
      at = page.find("```", start);
      return db().rows(page.substr(start, at - start));
    };
    const Rows theirs = next_rows();
    EXPECT_GT(theirs.size(), 2U);
    EXPECT_THAT(next_rows(), testing::UnorderedElementsAreArray(theirs));
  }
  EXPECT_EQ(pairs, 5);
  const size_t tour = page.find("SELECT node, agg_cost FROM pgr_TSP");
  EXPECT_THAT(db().column(page.substr(tour, page.find("```", tour) - tour)),
              testing::AllOf(testing::SizeIs(4), testing::IsSupersetOf({"1", "3", "5"})));
}

TEST_F(Manual, TheGuidesViewShowsATenantNoOtherId) {
  const std::string page = read_file(kRoot / "docs/guide.md");
  db().run(Examples(page.substr(0, page.find("## Access and routes"))).sql());
  db().run(R"(CREATE FUNCTION see(anyelement) RETURNS bool LANGUAGE plpgsql STABLE COST 0.01
              AS $$BEGIN RAISE NOTICE '%', $1; RETURN true; END$$; SET app.tenant = 2)");
  db().take_notices();
  EXPECT_EQ(db().integer("SELECT count(*) FROM my_degrees WHERE see(target)"), 4);
  Strings seen;
  for (const ServerMessage& notice : db().take_notices()) seen.push_back(notice.message);
  EXPECT_THAT(seen, testing::UnorderedElementsAre("1", "1", "3", "3"));
}

TEST_F(Manual, TheRecipesForPythonsToolsWork) {
  db().run(R"(
      CREATE EXTENSION apsp2;
      CREATE TABLE edges AS SELECT md5(i::text)::uuid AS source, md5((i + 1)::text)::uuid AS target
        FROM generate_series(1, 2) i;
      SELECT apsp2_follow(apsp2_compute('edges')))");
  const Outcome outcome = run_program({"/usr/bin/python3", kRoot / "tests/integration/recipes.py",
                                       kRoot / "docs/operations.md", address().database});
  EXPECT_EQ(outcome.exit_code, 0) << outcome;
}

TEST_F(Manual, AWrongExampleFailsAtItsLine) {
  EXPECT_THAT(faults_of("```sql no-run\nskipped;\n```\nText.\n  ```sql\n  SELECT 1 / 0;\n  ```\n"),
              testing::ElementsAre(testing::HasSubstr(":6: ERROR:  division by zero")));
}

TEST_F(Manual, AWrongOutputFailsAtItsLine) {
  EXPECT_EQ(faults_of("```sql\nSELECT 1, NULL;  -- 1, NULL, as it should\nSELECT 2 AS n;  -- 25\n"
                      "SELECT 3 AS n;\n```\n\n```text\n n\n---\n 4\n```\n"),
            (Strings{"line 3 gives\n n\n---\n 2", "line 5 gives\n n\n---\n 3"}));
}

TEST_F(Manual, TheReferenceNamesEverythingPublic) {
  db().run("CREATE EXTENSION apsp2; SELECT FROM apsp2_results");
  const Strings names = db().column(
      "WITH public AS (SELECT * FROM pg_proc WHERE proname ^@ 'apsp2_'"
      "                AND obj_description(oid, 'pg_proc') NOT LIKE 'Internal:%')"
      " SELECT proname::text FROM public"
      " UNION SELECT unnest(proargnames) FROM public WHERE proname = 'apsp2_compute'"
      " UNION SELECT relname FROM pg_class WHERE relname ^@ 'apsp2_'"
      "                AND obj_description(oid, 'pg_class') NOT LIKE 'Internal:%'"
      " UNION SELECT name FROM pg_settings WHERE name ^@ 'apsp2.'");
  ASSERT_THAT(names,
              testing::IsSupersetOf({"apsp2_path", "seed", "apsp2_results", "apsp2.threads"}));
  const std::string reference = read_file(kRoot / "docs/reference.md");
  for (const std::string& name : names) {
    EXPECT_TRUE(reference.find('`' + name + '`') != std::string::npos ||
                reference.find('`' + name + '(') != std::string::npos)
        << name;
  }
}

}  // namespace
}  // namespace apsp2::test
