#include "core/format/result_writer.h"

#include <cstring>
#include <utility>

#include "core/format/spare_arcs.h"

namespace apsp2 {

uint64_t StreamWriter::append(const void* bytes, size_t size) {
  const std::lock_guard lock(mutex_);
  const uint64_t offset = flushed_ + pending_.size();
  for (const auto* next = static_cast<const uint8_t*>(bytes); size > 0;) {
    const size_t taken = std::min(size, kFlushBytes - pending_.size());
    pending_.reserve(kFlushBytes);
    pending_.insert(pending_.end(), next, next + taken);
    next += taken;
    size -= taken;
    if (pending_.size() == kFlushBytes) flush();
  }
  return offset;
}

void StreamWriter::flush() {
  const uint64_t first_chunk = flushed_ / kChunkBytes;
  flushed_ += pending_.size();
  sink_.put({spec_.tag, first_chunk, std::exchange(pending_, {})});
}

ManifestEntry StreamWriter::finish() {
  append(records_.data(), records_.size());
  if (!pending_.empty()) flush();
  return {static_cast<uint32_t>(spec_.tag), spec_.is_required ? 1U : 0U, flushed_};
}

uint32_t vertex_bytes_of(const Arrangement& arrangement) {
  // A later part is either smaller or a batch, whose numbers fit a byte.
  return arrangement.parts.empty() ? 1 : bytes_to_hold(arrangement.parts.front().size - 1);
}

ResultWriter::ResultWriter(const Arrangement& arrangement,
                           std::span<const StreamSpec> layout_streams, uint64_t directory_entries,
                           ChunkSink& sink)
    : arrangement_(arrangement),
      sink_(sink),
      vertex_bytes_(vertex_bytes_of(arrangement)),
      is_landmark_(arrangement.graph.size(), 0) {
  for (const StreamSpec& spec : kGraphStreams) streams_.try_emplace(spec.tag, spec, 0, sink);
  for (const StreamSpec& spec : layout_streams)
    streams_.try_emplace(spec.tag, spec, directory_entries, sink);
}

void ResultWriter::put_entry(uint64_t entry, std::span<const uint8_t> bytes, uint32_t size,
                             Stream to) {
  const uint64_t offset = stream(to).append(bytes.data(), bytes.size());
  stream(Stream::kDirectory).put(entry, DirectoryEntry{offset, size});
}

void ResultWriter::sample_summaries() {
  const uint8_t mark = 1;
  streams_.try_emplace(kSampledSummariesStream.tag, kSampledSummariesStream, 0, sink_);
  stream(kSampledSummariesStream.tag).append(&mark, sizeof(mark));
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

void ResultWriter::write_network(const Network& network, const Workers& workers) {
  for (const StreamSpec& spec : kNetworkStreams) streams_.try_emplace(spec.tag, spec, 0, sink_);
  const Metric& metric = network.metric();
  const StoredMetric stored{metric.is_directed,  metric.has_costs,
                            metric.has_edge_ids, static_cast<uint8_t>(network.width()),
                            metric.length_bits,  metric.unit,
                            metric.divisor,      max_cost_};
  stream(Stream::kMetric).append(&stored, sizeof(stored));
  if (metric.exponent) {
    stream(Stream::kCostExponent).append(&*metric.exponent, sizeof(int32_t));
  } else {
    streams_.erase(Stream::kCostExponent);
  }
  StreamWriter& lengths = stream(Stream::kArcLengths);
  StreamWriter& ids = stream(Stream::kEdgeIds);
  size_t steps = 0;
  for (const Vertex v : arrangement_.vertex_at) {
    workers.poll_at(++steps);
    lengths.append(network.records(v).data(), network.records(v).size());
    if (metric.has_edge_ids)
      ids.append(network.edge_ids(v).data(), network.edge_ids(v).size_bytes());
  }
  if (!metric.has_edge_ids) return;
  streams_.try_emplace(kSpareArcsStream.tag, kSpareArcsStream, 0, sink_);
  StreamWriter& spare = stream(kSpareArcsStream.tag);
  write_spare_arcs(arrangement_, workers,
                   [&](const void* bytes, size_t size) { spare.append(bytes, size); });
}

void ResultWriter::write_row_counts(RowCounts& counts, const Workers& workers) {
  const ArcKind kind = arrangement_.metric();
  counts.arrange(arrangement_.vertex_at, kind.is_directed, workers);
  for (const StreamSpec& spec : kRowCountStreams) streams_.try_emplace(spec.tag, spec, 0, sink_);
  stream(Stream::kRowEnds).append(counts.ends.data(), counts.ends.size() * sizeof(uint32_t));
  StreamWriter& repeated = stream(Stream::kRepeatedArcs);
  for (size_t index = 0; index < counts.repeated.size(); ++index) {
    workers.poll_at(index);
    repeated.append(&counts.repeated[index], repeated_arc_bytes(kind));
  }
}

void ResultWriter::finish(uint32_t layout, std::span<const StoredPart> parts,
                          const Workers& workers) {
  write_graph(workers);
  if (arrangement_.network) write_network(*arrangement_.network, workers);
  if (arrangement_.row_counts) write_row_counts(*arrangement_.row_counts, workers);
  stream(Stream::kParts).append(parts.data(), parts.size_bytes());
  const auto part_count = static_cast<uint32_t>(parts.size());
  Manifest manifest{layout, arrangement_.graph.size(), part_count, vertex_bytes_, {}};
  ManifestEntry* entry = manifest.streams;
  for (auto& [tag, writer] : streams_) *entry++ = writer.finish();
  const auto* bytes = reinterpret_cast<const uint8_t*>(&manifest);
  sink_.put({Stream::kManifest, 0, {bytes, bytes + sizeof(manifest)}});
}

}  // namespace apsp2
