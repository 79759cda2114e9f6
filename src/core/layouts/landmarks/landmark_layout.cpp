// Landmarks: for each vertex, a row of its distances to a few others. Two rows bound a distance by
// the triangle inequality, and a short search follows where that does not prove the answer within
// 2d.
#include "core/layouts/landmarks/landmark_layout.h"

#include "core/kernels/min_plus.h"
#include "core/search/graph_search.h"

namespace apsp2 {
namespace {

constexpr StreamSpec kLandmarkStreams[] = {{Stream::kDistances, true}};

class LandmarkDistances final : public StoredHops<LandmarkDistances> {
 public:
  explicit LandmarkDistances(StoredGraph& graph)
      : StoredHops(graph),
        rows_(graph.open(Stream::kDistances)),
        search_(graph),
        exact_to_(graph.format_version() == 1 ? 0 : kAlwaysExact) {}

  // A path shorter than `upper` passes no landmark. So a search that avoids them, and finds nothing
  // shorter than half of `upper`, proves upper <= 2d. It also goes as deep as distances must be
  // exact.
  Distance in_part(const StoredPart& part, Vertex source, Vertex target) {
    if (source == target) return 0;
    Distance upper = kUnreachable;
    Distance least = 0;
    if (landmark_count(part) > 0) {
      const DistanceRange known = bounds(part, source, target);
      upper = known.most;
      least = known.least;
    }
    const Distance shorter = std::max<Distance>(upper, 1) - 1;
    const Distance depth =
        std::min(std::max(shorter / 2, std::min(shorter, exact_to_)), part.limit);
    if (depth < least) return upper;
    return search_.distance_off_landmarks(part, source, target, depth).value_or(upper);
  }

  void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) override {
    const StoredPart part = graph_.part_at(vertex);
    if (range.empty() || (end == kSource && vertex - part.first >= part.sources)) return;
    others_.clear();
    if (range.most < part.limit) {
      // An estimate is never below the distance, so the pairs lie within that many hops.
      for (const Reached& near : search_.within(vertex, range.most)) others_.push_back(near.vertex);
    } else if (end == kTarget) {
      // Nothing promises that the estimate of a pair is that of its reverse.
      others_.resize(part.sources);
      std::iota(others_.begin(), others_.end(), part.first);
    } else {
      return StoredHops::read(end, vertex, range, out);
    }
    look_up(end, vertex, others_, range, out);
  }

 private:
  struct Row {
    Vertex position = kNoVertex;
    Array<uint8_t> cells;
  };

  void load_row(const StoredPart& part, Vertex v, Row& row) {
    const size_t cell_bytes = divide_up(part.distance_bits, 8U);
    const size_t padded = size_t{block_count(landmark_count(part))} * kBlock * cell_bytes;
    if (row.position == part.first + v && row.cells.size() == padded) return;
    row.position = kNoVertex;
    row.cells.resize(padded, 0);
    const uint64_t size = landmark_row_bytes(part);
    if (part.distance_bits == 4) {
      uint8_t packed[kMaxLandmarks / 2];
      rows_.read(part.start + v * size, packed, size);
      uint8_t* cells = row.cells.data();
      for (size_t i = 0; i < size; ++i) {
        cells[2 * i] = packed[i] & 15;
        cells[2 * i + 1] = packed[i] >> 4;
      }
    } else {
      rows_.read(part.start + v * size, row.cells.data(), size);
    }
    row.position = part.first + v;
  }

  DistanceRange bounds(const StoredPart& part, Vertex source, Vertex target) {
    load_row(part, source, source_);
    load_row(part, target, target_);
    return with_cell(divide_up(part.distance_bits, 8U), [&]<class Cell>(Cell) {
      return MinPlusKernels<Cell>::best().landmark_bounds(
          reinterpret_cast<const Cell*>(source_.cells.data()),
          reinterpret_cast<const Cell*>(target_.cells.data()), landmark_count(part));
    });
  }

  StreamReader rows_;
  GraphSearch search_;
  Distance exact_to_;  // A result of format 1 keeps the answers that it had.
  Row source_;
  Row target_;
  std::vector<Vertex> others_;
};

struct LandmarkLayout final : Layout {
  uint32_t tag() const override { return 2; }
  std::span<const StreamSpec> streams() const override { return kLandmarkStreams; }
  LayoutTraits traits() const override {
    return {.takes = kUndirectedHops,
            .reading = Reading::kPairByPair,
            .is_exact = false,
            .samples_summaries = true};
  }
  uint64_t extent(const StoredPart& part) const override {
    return part.size * landmark_row_bytes(part);
  }

  bool accepts(const StoredPart& part) const override {
    const uint32_t bits = part.distance_bits;
    return landmark_count(part) == 0 || (landmark_count(part) <= kMaxLandmarks &&
                                         (bits == 4 || bits == 8 || bits == 16 || bits == 32));
  }
  std::unique_ptr<Distances> open_distances(StoredGraph& graph) const override {
    return std::make_unique<LandmarkDistances>(graph);
  }
};

constexpr LandmarkLayout kLandmarkLayoutInstance;

}  // namespace

extern const Layout* const kLandmarkLayout = &kLandmarkLayoutInstance;

}  // namespace apsp2
