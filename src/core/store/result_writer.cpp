#include "core/store/result_writer.h"

#include <cstring>
#include <utility>

namespace apsp2 {

uint64_t StreamWriter::append(const void* bytes, size_t size) {
  const std::lock_guard lock(mutex_);
  const uint64_t offset = flushed_ + pending_.size();
  for (const auto* next = static_cast<const uint8_t*>(bytes); size > 0;) {
    const size_t taken = std::min(size, kRunBytes - pending_.size());
    pending_.reserve(kRunBytes);
    pending_.insert(pending_.end(), next, next + taken);
    next += taken;
    size -= taken;
    if (pending_.size() == kRunBytes) flush();
  }
  return offset;
}

void StreamWriter::flush() {
  const uint64_t first_chunk = flushed_ / kChunkBytes;
  flushed_ += pending_.size();
  sink_.put({stream_, first_chunk, std::exchange(pending_, {})});
}

uint64_t StreamWriter::finish() {
  if (!pending_.empty()) flush();
  return flushed_;
}

uint32_t vertex_bytes_of(const Arrangement& arrangement) {
  // A later part is either smaller or a batch, whose numbers fit a byte.
  return arrangement.parts.empty() ? 1 : bytes_to_hold(arrangement.parts.front().size - 1);
}

uint64_t directory_entries(Layout layout, const StoredPart& part) {
  if (layout == Layout::kLandmarks) return 0;
  return layout == Layout::kTiles ? part.tile_count() : part.sources;
}

ResultWriter::ResultWriter(const Arrangement& arrangement, Layout layout,
                           std::vector<StoredPart> parts, ChunkSink& sink)
    : arrangement_(arrangement),
      layout_(layout),
      parts_(std::move(parts)),
      vertex_bytes_(vertex_bytes_of(arrangement)),
      is_landmark_(arrangement.graph.size(), 0) {
  for (size_t stream = 0; stream < kStreamCount; ++stream) {
    streams_.emplace_back(static_cast<Stream>(stream), sink);
  }
  uint64_t entries = 0;
  for (const StoredPart& part : parts_) entries += directory_entries(layout, part);
  directory_.resize(entries);
}

void ResultWriter::put_entry(uint64_t entry, std::span<const uint8_t> bytes, uint32_t size) {
  directory_[entry] = {stream(Stream::kDistances).append(bytes.data(), bytes.size()), size};
}

void ResultWriter::append_distances(std::span<const uint8_t> bytes) {
  stream(Stream::kDistances).append(bytes.data(), bytes.size());
}

void ResultWriter::write_graph(const Workers& workers) {
  constexpr Vertex kBatchVertices = 1024;
  constexpr uint64_t kBatchArcs = 8192;
  const Graph& graph = arrangement_.graph;
  uint64_t arcs = 0;
  std::vector<uint64_t> starts;
  Array<uint8_t> numbers;
  for (Vertex first = 0, count = 0; first < graph.size(); first += count) {
    workers.poll();
    count = std::min(kBatchVertices, graph.size() - first);
    while (count > 1 && graph.slice(first, count).arc_count() > kBatchArcs) count /= 2;
    const Graph batch = graph.slice(first, count);
    starts.clear();
    numbers.resize(batch.arc_count() * vertex_bytes_ + sizeof(Vertex));
    uint8_t* out = numbers.data();
    for (Vertex v = 0; v < batch.size(); ++v) {
      starts.push_back(arcs | (is_landmark_[first + v] != 0 ? kLandmarkFlag : 0));
      arcs += batch.degree(v);
      for (const Vertex u : batch.neighbors(v)) {
        std::memcpy(out, &u, sizeof(u));
        out += vertex_bytes_;
      }
    }
    stream(Stream::kArcStarts).append(starts.data(), starts.size() * sizeof(uint64_t));
    stream(Stream::kArcs).append(numbers.data(), out - numbers.data());
  }
  stream(Stream::kArcStarts).append(&arcs, sizeof(arcs));
}

void ResultWriter::finish(const Workers& workers) {
  write_graph(workers);
  stream(Stream::kParts).append(parts_.data(), parts_.size() * sizeof(StoredPart));
  stream(Stream::kDirectory).append(directory_.data(), directory_.size() * sizeof(DirectoryEntry));
  Manifest manifest{{sizeof(Manifest)},
                    layout_,
                    arrangement_.graph.size(),
                    static_cast<uint32_t>(parts_.size()),
                    vertex_bytes_};
  for (size_t other = 1; other < kStreamCount; ++other) {
    manifest.stream_bytes[other] = streams_[other].finish();
  }
  stream(Stream::kManifest).append(&manifest, sizeof(manifest));
  stream(Stream::kManifest).finish();
}

}  // namespace apsp2
