#pragma once

#include "core/methods/pipeline/twins.h"

namespace apsp2 {

// The direct arrivals of one search by level, from level 1, each with its pivot as the lane.
using FoundGates = Lists<Arrival>;

// The table's columns fall into at most 64 bands, so that a word has a bit for each.
inline uint32_t lines_in_band(TableShape shape) {
  return divide_up(shape.lines, 64U);
}

// The gates of a whole part, by offset and then by pivot. Twins share theirs.
template <class Cell>
class AllGates {
 public:
  static constexpr uint64_t kBytesPerVertex =
      sizeof(GatePlace) + sizeof(FirstGates<Cell>) + sizeof(uint64_t);

  AllGates() = default;
  // The pivots and the arrivals go by the numbers of the merged graph.
  AllGates(Vertex vertices, const Twins& twins, std::span<const Vertex> pivots,
           std::span<const FoundGates> found, TableShape shape, Workers& workers);

  PlacedGates<Cell> placed() const {
    return {firsts_.data(), places_.data(), pivots_.data(), offsets_.data()};
  }
  Gates<Cell> operator[](Vertex v) const { return placed()[v]; }
  // A bit for each band in which it has a gate.
  uint64_t bands(Vertex v) const { return bands_[v]; }
  // With those of every twin.
  uint64_t count() const;

 private:
  // Returns where each merged vertex's gates start.
  Array<uint64_t> gather(Vertex groups, std::span<const Vertex> pivots,
                         std::span<const FoundGates> found, const Workers& workers);
  void summarize(Vertex v, uint32_t band_columns);

  Array<GatePlace> places_;
  Array<FirstGates<Cell>> firsts_;
  Array<uint64_t> bands_;
  Array<Pivot> pivots_;
  Array<Cell> offsets_;
};

}  // namespace apsp2
