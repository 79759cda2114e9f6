#include "core/analysis/query/range_lines.h"

namespace apsp2 {
namespace {

constexpr Work kArcWork = 128;
constexpr Work kScatteredLookupWork = 4096;
// A trial may take one part in so many of the work that it could save.
constexpr Work kTrialShare = 8;
constexpr uint64_t kMostCenterMoves = 4;

}  // namespace

bool RangeLines::pays(const StoredPart& part, DistanceRange range, Vertex line_count, Work work) {
  const LayoutTraits layout = result_.layout().traits();
  if (!layout.is_exact || layout.reading != Reading::kTiles) return false;
  // A smaller part may hold several components.
  if (part.size <= kBlock || range.empty()) return false;
  part_ = part;
  const Work work_of_line = work / line_count;
  const Distance most = std::min(range.most, part.limit);
  is_near_ = range.most != kNoLimit && line_count >= kTrialShare * GraphSearch::kTrialBalls &&
             search_.has_small_balls(part, most, work_of_line / kArcWork);
  if (is_near_ || range.least <= kAlwaysExact || result_.metric().is_directed) return is_near_;

  const StoredGraph::Adjacency last = result_.adjacency(part, part.size - 1);
  const uint64_t arcs = last.first_arc + last.degree - result_.adjacency(part, 0).first_arc;
  const uint64_t searches = work / kTrialShare / kArcWork / (arcs + 1);
  if (searches == 0) return false;
  const Measurement wanted{part.first, std::min(kMostCenterMoves, searches / 2)};
  if (measured_ != wanted) measure_depths(wanted.most_moves);
  measured_ = wanted;
  return far_pays(range.least, work_of_line);
}

bool RangeLines::far_pays(Distance least, Work work_of_line) {
  double work = 0;
  for (Vertex vertex = part_.first; vertex < part_.first + part_.size; ++vertex) {
    work += std::min(deep_enough(vertex, least).size() * kScatteredLookupWork,
                     part_.size * kLinePairWork);
  }
  return work < static_cast<double>(work_of_line) * part_.size;
}

// The center is the hub in a small world. Elsewhere it moves to the vertex that is nearest to all
// the farthest ones so far.
void RangeLines::measure_depths(uint64_t most_moves) {
  constexpr Distance kDeepestSmallWorld = 16;
  Vertex hub = 0;
  for (Vertex v = 0, most = 0; v < part_.size; ++v) {
    const Vertex degree = result_.adjacency(part_, v).degree;
    if (degree > most) hub = v;
    most = std::max(most, degree);
  }
  std::vector<Reached> reached = search_.within(part_.first + hub, kNoLimit);
  std::vector<Distance> to_farthest(part_.size);
  for (uint64_t moves = most_moves; moves > 0 && reached.back().distance > kDeepestSmallWorld;
       --moves) {
    for (const auto& [vertex, distance] : search_.within(reached.back().vertex, kNoLimit)) {
      Distance& greatest = to_farthest[vertex - part_.first];
      greatest = std::max(greatest, distance);
    }
    const Vertex center = std::ranges::min_element(to_farthest) - to_farthest.begin();
    reached = search_.within(part_.first + center, kNoLimit);
  }
  require_intact(reached.size() == part_.size, "a component is not connected");

  depths_.resize(part_.size);
  by_depth_.clear();
  depth_starts_.clear();
  for (const auto& [vertex, depth] : reached) {
    if (depth == depth_starts_.size()) depth_starts_.push_back(by_depth_.size());
    depths_[vertex - part_.first] = depth;
    by_depth_.push_back(vertex);
  }
}

std::span<const Vertex> RangeLines::deep_enough(Vertex vertex, Distance least) const {
  const Distance depth = least - std::min(least, depths_[vertex - part_.first]);
  if (depth >= depth_starts_.size()) return {};
  return std::span(by_depth_).subspan(depth_starts_[depth]);
}

void RangeLines::read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out) {
  const DistanceRange hops = overlap(range.as_hops(), {0, part_.limit});
  if (hops.empty()) return;
  if (!is_near_) {
    const std::span<const Vertex> others = deep_enough(vertex, hops.least);
    if (others.size() * kScatteredLookupWork > part_.size * kLinePairWork)
      return distances_.read(end, vertex, range, out);
    return distances_.look_up(end, vertex, others, range, out);
  }
  for (const auto& [other, distance] : search_.within(vertex, hops.most, direction_from(end))) {
    const Pair pair = pair_with(end, vertex, other, distance);
    if (distance >= hops.least && pair.ends[kSource] - part_.first < part_.sources)
      out.push_back(pair);
  }
}

}  // namespace apsp2
