// The real graphs against published figures, or their stand-ins against a plain search. Each test
// prints the accuracy that it measured.
#include "support/shared_graphs.h"

#include <gtest/gtest.h>

#include <cstring>

#include "core/analysis/histogram.h"
#include "core/base/random.h"
#include "core/layouts/tiles/tile_streams.h"
#include "support/result.h"

namespace apsp2::test {
namespace {

// The least shares of exact answers. Each allows at most about twice the misses that are measured.
struct Floors {
  double pipeline;
  double oracle;
};

struct Goal {
  const char* name;
  Floors real;
  Floors stand_in;
};

void PrintTo(const Goal& goal, std::ostream* out) {
  *out << goal.name;
}

constexpr Goal kGoals[] = {
    {"facebook", {0.998, 0.985}, {0.97, 0.94}},    {"github", {0.999, 0.985}, {0.993, 0.95}},
    {"enron", {0.9999, 0.99}, {0.992, 0.96}},      {"flights", {0.999, 0.994}, {0.993, 0.975}},
    {"squirrel", {0.95, 0.87}, {0.9985, 0.98}},    {"power", {0.996, 0.96}, {0.995, 0.91}},
    {"california", {0.9998, 0.9}, {0.9995, 0.94}},
};

// Over connected pairs of distinct vertices.
struct Accuracy {
  uint64_t pairs = 0;
  uint64_t inexact = 0;
  uint64_t violations = 0;
  double excess = 0;

  void add_difference(Distance truth, Distance found, uint32_t weight) {
    if (found == truth) return;
    inexact += weight;
    if (truth == kUnreachable || found < truth || found > 2 * uint64_t{truth}) {
      violations += weight;
    } else {
      excess += weight * static_cast<double>(found - truth) / truth;
    }
  }

  void expect(double least_exact_share, double most_mean_stretch) const {
    const double exact_share = 1 - static_cast<double>(inexact) / static_cast<double>(pairs);
    const double mean_stretch = 1 + excess / static_cast<double>(pairs);
    std::printf("exact share %.5f, mean stretch %.5f\n", exact_share, mean_stretch);
    EXPECT_EQ(violations, 0U);
    EXPECT_GE(exact_share, least_exact_share);
    EXPECT_LE(mean_stretch, most_mean_stretch);
  }
};

// One result's tiles, unpacked one at a time.
class Tiles {
 public:
  explicit Tiles(Result& result) : result_(result), reader_(result.stored(), 1024) {}

  void load(uint32_t part, uint32_t band, uint32_t block) {
    part_ = result_.stored().part(part);
    const PackedTile packed = reader_.read(part_, band, block, [&](size_t count) {
      bytes_.resize(count);
      return bytes_.data();
    });
    cell_bytes_ = packed.cell_bytes();
    ASSERT_LE(cell_bytes_, 2U);
    cell_bytes_ == 1 ? packed.unpack(narrow_) : packed.unpack(wide_);
  }

  Distance at(uint32_t line, uint32_t column) const {
    const Distance cell = cell_bytes_ == 1 ? narrow_.line(line)[column] : wide_.line(line)[column];
    return cell <= part_.limit ? cell : kUnreachable;
  }

  // A quick way past most lines of a small world.
  bool has_same_narrow_line(const Tiles& other, uint32_t line) const {
    return cell_bytes_ == 1 && other.cell_bytes_ == 1 &&
           std::memcmp(narrow_.line(line), other.narrow_.line(line), kBlock) == 0;
  }

 private:
  Tile<uint8_t> narrow_;
  Tile<uint16_t> wide_;
  Result& result_;
  TileReader reader_;
  StoredPart part_{};
  uint32_t cell_bytes_ = 0;
  Array<uint8_t> bytes_;
};

Accuracy compare_tiles(Result& exact, Result& approximate) {
  Accuracy accuracy;
  accuracy.pairs = exact.arrangement().connected_pairs - exact.arrangement().graph.size();
  Tiles truth(exact);
  Tiles found(approximate);
  const std::vector<Part>& parts = exact.arrangement().parts;
  for (uint32_t part = 0; part < parts.size(); ++part) {
    const Vertex size = parts[part].size;
    for (uint32_t band = 0; band < block_count(size); ++band) {
      for (uint32_t block = band; block < block_count(size); ++block) {
        truth.load(part, band, block);
        found.load(part, band, block);
        const uint32_t columns = block_size(size, block);
        for (uint32_t line = 0; line < block_size(size, band); ++line) {
          if (parts[part].components == 1 && truth.has_same_narrow_line(found, line)) continue;
          for (uint32_t column = 0; column < columns; ++column) {
            accuracy.add_difference(truth.at(line, column), found.at(line, column),
                                    band == block ? 1 : 2);
          }
        }
      }
    }
  }
  return accuracy;
}

void expect_facts(Result& exact, const GraphFacts& facts) {
  EXPECT_EQ(int64_t{exact.arrangement().graph.size()}, facts.vertices);
  EXPECT_EQ(static_cast<int64_t>(exact.stored().arc_count()), 2 * facts.edges);
  EXPECT_EQ(int64_t{exact.arrangement().component_count}, facts.components);
  EXPECT_EQ(static_cast<int64_t>(exact.arrangement().connected_pairs),
            facts.connected_ordered_pairs);
  GraphFacts found{};
  const std::vector<uint64_t> counts = histogram(exact.stored());
  for (int64_t distance = 0; distance < std::ssize(counts); ++distance) {
    const auto pairs = static_cast<int64_t>(counts[distance]);
    found.connected_ordered_pairs += pairs;
    found.sum_of_distances += pairs * distance;
    if (pairs > 0) found.diameter = distance;
  }
  EXPECT_EQ(found.connected_ordered_pairs, facts.connected_ordered_pairs);
  EXPECT_EQ(found.sum_of_distances, facts.sum_of_distances);
  EXPECT_EQ(found.diameter, facts.diameter);
}

class SharedGraph : public testing::TestWithParam<Goal> {
 protected:
  const EdgeList graph_ = shared_graph(GetParam().name);
  const Floors floors_ = has_shared_graphs() ? GetParam().real : GetParam().stand_in;
};

TEST_P(SharedGraph, ExactHasTheFactsAndThePassesComeClose) {
  Result exact(graph_, kExact);
  expect_facts(exact, shared_facts(GetParam().name));
  const PlainSearch search(graph_);
  for (Vertex source = 0; source < graph_.size; source += graph_.size / 8) {
    EXPECT_EQ(first_fault(exact, source, search.from(source)), "");
  }

  Result approximate(graph_, {passes()});
  ASSERT_EQ(approximate.arrangement().vertex_at, exact.arrangement().vertex_at);
  compare_tiles(exact, approximate).expect(floors_.pipeline, 1.02);
}

TEST_P(SharedGraph, CompletionHasTheFacts) {
  const Completes completes =
      has_shared_graphs() ? Completes::kWhereItPays : Completes::kWhereItCan;
  Result result(graph_, {{.method = kPipeline, .completes = completes}});
  ASSERT_EQ(result.layout(), kGateLayout) << result.detail(Stage::kCompletion);
  expect_facts(result, shared_facts(GetParam().name));
  const PlainSearch search(graph_);
  const Vertex step = graph_.size < 6000 ? 1 : graph_.size / 64;
  for (Vertex source = 0; source < graph_.size; source += step) {
    ASSERT_EQ(first_fault(result, source, search.from(source)), "");
  }
}

TEST(LargeSlashdot, CompletionHasTheFacts) {
  if (!has_shared_graphs()) GTEST_SKIP() << "no generated graph stands in for one of this size";
  Result result(shared_graph("large/slashdot"),
                {{.method = kPipeline, .completes = Completes::kWhereItPays}});
  ASSERT_EQ(result.layout(), kGateLayout);
  expect_facts(result, {948'464, 82'168, 504'230, 1, 6'751'580'224, 27'472'734'816, 13});
}

TEST_P(SharedGraph, OracleComesClose) {
  Result oracle(graph_, kOracle);
  const PlainSearch search(graph_);
  Random random(1);
  Accuracy accuracy;
  for (int sources = 0; sources < 400; ++sources) {
    const Vertex s = random.below(graph_.size);
    const Row truth = search.from(s);
    for (int targets = 0; targets < 500; ++targets) {
      const Vertex t = random.below(graph_.size);
      accuracy.pairs += s != t && truth[t] != kUnreachable ? 1 : 0;
      accuracy.add_difference(truth[t], oracle.between(s, t), 1);
    }
  }
  accuracy.expect(floors_.oracle, 1.06);
}

INSTANTIATE_TEST_SUITE_P(Large, SharedGraph, testing::ValuesIn(kGoals),
                         [](const auto& info) { return std::string(info.param.name); });

}  // namespace
}  // namespace apsp2::test
