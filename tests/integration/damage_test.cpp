// A result's owner can edit its tables. Whatever they hold, a reader gets an answer or an error.
#include <random>

#include "support/database.h"
#include "support/results.h"

namespace apsp2::test {
namespace {

using testing::AnyOfArray;
using testing::Contains;
using testing::Each;

template <class Integer>
std::string bytes_of(Integer value) {
  return {reinterpret_cast<const char*>(&value), sizeof(value)};
}

std::uint32_t crc32c(const std::string& bytes) {
  std::uint32_t sum = ~0U;
  for (const unsigned char byte : bytes) {
    sum ^= byte;
    for (int bit = 0; bit < 8; ++bit) sum = (sum >> 1) ^ ((sum & 1) * 0x82F63B78);
  }
  return ~sum;
}

std::string to_hex(const std::string& bytes) {
  std::string hex;
  for (const unsigned char byte : bytes) {
    for (const int digit : {byte >> 4, byte & 15}) hex += "0123456789abcdef"[digit];
  }
  return hex;
}

class Damage : public DatabaseTest {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(DatabaseTest::SetUp());
    create_tangle(db(), "edges", 300);
  }

  // The SQLSTATE of each way of reading that fails after `edit`, which is then undone.
  Strings errors_after(const std::string& edit) {
    Strings errors;
    db().run("BEGIN; " + edit + "; SAVEPOINT edited");
    Strings queries = reading_queries(db(), "hops");
    queries.emplace_back("TABLE apsp2_results");
    for (const std::string& query : queries) {
      try {
        db().run(query);
      } catch (const SqlError& error) {
        errors.push_back(error.fields.sqlstate);
        db().run("ROLLBACK TO edited");
      }
    }
    db().run("ROLLBACK");
    return errors;
  }

  // A block's bytes, without its checksum.
  std::string block_bytes(std::int64_t block) {
    const std::string hex =
        db().value("SELECT encode(substr(data, 5), 'hex') FROM hops_apsp2_blocks WHERE block = $1",
                   {std::to_string(block)});
    std::string bytes;
    for (size_t at = 0; at < hex.size(); at += 2) {
      bytes += static_cast<char>(std::stoi(hex.substr(at, 2), nullptr, 16));
    }
    return bytes;
  }

  // SQL that stores a block with a checksum that fits, as only the owner can.
  std::string forged(std::int64_t block, const std::string& bytes) {
    const std::int64_t key = db().integer("SELECT key FROM hops_apsp2_run");
    const std::uint32_t sum = crc32c(bytes_of(key) + bytes_of(block) + bytes);
    return "INSERT INTO hops_apsp2_blocks VALUES (" + std::to_string(block) + ", '\\x" +
           to_hex(bytes_of(sum) + bytes) +
           "') ON CONFLICT (block) DO UPDATE SET data = excluded.data;";
  }

  void expect_noticed(const std::string& edit) {
    EXPECT_THAT(errors_after(edit), testing::AllOf(Contains("XX001"), Each("XX001"))) << edit;
  }
};

TEST_F(Damage, ChangedBlocksAreNoticed) {
  for (const std::string& layout : kLayouts) {
    SCOPED_TRACE(layout);
    compute(db(), "'edges', result => 'hops', " + layout);
    // Makes room for long values, and lets them be compressed.
    db().run("ALTER TABLE hops_apsp2_blocks ALTER data SET STORAGE EXTENDED");
    for (const std::string value :
         {"''", "substr(data, 2)", "data || data", "set_bit(data, 40, 1 - get_bit(data, 40))",
          "convert_to(repeat('x', 100000), 'UTF8')",
          "(SELECT data FROM hops_apsp2_blocks WHERE block = -1)"}) {
      expect_noticed("UPDATE hops_apsp2_blocks SET data = " + value + " WHERE block >= 0");
    }
    expect_noticed(
        "ALTER TABLE hops_apsp2_blocks ALTER data DROP NOT NULL;"
        "UPDATE hops_apsp2_blocks SET data = NULL");
    expect_noticed("DELETE FROM hops_apsp2_blocks WHERE block >= 0");
    expect_noticed("TRUNCATE hops_apsp2_blocks");
    expect_noticed("UPDATE hops_apsp2_run SET key = key # 1");
  }
}

TEST_F(Damage, AChangeToAnyOneBlockIsNoticedOrHarmless) {
  for (const std::string& layout : kLayouts) {
    compute(db(), "'edges', result => 'hops', " + layout);
    const Strings queries = reading_queries(db(), "hops");
    for (const std::string& block : db().column("SELECT block FROM hops_apsp2_blocks")) {
      for (const std::string& query : {queries[0], queries[2], queries[5]}) {
        const Rows right = db().rows(query);
        db().run(
            "BEGIN; UPDATE hops_apsp2_blocks SET data = set_byte(data, length(data) - 1,"
            " get_byte(data, length(data) - 1) # 255) WHERE block = " +
            block);
        try {
          EXPECT_EQ(db().rows(query), right);
        } catch (const SqlError& error) {
          EXPECT_EQ(error.fields.sqlstate, "XX001") << error.what();
        }
        db().run("ROLLBACK");
      }
    }
  }
}

// A new setting empties the reader's caches, but not its memory of the blocks that it has checked.
TEST_F(Damage, ABlockThatWasSoundIsCheckedAgainOnceItChanges) {
  create_tangle(db(), "large", 1500);
  compute(db(), "'large', result => 'hops', method => 'exact'");
  const std::string everything = "SELECT sum(distance + source) FROM hops";
  db().run("SET max_parallel_workers_per_gather = 0;" + everything);
  connect().run(
      "UPDATE hops_apsp2_blocks SET data = set_byte(data, 99, get_byte(data, 99) # 1)"
      " WHERE block = (5::int8 << 40) + 1");
  db().run("SET work_mem = '5MB'");
  db().expect_error("XX001", everything);
}

TEST_F(Damage, ForgedBlocksCrashNothing) {
  std::mt19937 random(1);
  for (const std::string& layout : kLayouts) {
    compute(db(), "'edges', result => 'hops', " + layout);
    for (const std::string& number : db().column("SELECT block FROM hops_apsp2_blocks")) {
      SCOPED_TRACE(testing::Message() << layout << ", block " << number);
      const std::int64_t block = std::stoll(number);
      const std::string honest = block_bytes(block);
      ASSERT_THAT(errors_after(forged(block, honest)), testing::IsEmpty());
      for (int round = 0; round < 3; ++round) {
        std::string bytes = honest;
        for (size_t i = 0; i <= bytes.size() / 200; ++i) {
          bytes[random() % bytes.size()] = static_cast<char>(random());
        }
        EXPECT_THAT(errors_after(forged(block, bytes)), Each(AnyOfArray({"XX001", "0A000"})));
      }
    }
  }
}

TEST_F(Damage, AForgedVertexCountTakesNoMemory) {
  compute(db(), "'edges', result => 'hops'");
  constexpr std::uint64_t kVertices = 100'000'000;
  constexpr std::uint64_t kStartsBytes = (kVertices + 1) * 8;
  constexpr std::uint64_t kChunkBytes = 8120;
  std::string manifest = block_bytes(0);
  manifest.replace(40, 8, bytes_of(kStartsBytes));
  manifest.replace(4, 4, bytes_of<std::uint32_t>(kVertices));
  db().run(forged(0, manifest) + forged((std::int64_t{2} << 40) + kStartsBytes / kChunkBytes,
                                        std::string(kStartsBytes % kChunkBytes, '\0')));
  EXPECT_THAT(db().expect_refusal("XX001", "SELECT apsp2_row('hops', 1)").detail,
              testing::HasSubstr("too small for its graph"));
}

TEST_F(Damage, ChangedVerticesAreNoticed) {
  for (const std::string& layout : kLayouts) {
    SCOPED_TRACE(layout);
    compute(db(), "'edges', result => 'hops', " + layout);
    for (const std::string position : {"-1", "300", "2147483647", "-2147483648"}) {
      expect_noticed("UPDATE hops_apsp2_vertices SET position = " + position + " WHERE id = 1");
    }
    expect_noticed("DELETE FROM hops_apsp2_vertices WHERE id = 2");
    expect_noticed("INSERT INTO hops_apsp2_vertices VALUES (0, 300, 0, true)");
    expect_noticed(
        "ALTER TABLE hops_apsp2_vertices ALTER id DROP NOT NULL;"
        "UPDATE hops_apsp2_vertices SET id = NULL WHERE id = 2");
  }
}

TEST_F(Damage, ChangedShapesAreNoticed) {
  compute(db(), "'edges', result => 'hops', " + kLayouts.back());
  for (const char* edit :
       {"ALTER TABLE hops_apsp2_blocks ALTER data TYPE int USING 1",
        "ALTER TABLE hops_apsp2_blocks DROP data",
        "DROP TABLE hops_apsp2_blocks",
        "DROP TABLE hops_apsp2_run",
        "DROP TRIGGER apsp2_vertices ON hops_apsp2_vertices",
        "DROP INDEX hops_apsp2_by_id",
        "DROP INDEX hops_apsp2_by_block",
        "DROP INDEX hops_apsp2_by_block; CREATE INDEX ON hops_apsp2_blocks USING hash (block)",
        "DROP INDEX hops_apsp2_by_id; CREATE INDEX ON hops_apsp2_vertices ((id::text))",
        "ALTER TABLE hops_apsp2_vertices ALTER id TYPE text",
        "ALTER TABLE hops_apsp2_run ALTER edges TYPE bigint USING 1",
        "DELETE FROM hops_apsp2_run",
        "INSERT INTO hops_apsp2_run TABLE hops_apsp2_run",
        "UPDATE hops_apsp2_run SET edges = NULL",
        "UPDATE hops_apsp2_run SET stages = '{NULL}'",
        "UPDATE hops_apsp2_run SET stages = '{}'",
        "UPDATE hops_apsp2_run SET method_used = 'magic'",
        "UPDATE hops_apsp2_run SET max_distance = -5",
        "ALTER TABLE hops ALTER target TYPE text",
        "ALTER TABLE hops DROP distance",
        "ALTER TABLE hops DROP CONSTRAINT hops_pkey",
        "UPDATE hops SET distance = -1"}) {
    expect_noticed(edit);
  }
}

TEST_F(Damage, OddButValidRowsCrashNothing) {
  compute(db(), "'edges', result => 'hops', " + kLayouts.back());
  for (const char* edit :
       {"UPDATE hops SET distance = 2147483647", "UPDATE hops SET distance = 0", "TRUNCATE hops",
        "INSERT INTO hops VALUES (1, -7, 1), (-7, 1, 1)",
        "UPDATE hops_apsp2_vertices SET is_source = NOT is_source, component = -1",
        "UPDATE hops_apsp2_run SET vertex_count = -1, method_used = 'oracle', max_distance = 0"}) {
    EXPECT_THAT(errors_after(edit), Each("XX001")) << edit;
  }
}

TEST_F(Damage, MaintenanceIsNoDamage) {
  compute(db(), "'edges', result => 'hops'");
  const Rows answers = read_every_way(db(), "hops");
  for (const char* statement :
       {"VACUUM FULL hops_apsp2_blocks, hops_apsp2_vertices, hops_apsp2_run",
        "CLUSTER hops_apsp2_vertices USING hops_apsp2_by_id",
        "REINDEX TABLE CONCURRENTLY hops_apsp2_blocks",
        "ALTER TABLE hops_apsp2_blocks SET (toast_tuple_target = 128), ADD note text",
        "ALTER TABLE hops_apsp2_blocks ALTER data SET STORAGE EXTENDED",
        "UPDATE hops_apsp2_blocks SET data = data || ''"}) {
    db().run(statement);
    EXPECT_EQ(read_every_way(db(), "hops"), answers) << statement;
  }
}

TEST_F(Damage, ADamagedResultIsListedAndCanBeReplacedOrDropped) {
  db().run("CREATE ACCESS METHOD other TYPE TABLE HANDLER heap_tableam_handler");
  for (const Strings& damage :
       Rows{{"packed", "TRUNCATE hops_apsp2_run, hops_apsp2_blocks"},
            {"packed", "ALTER TABLE hops_apsp2_run DROP format_version"},
            {"packed", "DROP TRIGGER apsp2_vertices ON hops_apsp2_vertices"},
            {"packed", "ALTER TABLE hops_apsp2_blocks SET ACCESS METHOD other"},
            {"packed", "ALTER TABLE hops_apsp2_blocks DROP data"},
            {"rows", "DROP TABLE hops_apsp2_blocks, hops_apsp2_vertices"},
            {"rows", "ALTER TABLE hops_apsp2_run ALTER edges TYPE bigint USING 1"},
            {"rows", "ALTER TABLE hops DROP CONSTRAINT hops_pkey"},
            {"rows", "ALTER TABLE hops DROP distance"},
            {"rows", "ALTER TABLE hops DROP source"},
            {"rows", "ALTER TABLE hops ALTER distance TYPE text"}}) {
    const std::string again =
        "apsp2_compute('VALUES (1, 2)', result => 'hops', storage => '" + damage[0] + "')";
    for (const std::string& cure : Strings{again, "apsp2_refresh('hops')", "apsp2_drop('hops')"}) {
      SCOPED_TRACE(damage[1] + ", " + cure);
      db().run("BEGIN; SELECT " + again + "; " + damage[1] + "; SAVEPOINT damaged");
      db().expect_refusal("XX001", "SELECT apsp2_distance('hops', 1, 2)");
      db().run("ROLLBACK TO damaged");
      EXPECT_EQ(db().value("SELECT result FROM apsp2_results"), "hops");
      db().run("SELECT " + cure);
      EXPECT_EQ(db().column("SELECT apsp2_distance(result, 1, 2) FROM apsp2_results"),
                cure == "apsp2_drop('hops')" ? Strings{} : Strings{"1"});
      db().run("ROLLBACK");
    }
  }
}

TEST_F(Damage, AnUnknownFormatVersionIsRefused) {
  compute(db(), "'edges', result => 'hops'");
  db().run(forged(-1, block_bytes(-1).replace(8, 8, bytes_of<std::int64_t>(999))));
  db().run("UPDATE hops_apsp2_run SET format_version = 999");
  for (const std::string& query : reading_queries(db(), "hops")) {
    EXPECT_THAT(db().expect_refusal("0A000", query).message, testing::HasSubstr("version 999"));
  }
  db().expect_refusal("0A000", "SELECT apsp2_refresh('hops')");
}

TEST_F(Damage, TheWrongRelationIsRefusedByEveryFunction) {
  compute(db(), "'edges', result => 'hops'");
  db().run(R"(
      CREATE SEQUENCE counter; CREATE VIEW alike AS TABLE hops; CREATE TYPE pair AS (a int8, b bytea);
      CREATE TABLE parted (a int8, b bytea) PARTITION BY LIST (a))");
  for (const std::string relation : {"edges", "alike", "counter", "pair", "parted", "pg_authid",
                                     "hops_apsp2_run", "hops_apsp2_by_id", "0", "4000000000"}) {
    const char* sqlstate = std::isdigit(relation[0]) != 0 ? "42P01" : "42809";
    Strings queries = reading_queries(db(), relation);
    queries[0] = "SELECT apsp2_refresh('" + relation + "')";
    queries.push_back("SELECT apsp2_drop('" + relation + "')");
    for (const std::string& query : queries) db().expect_refusal(sqlstate, query);
    db().expect_refusal("XX001", "SELECT apsp2_lookup($1, 0, 0, 0)", {relation});
    db().expect_refusal("XX001", "SELECT apsp2_near($1, 0, 0)", {relation});
  }
}

TEST_F(Damage, OddArgumentsCrashNothing) {
  for (const std::string& layout : kLayouts) {
    compute(db(), "'edges', result => 'hops', " + layout);
    for (const std::string call : {"apsp2_lookup('hops_apsp2_blocks', key, -1, 2147483647)",
                                   "apsp2_lookup('hops_apsp2_blocks', key, 0, 300)",
                                   "apsp2_lookup(NULL, NULL, NULL, NULL)",
                                   "apsp2_near('hops_apsp2_blocks', key, -1)",
                                   "apsp2_near(NULL, key, 0)",
                                   "apsp2_is_near('hops_apsp2_blocks', key, 300, 0, 'NaN', NULL)",
                                   "apsp2_distance('hops', ROW(1, 2), ARRAY[1])",
                                   "apsp2_distance('hops', point(1, 2), '')",
                                   "apsp2_path('hops', ARRAY[1], ARRAY[2])",
                                   "apsp2_within('hops', 1, 2147483647)",
                                   "apsp2_within('hops', 1, -1)",
                                   "apsp2_within('hops', true, 1)",
                                   "apsp2_verify('hops', 2147483647)",
                                   "apsp2_centrality(NULL)",
                                   "apsp2_centrality('hops', NULL::uuid)",
                                   "apsp2_layout('hops', ROW(1))",
                                   "apsp2_layout('hops', pg_sleep(0))",
                                   "apsp2_layout('hops', NULL::edges)",
                                   "apsp2_after_drop()",
                                   "apsp2_after_alter()",
                                   "apsp2_link()"}) {
      try {
        db().run("SELECT " + call + " FROM hops_apsp2_run");
      } catch (const SqlError& error) {
        EXPECT_THAT(error.fields.sqlstate, testing::Not(AnyOfArray({"", "XX000"}))) << error.what();
      }
    }
  }
}

}  // namespace
}  // namespace apsp2::test
