#pragma once

#include <deque>
#include <mutex>
#include <span>
#include <vector>

#include "core/graph/arrangement.h"
#include "core/store/chunks.h"

namespace apsp2 {

// A stream goes to the sink in runs of this size.
inline constexpr size_t kRunBytes = 15 * kChunkBytes;

// Appends to one stream from any thread.
class StreamWriter {
 public:
  StreamWriter(Stream stream, ChunkSink& sink) : stream_(stream), sink_(sink) {}

  // Returns the offset at which the bytes went.
  uint64_t append(const void* bytes, size_t size);
  // Returns the stream's size.
  uint64_t finish();

 private:
  void flush();

  Stream stream_;
  ChunkSink& sink_;
  std::mutex mutex_;
  std::vector<uint8_t> pending_;
  uint64_t flushed_ = 0;
};

// The one writer that every method hands its distances to.
class ResultWriter {
 public:
  ResultWriter(const Arrangement& arrangement, Layout layout, std::vector<StoredPart> parts,
               ChunkSink& sink);

  const StoredPart& part(size_t index) const { return parts_[index]; }
  uint32_t vertex_bytes() const { return vertex_bytes_; }

  // Both are thread-safe. `size` goes into the directory.
  void put_entry(uint64_t entry, std::span<const uint8_t> bytes, uint32_t size);
  void append_distances(std::span<const uint8_t> bytes);

  void mark_landmark(Vertex position) { is_landmark_[position] = 1; }

  // Writes the graph and all that describes the distances.
  void finish(const Workers& workers);

 private:
  StreamWriter& stream(Stream stream) { return streams_[static_cast<size_t>(stream)]; }
  void write_graph(const Workers& workers);

  const Arrangement& arrangement_;
  Layout layout_;
  std::vector<StoredPart> parts_;
  uint32_t vertex_bytes_;
  std::deque<StreamWriter> streams_;
  Array<DirectoryEntry> directory_;
  Array<uint8_t> is_landmark_;
};

uint32_t vertex_bytes_of(const Arrangement& arrangement);
uint64_t directory_entries(Layout layout, const StoredPart& part);

}  // namespace apsp2
