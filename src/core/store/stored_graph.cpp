#include "core/store/stored_graph.h"

namespace apsp2 {
namespace {

Manifest read_manifest(ChunkSource& source) {
  const auto manifest =
      StreamReader(source, Stream::kManifest, sizeof(Manifest), 1).record<Manifest>(0);
  const auto size = [&](Stream stream) {
    return manifest.stream_bytes[static_cast<size_t>(stream)];
  };
  require_intact(manifest.layout <= Layout::kLandmarks && manifest.vertex_count <= kMaxVertices &&
                     manifest.vertex_bytes >= 1 && manifest.vertex_bytes <= sizeof(Vertex) &&
                     manifest.part_count <= manifest.vertex_count &&
                     size(Stream::kParts) == uint64_t{manifest.part_count} * sizeof(StoredPart) &&
                     size(Stream::kArcStarts) == (uint64_t{manifest.vertex_count} + 1) * 8,
                 "the manifest is inconsistent");
  return manifest;
}

bool has_valid_widths(const StoredPart& part, Layout layout) {
  const uint32_t bits = part.distance_bits;
  if (layout == Layout::kLists) return bits >= 8 && bits <= 32 && bits % 8 == 0;
  if (layout == Layout::kTiles || part.landmarks == 0) return true;
  return part.landmarks <= kMaxLandmarks && (bits == 4 || bits == 8 || bits == 16 || bits == 32);
}

}  // namespace

StoredGraph::StoredGraph(ChunkSource& source)
    : source_(source),
      manifest_(read_manifest(source)),
      parts_(open(Stream::kParts, 64)),
      arc_starts_(open(Stream::kArcStarts, 1024)),
      arcs_(open(Stream::kArcs, 2048)) {
  // Memory is sized by the vertex count, so the bytes behind it must really be there.
  arc_starts_.record<uint64_t>(manifest_.vertex_count);
}

StreamReader StoredGraph::open(Stream stream, size_t slots) const {
  return {source_, stream, manifest_.stream_bytes[static_cast<size_t>(stream)], slots};
}

StoredPart StoredGraph::part(uint32_t index) {
  const auto part = parts_.record<StoredPart>(index);
  require_intact(part.size > 0 && uint64_t{part.first} + part.size <= manifest_.vertex_count &&
                     part.sources <= part.size && part.limit < INT32_MAX &&
                     part.limit <= 4 * uint64_t{part.size} && part.start < uint64_t{1} << 60 &&
                     has_valid_widths(part, manifest_.layout),
                 "a part is inconsistent");
  return part;
}

void StoredGraph::find_part(Vertex position) {
  for (uint32_t low = 0, high = manifest_.part_count; low < high;) {
    const uint32_t middle = low + (high - low) / 2;
    last_part_ = part(middle);
    if (last_part_.holds(position)) return;
    if (position < last_part_.first) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  throw DamagedResult("a vertex has a position that is out of range");
}

StoredGraph::Adjacency StoredGraph::adjacency(const StoredPart& part, Vertex v) {
  uint64_t starts[2];
  arc_starts_.read((uint64_t{part.first} + v) * sizeof(uint64_t), starts, sizeof(starts));
  const uint64_t first = starts[0] & ~kLandmarkFlag;
  const uint64_t end = starts[1] & ~kLandmarkFlag;
  require_intact(first <= end && end <= arc_count() && end - first < part.size,
                 "a vertex's edges are out of range");
  return {first, static_cast<Vertex>(end - first), starts[0] != first};
}

std::span<const Vertex> StoredGraph::neighbors(const StoredPart& part, const Adjacency& adjacency) {
  const size_t width = manifest_.vertex_bytes;
  packed_.resize(adjacency.degree * width + sizeof(uint64_t));
  arcs_.read(adjacency.first_arc * width, packed_.data(), adjacency.degree * width);
  neighbors_.resize(adjacency.degree);
  Vertex greatest = 0;
  for (size_t i = 0; i < adjacency.degree; ++i) {
    neighbors_[i] = number_at(&packed_[i * width], width);
    greatest = std::max(greatest, neighbors_[i]);
  }
  require_intact(greatest < part.size, "an edge leaves its component");
  return neighbors_;
}

Graph StoredGraph::load(const StoredPart& part) {
  Lists<Vertex> lists;
  for (Vertex v = 0; v < part.size; ++v) {
    if (v % 1024 == 0) poll();
    const std::span<const Vertex> list = neighbors(part, adjacency(part, v));
    lists.items.insert(lists.items.end(), list.begin(), list.end());
    lists.close();
  }
  return Graph(std::move(lists));
}

}  // namespace apsp2
