#pragma once

#include "core/format/memory_claim.h"
#include "core/format/spare_arcs.h"
#include "core/format/stream_reader.h"
#include "core/graph/graph.h"

namespace apsp2 {

// In the present format's terms, whichever version wrote it.
Manifest read_manifest(ChunkSource& source, int32_t format_version);

// The parts and edges of a stored result, read as they are needed.
class StoredGraph {
 public:
  StoredGraph(ChunkSource& source, const Manifest& manifest, int32_t format_version);
  virtual ~StoredGraph() = default;

  const Manifest& manifest() const { return manifest_; }
  const Metric& metric() const { return metric_; }
  int32_t format_version() const { return format_version_; }
  uint64_t arc_count() const { return arcs_.size() / manifest_.vertex_bytes; }
  virtual uint64_t arc_count(const StoredPart& part);
  // A reader that goes through its stream once, or caches it in another form, keeps few chunks.
  StreamReader open(Stream stream, size_t most_chunks = SIZE_MAX) {
    return {source_, stream, manifest_.bytes_of(stream), cache_, most_chunks};
  }
  Cache& cache() { return cache_; }
  // All that it holds: its cache, and the claims on it.
  uint64_t held_bytes() const { return cache_.bytes() + claimed_bytes_; }
  void poll() const { source_.poll(); }
  // To be made before the memory is taken. Throws OverMemoryLimit.
  [[nodiscard]] MemoryClaim claim(uint64_t bytes = 0) {
    MemoryClaim claim(source_, claimed_bytes_);
    claim.set(bytes);
    return claim;
  }

  // For many short searches. See StreamReader.
  void hold_arcs_once_it_pays() {
    for (StreamReader* stream : {&arc_starts_, &arcs_, &arc_lengths_}) {
      stream->hold_once_it_pays(claim());
    }
  }

  virtual StoredPart part(uint32_t index);
  // Calls `visit(part)` for each in turn, having checked that it starts where the last one ended.
  template <class Visit>
  void for_each_part(Visit visit) {
    Vertex next = 0;
    for (uint32_t index = 0; index < manifest_.part_count; ++index) {
      poll();
      const StoredPart each = part(index);
      require_intact(each.first == next, "the parts overlap or leave a gap");
      next += each.size;
      visit(each);
    }
  }
  // Valid until the next call.
  const StoredPart& part_at(Vertex position) {
    if (!last_part_.holds(position)) find_part(position);
    return last_part_;
  }

  struct Adjacency {
    uint64_t first_arc;
    Vertex degree;
    bool is_landmark;
  };
  // Here and below, vertices go by their number in the part.
  virtual Adjacency adjacency(const StoredPart& part, Vertex v);
  // Hints that `adjacency` will soon be called, and that the arcs will soon be read.
  void expect(const StoredPart& part, Vertex v) const {
    arc_starts_.prefetch((uint64_t{part.first} + v) * sizeof(uint64_t), sizeof(uint64_t));
  }
  void expect(const Adjacency& at) const {
    const size_t width = manifest_.vertex_bytes;
    arcs_.prefetch(at.first_arc * width, at.degree * width);
    arc_lengths_.prefetch(at.first_arc * length_record_bytes(), at.degree * length_record_bytes());
  }
  // These three are valid until the next call of any. The first ignores direction.
  virtual std::span<const Vertex> neighbors(const StoredPart& part, const Adjacency& adjacency);
  virtual std::span<const Vertex> heads(const StoredPart& part, const Adjacency& adjacency,
                                        Direction);
  virtual std::span<const CostArc<Length>> arcs(const StoredPart& part, const Adjacency& adjacency);
  // Needs edge ids. An arc's index is its place in `arcs`, plus the adjacency's first.
  virtual int64_t edge_id(uint64_t arc) { return edge_ids_.record<int64_t>(arc); }
  void read_edge_ids(const Adjacency& adjacency, Array<int64_t>& out);
  // Null without edge ids, and in a result of release 1.1.0.
  SpareArcs* spare_arcs();

  // The whole part, in memory: with its direction, without, or with its lengths.
  Graph load(const StoredPart& part);
  Graph load_shape(const StoredPart& part);
  template <class L>
  CostGraph<L> load_costs(const StoredPart& part);
  // What these take, if `Arc` is Vertex for the first two, and CostArc<L> for the last.
  template <class Arc>
  uint64_t loaded_bytes(const StoredPart& part) {
    const uint64_t lists = std::is_same_v<Arc, Vertex> && metric_.is_directed ? 2 : 1;
    return lists * (arc_count(part) * sizeof(Arc) + part.size * sizeof(uint64_t));
  }

 protected:
  // For a graph of one part that has no streams, and overrides the readers of its arcs.
  StoredGraph(ChunkSource& source, Vertex vertex_count, const Metric& metric);

 private:
  StoredGraph(ChunkSource& source, const Manifest& manifest, int32_t format_version,
              const Metric& metric);
  bool has_streams() const { return arc_starts_.size() > 0; }
  virtual bool suits_layout(const StoredPart& part) const = 0;
  size_t length_record_bytes() const {
    return (metric_.is_directed ? 2 : 1) * size_t{length_bytes_};
  }
  void read_metric();
  void find_part(Vertex position);
  const uint8_t* view_of(StreamReader& stream, const Adjacency& adjacency, size_t record_bytes);
  template <class L>
  void read_arcs(const StoredPart& part, const Adjacency& adjacency, CostArc<L>* out);
  template <class List>
  Graph load_lists(const StoredPart& part, List list);

  ChunkSource& source_;
  Manifest manifest_;
  int32_t format_version_;
  Cache cache_;
  uint64_t claimed_bytes_ = 0;
  StreamReader parts_;
  StreamReader arc_starts_;
  StreamReader arcs_;
  StreamReader arc_lengths_;
  StreamReader edge_ids_;
  std::optional<SpareArcs> spare_arcs_;
  Metric metric_;
  uint32_t length_bytes_ = 0;  // 0 if the arcs have no lengths.
  StoredPart last_part_{};
  Array<uint8_t> packed_;
  Array<Vertex> neighbors_;
  Array<CostArc<Length>> cost_arcs_;
};

}  // namespace apsp2
