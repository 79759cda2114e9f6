#include "core/format/stored_graph.h"

namespace apsp2 {
namespace {

template <class Record>
Record read_first_chunk(ChunkSource& source) {
  Record record;
  source.fetch(Stream::kManifest, 0, {reinterpret_cast<uint8_t*>(&record), sizeof(record)});
  return record;
}

// Format 1 differs only in its manifest, which has the sizes of streams 0 to 5 and then the counts.
Manifest adapt_format_1(ChunkSource& source) {
  struct Format1 {
    uint64_t stream_bytes[6];
    uint32_t layout, vertex_count, part_count, vertex_bytes;
  };
  const auto old = read_first_chunk<Format1>(source);
  require_intact(old.layout <= 2, "the manifest is inconsistent");
  Manifest manifest{old.layout, old.vertex_count, old.part_count, old.vertex_bytes, {}};
  for (uint32_t tag = 1; tag < 6; ++tag) manifest.streams[tag] = {tag, 0, old.stream_bytes[tag]};
  return manifest;
}

}  // namespace

Manifest read_manifest(ChunkSource& source, int32_t format_version) {
  if (format_version == kFormatVersion) return read_first_chunk<Manifest>(source);
  if (format_version == 1) return adapt_format_1(source);
  throw UnknownFeature("format version " + std::to_string(format_version));
}

StoredGraph::StoredGraph(ChunkSource& source, const Manifest& manifest, int32_t format_version,
                         const Metric& metric)
    : source_(source),
      manifest_(manifest),
      format_version_(format_version),
      cache_(source.cache_bytes()),
      parts_(open(Stream::kParts)),
      arc_starts_(open(Stream::kArcStarts)),
      arcs_(open(Stream::kArcs)),
      arc_lengths_(open(Stream::kArcLengths)),
      edge_ids_(open(Stream::kEdgeIds)),
      metric_(metric) {}

StoredGraph::StoredGraph(ChunkSource& source, Vertex vertex_count, const Metric& metric)
    : StoredGraph(source, {0, vertex_count, std::min(vertex_count, 1U), sizeof(Vertex), {}},
                  kFormatVersion, metric) {}

StoredGraph::StoredGraph(ChunkSource& source, const Manifest& manifest, int32_t format_version)
    : StoredGraph(source, manifest, format_version, {}) {
  require_intact(manifest.vertex_count <= kMaxVertices && manifest.vertex_bytes >= 1 &&
                     manifest.vertex_bytes <= sizeof(Vertex) &&
                     manifest.part_count <= manifest.vertex_count &&
                     parts_.size() == uint64_t{manifest.part_count} * sizeof(StoredPart) &&
                     arc_starts_.size() == (uint64_t{manifest.vertex_count} + 1) * 8,
                 "the manifest is inconsistent");
  // Memory is sized by the vertex count, so the bytes behind it must really be there.
  arc_starts_.record<uint64_t>(manifest_.vertex_count);
  if (manifest.bytes_of(Stream::kMetric) > 0) read_metric();
}

void StoredGraph::read_metric() {
  const auto stored = open(Stream::kMetric, 1).record<StoredMetric>(0);
  metric_ = {{stored.is_directed != 0, stored.has_costs != 0, stored.has_edge_ids != 0}};
  if (metric_.has_costs) {
    metric_ = {metric_, stored.length_bits, stored.unit, stored.divisor, stored.max_cost};
    if (manifest_.bytes_of(Stream::kCostExponent) > 0)
      metric_.exponent = open(Stream::kCostExponent, 1).record<int32_t>(0);
  }
  length_bytes_ = stored.arc_length_bytes;
  require_intact(metric_.length_bits <= kMostLengthBits && length_bytes_ >= 1 &&
                     length_bytes_ <= metric_.length_bits / 8 + 1 && metric_.unit > 0 &&
                     metric_.divisor >= 1 && metric_.unit * metric_.divisor < kNoCost &&
                     metric_.max_cost >= 0 && metric_.exponent.value_or(0) >= kLeastExponent &&
                     metric_.exponent.value_or(0) <= kGreatestExponent,
                 "the unit of cost is impossible");
}

StoredPart StoredGraph::part(uint32_t index) {
  const auto part = parts_.record<StoredPart>(index);
  require_intact(part.size > 0 && uint64_t{part.first} + part.size <= manifest_.vertex_count &&
                     part.sources <= part.size && part.limit < INT32_MAX &&
                     part.limit <= 4 * uint64_t{part.size} && part.start < uint64_t{1} << 60 &&
                     suits_layout(part),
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

uint64_t StoredGraph::arc_count(const StoredPart& part) {
  const uint64_t first = adjacency(part, 0).first_arc;
  const Adjacency last = adjacency(part, part.size - 1);
  const uint64_t end = last.first_arc + last.degree;
  require_intact(first <= end, "a vertex's edges are out of range");
  // Memory is sized by this count, so the bytes behind it must really be there.
  if (end > 0) arcs_.record<uint8_t>(end * manifest_.vertex_bytes - 1);
  return end - first;
}

// Valid until the next call.
const uint8_t* StoredGraph::view_of(StreamReader& stream, const Adjacency& adjacency,
                                    size_t record_bytes) {
  const size_t size = adjacency.degree * record_bytes;
  if (!stream.is_held()) packed_.resize(size + StreamReader::kPadding);
  return stream.view(adjacency.first_arc * record_bytes, size, packed_.data());
}

std::span<const Vertex> StoredGraph::neighbors(const StoredPart& part, const Adjacency& adjacency) {
  const size_t width = manifest_.vertex_bytes;
  const uint8_t* packed = view_of(arcs_, adjacency, width);
  neighbors_.resize(adjacency.degree);
  Vertex greatest = 0;
  for (size_t i = 0; i < adjacency.degree; ++i) {
    neighbors_[i] = number_at(packed + i * width, width);
    greatest = std::max(greatest, neighbors_[i]);
  }
  require_intact(greatest < part.size, "an edge leaves its component");
  return neighbors_;
}

std::span<const Vertex> StoredGraph::heads(const StoredPart& part, const Adjacency& adjacency,
                                           Direction direction) {
  neighbors(part, adjacency);
  if (!metric_.is_directed) return neighbors_;
  const uint8_t* lengths = view_of(arc_lengths_, adjacency, length_record_bytes());
  size_t kept = 0;
  for (size_t i = 0; i < adjacency.degree; ++i) {
    neighbors_[kept] = neighbors_[i];
    kept += length_at<Length>(lengths + (2 * i + direction) * length_bytes_, length_bytes_) != 0;
  }
  return {neighbors_.data(), kept};
}

template <class L>
void StoredGraph::read_arcs(const StoredPart& part, const Adjacency& adjacency, CostArc<L>* out) {
  for (const Vertex head : neighbors(part, adjacency)) *out++ = {head, {1, 1}};
  if (metric_.is_undirected_hops()) return;
  const auto longest = static_cast<L>(metric_.has_costs ? metric_.longest() : 1);
  const uint8_t* next = view_of(arc_lengths_, adjacency, length_record_bytes());
  const auto take = [&] {
    const L stored = length_at<L>(std::exchange(next, next + length_bytes_), length_bytes_);
    require_intact(stored <= longest + 1, "an edge has an impossible cost");
    return stored == 0 ? kFar<L> : stored - 1;
  };
  for (CostArc<L>& arc : std::span(out - adjacency.degree, out)) {
    arc.length[kForward] = take();
    arc.length[kBackward] = metric_.is_directed ? take() : arc.length[kForward];
  }
}

std::span<const CostArc<Length>> StoredGraph::arcs(const StoredPart& part,
                                                   const Adjacency& adjacency) {
  cost_arcs_.resize(adjacency.degree);
  read_arcs(part, adjacency, cost_arcs_.data());
  return cost_arcs_;
}

void StoredGraph::read_edge_ids(const Adjacency& adjacency, Array<int64_t>& out) {
  out.resize(adjacency.degree);
  if (out.empty()) return;
  edge_ids_.read(adjacency.first_arc * sizeof(int64_t), out.data(), out.size() * sizeof(int64_t));
}

SpareArcs* StoredGraph::spare_arcs() {
  const uint64_t bytes = manifest_.bytes_of(Stream::kSpareArcs);
  if (!metric_.has_edge_ids || bytes == 0) return nullptr;
  if (!spare_arcs_)
    spare_arcs_.emplace(source_, bytes, cache_, manifest_.vertex_count, arc_count());
  return &*spare_arcs_;
}

template <class List>
Graph StoredGraph::load_lists(const StoredPart& part, List list) {
  Lists<Vertex> lists;
  lists.reserve(part.size, arc_count(part));
  for (Vertex v = 0; v < part.size; ++v) {
    if (v % 1024 == 0) poll();
    const std::span<const Vertex> heads = list(adjacency(part, v));
    lists.items.insert(lists.items.end(), heads.begin(), heads.end());
    lists.close();
  }
  return Graph(std::move(lists));
}

Graph StoredGraph::load_shape(const StoredPart& part) {
  return load_lists(part, [&](const Adjacency& at) { return neighbors(part, at); });
}

Graph StoredGraph::load(const StoredPart& part) {
  if (!metric_.is_directed) return load_shape(part);
  const auto one_way = [&](Direction direction) {
    return load_lists(part, [&](const Adjacency& at) { return heads(part, at, direction); });
  };
  return Graph::directed(one_way(kForward), one_way(kBackward));
}

template <class L>
CostGraph<L> StoredGraph::load_costs(const StoredPart& part) {
  CostGraph<L> graph;
  graph.reserve(part.size, arc_count(part));
  for (Vertex v = 0; v < part.size; ++v) {
    if (v % 1024 == 0) poll();
    const Adjacency at = adjacency(part, v);
    if (has_streams()) {
      graph.items.resize(graph.items.size() + at.degree);
      read_arcs(part, at, graph.items.data() + graph.starts.back());
    } else {
      const auto narrow = [](Length length) {
        return static_cast<L>(std::min<Length>(length, kFar<L>));
      };
      for (const auto& [head, length] : arcs(part, at)) {
        graph.items.push_back({head, {narrow(length[kForward]), narrow(length[kBackward])}});
      }
    }
    graph.close();
  }
  return graph;
}

#define APSP2_INSTANTIATE(L) template CostGraph<L> StoredGraph::load_costs(const StoredPart&);
APSP2_FOR_EACH_LENGTH(APSP2_INSTANTIATE)

}  // namespace apsp2
