// A scan's memory must not grow with the rows that pass through it.
#include "scan_plans.h"
#include "support/backend.h"
#include "support/database.h"

namespace apsp2::test {
namespace {

struct Work {
  const char* query;
  const char* answer;
  const char* in_plan = kScan;
};

// Over 2,250,000 pairs. Appending to an array makes a memory context, and the rest plain chunks.
const Work kWorks[] = {
    {"SELECT count(*) FROM d WHERE cardinality('{0}'::int[] || source) > distance - target",
     "1688999"},
    {"SELECT count(ends) FROM (SELECT '{0}'::int[] || source + target AS ends FROM d OFFSET 0) p",
     "2250000"},
    {"SELECT count(*) FROM d GROUP BY length(repeat('x', 1 + 0 * (source + target)))", "2250000"},
    // These run for each vertex.
    {"SELECT count(*) FROM d GROUP BY cardinality(array_fill(0, '{9000}') || source)", "2250000",
     "Pushed Group"},
    {"SELECT count(*) FILTER (WHERE cardinality(array_fill(0, '{9000}') || target) > 0) FROM d",
     "2250000", "Pushed Group"},
    {"SELECT count(*) FROM d WHERE cardinality(array_fill(0, ARRAY[9000 + source])) > 9007",
     "2239500", "Pushed Cond"},
    {"SELECT count(*) FROM d WHERE cardinality(array_fill(0, ARRAY[9000 + source])) = 9007", "1500",
     "Pushed Cond"},
    // The scan starts again for each outer row.
    {"SELECT count(*) FROM (SELECT generate_series(1, 100000) % 1500 + 1.0) o(id),"
     " LATERAL (SELECT FROM d WHERE source = id AND target IN (id, id - 1500) OFFSET 0) p",
     "100000"},
    // Each row of the set carries a column.
    {"SELECT count(*) FROM d JOIN (SELECT i % 1500 + 1, 'k' || 0 * i"
     " FROM (SELECT generate_series(1, 500000)) g(i) OFFSET 0) s(id, label) ON source = id GROUP "
     "BY label",
     "750000000", "Pushed Join"},
};

using ScanMemory = DatabaseTest;

TEST_F(ScanMemory, StaysLevel) {
  constexpr std::int64_t kMostKilobytes = 8192;
  // AddressSanitizer holds freed memory back, so under it only the answers count.
  const bool is_sanitized = db().value("SELECT pg_read_file('/proc/self/maps') ~ 'asan'") == "t";
  create_path(db(), "edges", 1500);
  compute(db(), "'edges', result => 'd', method => 'exact'");
  for (const Work& work : kWorks) {
    SCOPED_TRACE(work.query);
    Connection reader = connect();
    reader.run(
        "SET jit = off; SET max_parallel_workers_per_gather = 0; SET work_mem = '1MB';"
        "SELECT sum(distance + source) FROM d WHERE target = 1");
    ASSERT_THAT(plan_of(reader, work.query), testing::HasSubstr(work.in_plan));
    const std::int64_t before = process_status(reader, "VmHWM");
    EXPECT_EQ(reader.value(work.query), work.answer);
    if (is_sanitized) continue;
    EXPECT_LT(process_status(reader, "VmHWM") - before, kMostKilobytes);
  }
}

// Reading one leaves about half a megabyte in its cache.
TEST_F(ScanMemory, StaysBoundedOverHundredsOfResults) {
  constexpr int kResults = 200;
  constexpr std::int64_t kMostKilobytes = 48 << 10;
  create_tangle(db(), "edges", 1700);
  for (int i = 0; i < kResults; ++i)
    compute(db(), "'edges', method => 'exact', result => $1", {"d" + std::to_string(i)});
  Connection reader = connect();
  reader.run("SET jit = off; SET max_parallel_workers_per_gather = 0");
  const auto read = [&](int i) {
    return reader.value(
        joined("SELECT sum((SELECT distance FROM d", std::to_string(i),
               " WHERE source = a AND target = b))",
               " FROM generate_series(1, 1700, 53) a, generate_series(1, 1700, 59) b"));
  };
  const std::string answer = read(0);
  const std::int64_t before = process_status(reader, "RssAnon");
  for (int i = 1; i < kResults; ++i) ASSERT_EQ(read(i), answer);
  EXPECT_LT(process_status(reader, "RssAnon") - before, kMostKilobytes);
}

}  // namespace
}  // namespace apsp2::test
