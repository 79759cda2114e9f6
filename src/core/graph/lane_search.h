#pragma once

#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/kernels/frontier.h"
#include "core/kernels/packing.h"

namespace apsp2 {

// Breadth-first search from up to 512 sources at once, one bit each. A level pushes from the
// frontier while that is small, and pulls into unfinished vertices once it is large.
class LaneSearch {
 public:
  // `lanes` is 128, 256 or 512.
  LaneSearch(Graph graph, uint32_t lanes, const Workers& workers);

  // The widest search that suits `sources` sources, distances up to `depth` and this many threads.
  static uint32_t best_lanes(uint64_t sources, Distance depth, unsigned threads);
  static uint64_t memory_bytes(Vertex vertices, uint32_t lanes, Distance depth);

  void run(std::span<const Vertex> sources, Distance max_depth);

  // From the source in this lane, or kUnreachable.
  Distance distance(size_t lane, Vertex v) const {
    const size_t word = v * words_ + lane / 64;
    Distance hops = 0;
    for (size_t digit = 0; digit < digits_.size(); ++digit) {
      hops |= (digits_[digit][word] >> lane % 64 & 1) << digit;
    }
    return (seen_[word] >> lane % 64 & 1) != 0 ? hops : kUnreachable;
  }

  // A line per vertex of `block`, and a column per source of the `group`th block of sources.
  template <class Cell>
  void tile_by_vertex(uint32_t group, uint32_t block, Cell unseen, Tile<Cell>& out) const {
    const SearchPlanes planes{digits_, seen_.data(), words_};
    const size_t first_word = size_t{block} * kBlock * words_ + group * (kBlock / 64);
    PackingKernels<Cell>::best().unpack_search(planes, first_word, kBlock, unseen, out);
  }

  // The same tile with a line per source.
  template <class Cell>
  void tile_by_source(uint32_t group, uint32_t block, Cell unseen, Tile<Cell>& out) const {
    Tile<Cell> by_vertex;
    tile_by_vertex(group, block, unseen, by_vertex);
    PackingKernels<Cell>::best().transpose(by_vertex, out);
  }

 protected:
  static void set_to_zero(Array<uint64_t>& words, const Workers& workers);
  void start(std::span<const Vertex> sources);
  // Moves a second frontier on, to what no lane has seen. Returns its new vertices, which are valid
  // until the next step.
  std::span<const Vertex> push_apart(Array<uint64_t>& frontier, std::span<const Vertex> active);
  template <class Body>
  void in_slices(size_t count, Body body) const;
  FrontierState state_from(const Array<uint64_t>& frontier);
  void step();
  void drop_ended_lanes();
  void record(Distance level);

  Graph graph_;
  Graph reversed_;
  const Workers& workers_;
  size_t vertices_per_poll_;
  size_t words_;
  const FrontierKernels& kernels_;
  Array<uint64_t> seen_;
  Array<uint64_t> frontier_;
  Array<uint64_t> next_;
  std::vector<Array<uint64_t>> digit_storage_;
  std::vector<const uint64_t*> digits_;
  Array<Vertex> active_;
  Array<Vertex> reached_;
  size_t active_count_ = 0;
  uint64_t unfinished_arcs_ = 0;
  uint64_t all_lanes_[8] = {};
};

}  // namespace apsp2
