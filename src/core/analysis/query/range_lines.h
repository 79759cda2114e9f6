// The pairs of a line within a narrow range, found without reading the line. For layouts that hold
// true distances, but no bounds by which to skip tiles.
//
// Near pairs come from a search of the stored graph. For far pairs without direction, d(s, t) <=
// d(s, c) + d(c, t) with a central vertex c, so only those whose ends lie deep enough together are
// looked up.
#pragma once

#include "core/analysis/query/selection.h"
#include "core/search/graph_search.h"

namespace apsp2 {

class RangeLines {
 public:
  RangeLines(StoredResult& result, Distances& distances)
      : result_(result), distances_(distances), search_(result) {}

  // Whether so many of the part's lines take less work this way. Finding out takes a small share of
  // that work. The answer rests on the arguments and the stored graph, never on earlier calls, so
  // the workers of a parallel scan agree.
  bool pays(const StoredPart& part, DistanceRange range, Vertex line_count, Work work);
  // As Distances::read, within the part and the range that last paid.
  void read(End end, Vertex vertex, ValueRange range, std::vector<Pair>& out);

 private:
  bool far_pays(Distance least, Work work_of_line);
  void measure_depths(uint64_t most_moves);
  // Those that may be `least` or more from the vertex.
  std::span<const Vertex> deep_enough(Vertex vertex, Distance least) const;

  StoredResult& result_;
  Distances& distances_;
  GraphSearch search_;
  StoredPart part_{};
  bool is_near_ = false;

  // All that the depths below follow from.
  struct Measurement {
    Vertex first_of_part = kNoVertex;
    uint64_t most_moves = 0;
    bool operator==(const Measurement&) const = default;
  } measured_;
  std::vector<Distance> depths_;
  std::vector<Vertex> by_depth_;
  // For each depth, where it starts in `by_depth_`.
  std::vector<Vertex> depth_starts_;
};

}  // namespace apsp2
