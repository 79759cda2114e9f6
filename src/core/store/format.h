// The stored form of a result: a few streams of bytes, cut into chunks. docs/storage.md describes
// it. Every released version of it must stay readable.
#pragma once

#include <bit>
#include <cstdint>

#include "core/tiles/tile.h"

namespace apsp2 {

static_assert(std::endian::native == std::endian::little, "the format is little-endian");

inline constexpr int32_t kFormatVersion = 1;

// With its key and checksum, a chunk fills one 8 kB page.
inline constexpr size_t kChunkBytes = 8120;

enum class Stream : uint8_t {
  kManifest,
  kParts,
  kArcStarts,
  kArcs,
  kDirectory,
  kDistances,
};
inline constexpr size_t kStreamCount = 6;

enum class Layout : uint32_t {
  kTiles,      // One triangle of each part's pairs, as far as its sources reach.
  kLists,      // For each source, the few vertices within the limit.
  kLandmarks,  // For each vertex, its distances to the landmarks.
};

struct Manifest {
  uint64_t stream_bytes[kStreamCount];
  Layout layout;
  Vertex vertex_count;
  uint32_t part_count;
  uint32_t vertex_bytes;  // The width of a vertex's number in its part.
};

struct StoredPart {
  uint64_t start;  // Its first directory entry; with landmarks, its first byte of distances.
  Vertex first;
  Vertex size;
  Vertex sources;
  Distance limit;  // A greater distance means that the pair has no row.
  uint32_t landmarks;
  uint32_t distance_bits;  // The width of a distance in a list, or to a landmark.

  bool holds(Vertex position) const { return position - first < size; }

  // Band b has a tile for each block from b on.
  uint64_t tile_entry(uint64_t band, uint64_t block) const {
    return start + band * block_count(size) - band * (band + 1) / 2 + block;
  }
  uint64_t tile_count() const {
    const uint64_t bands = block_count(sources);
    return tile_entry(bands, bands) - start;
  }
  uint64_t landmark_row_bytes() const {
    return divide_up<uint64_t>(uint64_t{landmarks} * distance_bits, 8);
  }
};

struct __attribute__((packed)) DirectoryEntry {
  uint64_t offset;
  uint32_t size;  // A tile's bytes, or a list's entries.
};

// Set in a vertex's arc start.
inline constexpr uint64_t kLandmarkFlag = uint64_t{1} << 63;
inline constexpr uint32_t kMaxLandmarks = 4096;

static_assert(sizeof(Manifest) == 64 && sizeof(StoredPart) == 32 && sizeof(DirectoryEntry) == 12);

constexpr uint32_t bytes_to_hold(uint32_t largest) {
  return divide_up<uint32_t>(std::bit_width(largest | 1U), 8);
}

}  // namespace apsp2
