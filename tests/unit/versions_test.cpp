// Results of the earlier release, and of later ones.
#include <gtest/gtest.h>

#include "core/analysis/centrality.h"
#include "core/analysis/histogram.h"
#include "core/search/graph_search.h"
#include "support/pairs.h"
#include "support/released.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

// The dump's graph is a grid whose vertex in row r and column c is 100 r + c, and one edge apart.
Distance true_distance(int a, int b) {
  constexpr int kFirstApart = 9000;
  if ((a < kFirstApart) != (b < kFirstApart)) return kUnreachable;
  return std::abs(a / 100 - b / 100) + std::abs(a % 100 - b % 100);
}

void expect_summaries_of(StoredResult& stored, const Pairs& pairs) {
  std::vector<uint64_t> counts = histogram(stored);
  std::vector<double> sums(stored.manifest().vertex_count);
  centrality(stored, [&](Vertex at, const Centrality& found) { sums[at] = found.distance_sum; });
  for (const auto& [source, target, distance] : pairs) {
    --counts.at(distance);
    sums[source] -= distance;
  }
  EXPECT_EQ(counts, std::vector<uint64_t>(counts.size()));
  EXPECT_EQ(sums, std::vector<double>(sums.size()));
}

void expect_to_read(const std::string& name, const Layout* layout, const Request& request,
                    const std::vector<int>& sources = {}) {
  Released released(name);
  ASSERT_EQ(released.format_version, 1);
  StoredResult stored(released.store, released.format_version);
  EXPECT_EQ(&stored.layout(), layout);
  const std::vector<int>& ids = released.id_at;
  ASSERT_EQ(stored.manifest().vertex_count, 302U);

  GraphSearch search(stored);
  for (Vertex s = 0; s < ids.size(); ++s) {
    const bool is_source = sources.empty() || std::ranges::count(sources, ids[s]) > 0;
    for (Vertex t = 0; t < ids.size(); ++t) {
      const Distance truth = is_source ? true_distance(ids[s], ids[t]) : kUnreachable;
      ASSERT_TRUE(keeps_promise(request, truth, hops_in(stored.distances().between(s, t))))
          << s << " to " << t;
    }
    // No path has no vertices, and kUnreachable + 1 is 0.
    EXPECT_EQ(search.path(0, s).size(), true_distance(ids[0], ids[s]) + 1);
  }

  const std::vector<Vertex> listed = {0, 1, 200, 301};
  for (const WantedPairs& filter : {WantedPairs{}, {.distances = {1, 3}}, {{}, {listed}}}) {
    EXPECT_TRUE(pairs_by_reader(stored, filter) == pairs_by_lookups(stored, filter));
  }
  if (!layout->traits().samples_summaries)
    expect_summaries_of(stored, pairs_by_lookups(stored, {}));
}

TEST(Format1, ReadsTiles) {
  expect_to_read("tiles", kTileLayout, {kPipeline});
}

TEST(Format1, ReadsTilesWithSourcesAndALimit) {
  expect_to_read("limited_tiles", kTileLayout, {kExact, 9}, {1, 707});
}

TEST(Format1, ReadsLists) {
  expect_to_read("lists", kListLayout, {kExact, 1});
}

TEST(Format1, ReadsLandmarks) {
  expect_to_read("landmarks", kLandmarkLayout, {kOracle});
}

TEST(Format1, HasNoLayoutOfALaterRelease) {
  Released released("lists");
  released.store.bytes(Stream::kManifest).at(48) = 3;
  EXPECT_THROW(StoredResult(released.store, 1), DamagedResult);
}

class LaterRelease : public testing::Test {
 protected:
  Manifest& manifest() { return result_.store().manifest(); }
  ManifestEntry& spare_entry() { return *std::rbegin(manifest().streams); }

  // What is unknown, or else nothing.
  std::string unknown_in(int32_t format_version) {
    try {
      StoredResult stored(result_.store(), format_version);
      EXPECT_TRUE(pairs_by_cursor(stored, {}) == pairs_);
      return "";
    } catch (const UnknownFeature& unknown) {
      return unknown.what();
    }
  }

  Result result_{grid(12, 12), kExact};
  const Pairs pairs_ = pairs_by_lookups(result_.stored(), {});
};

TEST_F(LaterRelease, MayAddAnOptionalStream) {
  // The last would be the stream of arcs if tags were cut to a byte.
  for (const uint32_t tag : {15U, 200U, 256U + 3}) {
    spare_entry() = {tag, 0, 1000};
    EXPECT_EQ(unknown_in(kFormatVersion), "");
  }
}

TEST_F(LaterRelease, IsRefusedForARequiredStream) {
  for (const uint32_t tag : {15U, 200U, 256U + 3}) {
    spare_entry() = {tag, 1, 0};
    EXPECT_EQ(unknown_in(kFormatVersion), sentence("stream ", tag));
  }
}

TEST_F(LaterRelease, IsRefusedForItsLayoutOrVersion) {
  EXPECT_EQ(unknown_in(kFormatVersion + 1), sentence("format version ", kFormatVersion + 1));
  manifest().layout = 99;
  EXPECT_EQ(unknown_in(kFormatVersion), "layout 99");
}

TEST_F(LaterRelease, IsNotTakenForDamage) {
  manifest().vertex_bytes = 8;
  EXPECT_THROW(unknown_in(kFormatVersion), DamagedResult);
  spare_entry() = {15, 1, 0};
  EXPECT_EQ(unknown_in(kFormatVersion), "stream 15");
}

TEST_F(LaterRelease, MayLeaveOutAnOptionalStream) {
  for (ManifestEntry& entry : manifest().streams) {
    if (entry.is_required == 0) entry = {};
  }
  EXPECT_EQ(unknown_in(kFormatVersion), "");
}

}  // namespace
}  // namespace apsp2::test
