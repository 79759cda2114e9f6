#pragma once

#include <map>
#include <mutex>
#include <span>
#include <vector>

#include "core/format/chunks.h"
#include "core/graph/arrangement.h"

namespace apsp2 {

// A stream goes to the sink in pieces of this size.
inline constexpr size_t kFlushBytes = 15 * kChunkBytes;

// Writes one stream from any thread: by appending, or by filling its records in any order.
class StreamWriter {
 public:
  StreamWriter(const StreamSpec& spec, uint64_t records, ChunkSink& sink)
      : spec_(spec), sink_(sink), records_(records * spec.record_bytes) {}

  // Returns the offset at which the bytes went.
  uint64_t append(const void* bytes, size_t size);
  template <class Record>
  void put(uint64_t index, const Record& record) {
    __builtin_memcpy(&records_[index * sizeof(record)], &record, sizeof(record));
  }
  ManifestEntry finish();

 private:
  void flush();

  StreamSpec spec_;
  ChunkSink& sink_;
  Array<uint8_t> records_;
  std::mutex mutex_;
  std::vector<uint8_t> pending_;
  uint64_t flushed_ = 0;
};

// The one writer that every layout hands its bytes to.
class ResultWriter {
 public:
  ResultWriter(const Arrangement& arrangement, std::span<const StreamSpec> layout_streams,
               uint64_t directory_entries, ChunkSink& sink);

  uint32_t vertex_bytes() const { return vertex_bytes_; }

  // All three are thread-safe. `put_entry` appends to a stream; `size` goes into the directory.
  StreamWriter& stream(Stream stream) { return streams_.at(stream); }
  void put_entry(uint64_t entry, std::span<const uint8_t> bytes, uint32_t size,
                 Stream to = Stream::kDistances);
  void mark_landmark(Vertex position) { is_landmark_[position] = 1; }

  void limit_costs(Cost max_cost) { max_cost_ = max_cost; }
  void sample_summaries();

  // Writes the graph and the parts, and last of all the manifest.
  void finish(uint32_t layout, std::span<const StoredPart> parts, const Workers& workers);

 private:
  void write_graph(const Workers& workers);
  void write_row_counts(RowCounts& counts, const Workers& workers);
  void write_network(const Network& network, const Workers& workers);

  const Arrangement& arrangement_;
  ChunkSink& sink_;
  uint32_t vertex_bytes_;
  std::map<Stream, StreamWriter> streams_;
  Array<uint8_t> is_landmark_;
  Cost max_cost_ = kNoCost;
};

uint32_t vertex_bytes_of(const Arrangement& arrangement);

}  // namespace apsp2
