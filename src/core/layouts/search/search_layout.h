// What the method `search` stores beside the graph; docs/storage.md gives the bytes. For hops that
// is each vertex's distances to a few landmarks, and for costs its arcs, cheapest first.
#pragma once

#include "core/layouts/labels/label.h"

namespace apsp2 {

inline constexpr uint32_t kSearchLandmarks = 16;

// One list or row serves both ways where there is no direction.
constexpr uint32_t side_count(const ArcKind& kind) {
  return kind.is_directed ? 2 : 1;
}

// With hops: a vertex has a row for each side, of its distances to the landmarks and from them.
inline bool has_landmarks(const StoredPart& part) {
  return part.distance_bits != 0;
}
inline uint32_t stored_sides(const StoredPart& part) {
  return part.layout_word;
}
inline uint64_t landmark_bytes(const StoredPart& part) {
  return uint64_t{stored_sides(part)} * kSearchLandmarks * part.distance_bits / 8;
}

// With costs: the directory entry of a vertex's arcs.
inline uint64_t arcs_entry(const StoredPart& part, Vertex v, Direction direction) {
  return part.start + (stored_sides(part) == 2 ? 2 * uint64_t{v} + direction : v);
}

// Finds one pair at a time. Vertices go by their numbers in the part.
class PairSearch {
 public:
  virtual ~PairSearch() = default;
  // kNoValue if the pair is farther than `most`, or than the result's limit.
  virtual Value find(const StoredPart& part, Vertex from, Vertex to, Value most) = 0;
  // Of all its searches so far, in the unit of `whole_search_work`.
  virtual uint64_t work() const = 0;
};

// Takes a whole line in place of its pairs where that is quicker.
std::unique_ptr<Distances> searched_distances(StoredGraph& graph,
                                              std::unique_ptr<PairSearch> pairs);

std::unique_ptr<PairSearch> hop_pair_search(StoredGraph& graph);
std::unique_ptr<PairSearch> cost_pair_search(StoredGraph& graph);

}  // namespace apsp2
