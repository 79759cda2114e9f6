// The stored form of a result: streams of bytes, cut into chunks, and a manifest that lists them by
// tag. docs/storage.md describes it. Every released version of it must stay readable.
#pragma once

#include <bit>

#include "core/base/array.h"
#include "core/base/types.h"

namespace apsp2 {

static_assert(std::endian::native == std::endian::little, "the format is little-endian");

inline constexpr int32_t kFormatVersion = 2;
inline constexpr int32_t kOldestFormatVersion = 1;

// With its key and checksum, a chunk fills one 8 kB page.
inline constexpr size_t kChunkBytes = 8120;

// A stream's tag. Those from 16 on mean what the result's layout says.
enum class Stream : uint8_t {
  kManifest,
  kParts,
  kArcStarts,
  kArcs,
  kDirectory,
  kDistances,
  kMetric,
  kArcLengths,
  kEdgeIds,
  kCostExponent,
  kSampledSummaries,
  kSpareArcs,
  kRowEnds,
  kRepeatedArcs
};
inline constexpr size_t kStreamTags = 256;

struct StreamSpec {
  Stream tag;
  bool is_required;           // A reader that does not know it must refuse the result.
  uint32_t record_bytes = 0;  // If it has a record for each directory entry.
};

inline constexpr StreamSpec kGraphStreams[] = {
    {Stream::kParts, true}, {Stream::kArcStarts, true}, {Stream::kArcs, true}};

// These follow only if the arcs have a direction, a cost or an id; the last only if the metric has
// an exponent.
inline constexpr StreamSpec kNetworkStreams[] = {{Stream::kMetric, true},
                                                 {Stream::kArcLengths, true},
                                                 {Stream::kEdgeIds, true},
                                                 {Stream::kCostExponent, true}};

// Its one byte marks a result with too many pairs for its summaries to go through them all.
inline constexpr StreamSpec kSampledSummariesStream{Stream::kSampledSummaries, false};

// With edge ids, from release 1.2.0 on. spare_arcs.h reads and writes it.
inline constexpr StreamSpec kSpareArcsStream{Stream::kSpareArcs, false};

// The two parts of RowCounts, for a result that follows its edges.
inline constexpr StreamSpec kRowCountStreams[] = {{Stream::kRowEnds, false},
                                                  {Stream::kRepeatedArcs, false}};

struct StoredMetric {
  uint8_t is_directed;
  uint8_t has_costs;
  uint8_t has_edge_ids;
  uint8_t arc_length_bytes;
  uint32_t length_bits;
  double unit;
  double divisor;
  double max_cost;
};

struct ManifestEntry {
  uint32_t tag;  // 0 if the entry is unused.
  uint32_t is_required;
  uint64_t bytes;
};

struct Manifest {
  uint32_t layout;
  Vertex vertex_count;
  uint32_t part_count;
  uint32_t vertex_bytes;  // The width of a vertex's number in its part.
  ManifestEntry streams[63];

  // A stream that is not listed is empty.
  uint64_t bytes_of(Stream stream) const {
    for (const ManifestEntry& entry : streams) {
      if (entry.tag == static_cast<uint32_t>(stream)) return entry.bytes;
    }
    return 0;
  }
};

struct StoredPart {
  uint64_t start;  // The sum of the extents that the layout gives the parts before it.
  Vertex first;
  Vertex size;
  Vertex sources;
  Distance limit;        // A greater distance means that the pair has no row.
  uint32_t layout_word;  // Each layout reads this through a function that names its use.
  uint32_t distance_bits;

  bool holds(Vertex position) const { return position - first < size; }
};

struct __attribute__((packed)) DirectoryEntry {
  uint64_t offset;  // In the stream of distances, or in one of the layout's.
  uint32_t size;    // In the layout's unit.
};

// Set in a vertex's arc start.
inline constexpr uint64_t kLandmarkFlag = uint64_t{1} << 63;

static_assert(sizeof(Manifest) == 1024 && sizeof(StoredPart) == 32 &&
              sizeof(DirectoryEntry) == 12 && sizeof(StoredMetric) == 32);

constexpr uint32_t bytes_to_hold(uint32_t largest) {
  return divide_up<uint32_t>(std::bit_width(largest | 1U), 8);
}

}  // namespace apsp2
