#include "core/oracle/oracle_distances.h"

namespace apsp2 {

OracleDistances::OracleDistances(StoredGraph& graph)
    : PairwiseDistances(graph), rows_(graph.open(Stream::kDistances, 1024)), search_(graph) {}

void OracleDistances::read_row(const StoredPart& part, Vertex v, Row& row) {
  const size_t cell_bytes = divide_up(part.distance_bits, 8U);
  const size_t padded = size_t{block_count(part.landmarks)} * kBlock * cell_bytes;
  if (row.position == part.first + v && row.cells.size() == padded) return;
  row.position = kNoVertex;
  row.cells.resize(padded, 0);
  const uint64_t size = part.landmark_row_bytes();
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

Bounds OracleDistances::bounds(const StoredPart& part, Vertex source, Vertex target) {
  read_row(part, source, source_);
  read_row(part, target, target_);
  return with_cell(divide_up(part.distance_bits, 8U), [&]<class Cell>(Cell) {
    return MinPlusKernels<Cell>::best().landmark_bounds(
        reinterpret_cast<const Cell*>(source_.cells.data()),
        reinterpret_cast<const Cell*>(target_.cells.data()), part.landmarks);
  });
}

// A path shorter than `upper` passes no landmark. So a search that avoids them, and finds nothing
// shorter than half of `upper`, proves upper <= 2d.
Distance OracleDistances::in_part(const StoredPart& part, Vertex source, Vertex target) {
  if (source == target) return 0;
  Distance upper = kUnreachable;
  if (part.landmarks > 0) {
    const Bounds known = bounds(part, source, target);
    if (known.upper <= 2 * uint64_t{known.lower}) return known.upper;
    upper = known.upper;
  }
  const Distance depth = std::min((upper - 1) / 2, part.limit);
  return search_.distance_off_landmarks(part, source, target, depth).value_or(upper);
}

}  // namespace apsp2
